// What a file declares and exports, read from its lines. This only words a failure, so it need not see every form.

export interface Declaration {
  name: string;
  line: number;
  /** `type` is exported with no value, `private` has no `export`, and `inner` is indented, as in a function. */
  kind: 'exported' | 'default' | 'type' | 'private' | 'inner' | 'commonjs' | 'comment';
}

const DECLARATION =
  /^(\s*)(\/\/\s*)?(export\s+)?(default\s+)?(?:(?:abstract|async|declare)\s+)*(function|class|const|let|var|enum|interface|type)[\s*]+([\w$]+)/;

/** A comment that starts in the middle of a line is left alone, since it could be a path such as '/api/*'. */
function withBlockCommentsAsLines(text: string): string {
  return text.replace(/^[ \t]*\/\*[\s\S]*?\*\//gm, (comment) => comment.replace(/^/gm, '//'));
}

function declaredOn(text: string, line: number): Declaration[] {
  const [, indent, comment, exported, asDefault, keyword, name] = DECLARATION.exec(text) ?? [];
  if (!name) return [];
  if (comment) return exported ? [{ name, line, kind: 'comment' }] : [];
  if (!exported) return [{ name, line, kind: indent ? 'inner' : 'private' }];
  if (asDefault) return [{ name, line, kind: 'default' }];
  return [{ name, line, kind: keyword === 'interface' || keyword === 'type' ? 'type' : 'exported' }];
}

/** The statements that export something which is declared elsewhere. Each pattern captures a list of names. */
const STATEMENTS: [RegExp, Declaration['kind']][] = [
  [/^export\s*\{([^}]*)\}/gm, 'exported'],
  [/^export\s+type\s*\{([^}]*)\}/gm, 'type'],
  [/^export\s+default\s+(?:\{([^{}()]*)\}|([\w$]+);?$)/gm, 'default'],
  [/^(?:module\.exports\s*=\s*(?:\{([^{}()]*)\}|([\w$]+);?$)|(?:module\.)?exports\.([\w$]+)\s*=)/gm, 'commonjs'],
];

/** Statements that export come first, so the first entry with a name tells how that name is exported. */
export function declarationsIn(source: string): Declaration[] {
  const text = withBlockCommentsAsLines(source);
  const listed = STATEMENTS.flatMap(([pattern, kind]) =>
    [...text.matchAll(pattern)].flatMap((match) => {
      const line = text.slice(0, match.index).split('\n').length;
      return (match[1] ?? match[2] ?? match[3] ?? '').split(',').flatMap((entry): Declaration[] => {
        const [, type, own, alias] = /^\s*(type\s+)?([\w$]+)(?:\s+as\s+([\w$]+))?/.exec(entry) ?? [];
        if (!own) return [];
        if (alias === 'default') return [{ name: own, line, kind: 'default' }];
        return [{ name: alias ?? own, line, kind: type ? 'type' : kind }];
      });
    }),
  );
  return [...listed, ...text.split('\n').flatMap((each, index) => declaredOn(each, index + 1))];
}
