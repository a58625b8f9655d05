import type { MarkedToken, Token, Tokens } from 'marked';
import { highlight } from './highlight.ts';
import { indent, widthOf, wrap } from './layout.ts';
import { tokensOf } from './tokens.ts';
import type { View } from './view.ts';

/** The course is written for a clone on Linux or macOS. This rewrites its commands for the shell at hand. */
export function respell(text: string, { command }: View): string {
  return text.replace(/^\.\/(lab|run-test\.sh)\b([^#\n]*?)(?=\s*(#|$))/gm, (_all, script, rest) => {
    return (script === 'lab' ? command.lab : command.check) + rest + command.suffix;
  });
}

/** With no extensions in use, marked gives only its own tokens. */
function isKnown(token: Token): token is MarkedToken {
  return typeof token.type === 'string';
}

function inline(tokens: Token[], view: View): string {
  const { paint } = view;
  const render = (token: MarkedToken): string => {
    switch (token.type) {
      case 'codespan':
        return paint.level > 0 ? paint.cyan(respell(token.text, view)) : `\`${respell(token.text, view)}\``;
      case 'strong':
        return paint.bold(inline(token.tokens, view));
      case 'em':
        return paint.italic(inline(token.tokens, view));
      case 'link':
        if (token.text === token.href) return paint.underline(token.href);
        return inline(token.tokens, view) + (/^https?:/.test(token.href) ? paint.dim(` (${token.href})`) : '');
      case 'br':
        return '\n';
      case 'text':
        return token.tokens ? inline(token.tokens, view) : token.text.replaceAll('\n', ' ');
      case 'escape':
        return token.text;
      default:
        return token.raw;
    }
  };
  return tokens.filter(isKnown).map(render).join('');
}

/** Columns where they fit, with the last one wrapped. Otherwise a short paragraph for each row. */
function table({ header, rows }: Tokens.Table, view: View, width: number): string {
  const cells = [header, ...rows].map((row) => row.map((cell) => inline(cell.tokens, view)));
  const [names = [], ...body] = cells;
  const widths = names
    .slice(0, -1)
    .map((_name, column) => Math.max(...cells.map((row) => widthOf(row[column] ?? ''))) + 2);

  if (width - widths.reduce((sum, each) => sum + each, 0) < 28) {
    const field = (cell: string, column: number) =>
      column === 0 ? wrap(cell, width) : wrap(cell, width, view.paint.dim(`  ${names[column]}: `));
    return body.map((row) => row.map(field).join('\n')).join('\n');
  }
  const line = (row: string[]) => {
    const lead = widths
      .map((each, column) => (row[column] ?? '') + ' '.repeat(each - widthOf(row[column] ?? '')))
      .join('');
    return wrap(row.at(-1) ?? '', width, lead);
  };
  return [view.paint.dim(line(names)), ...body.map(line)].join('\n');
}

function block(token: MarkedToken, view: View, width: number): string {
  const { paint } = view;
  switch (token.type) {
    case 'heading':
      return paint.bold.underline(inline(token.tokens, view));
    case 'paragraph':
    case 'text':
      return wrap(inline(token.tokens ?? [], view), width);
    case 'code':
      return indent(
        token.lang === 'sh' ? paint.cyan(respell(token.text, view)) : highlight(token.text, token.lang ?? '', paint),
        '    ',
      );
    case 'list':
      return token.items
        .map((item, index) => {
          const marker = token.ordered ? `${Number(token.start) + index}. ` : '• ';
          return (
            marker + indent(render(item.tokens, view, width - marker.length), ' '.repeat(marker.length)).trimStart()
          );
        })
        .join(token.loose ? '\n\n' : '\n');
    case 'blockquote':
      return render(token.tokens, view, width - 2).replace(/^/gm, paint.dim('│ '));
    case 'table':
      return table(token, view, width);
    default:
      return '';
  }
}

function render(tokens: Token[], view: View, width: number): string {
  return tokens
    .filter(isKnown)
    .map((token) => block(token, view, width))
    .filter(Boolean)
    .join('\n\n');
}

export function renderMarkdown(text: string, view: View): string {
  return render(tokensOf(text, view.cache), view, view.width);
}
