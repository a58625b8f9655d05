// Draws a screen that tmux has captured, with its colours, as a picture of a terminal window.
const CELL = { width: 8.4, height: 19 };
const MARGIN = 18;
const TITLE_BAR = 34;
const BACKGROUND = '#14171f';
const FOREGROUND = '#dde1e8';
/** The terminal's eight colours, in the order of their codes. */
const COLOURS = ['#5c6370', '#ff7b72', '#7ee787', '#e8c468', '#79b8ff', '#d2a8ff', '#6fd6e0', FOREGROUND];
const FONTS = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";

interface Style {
  colour?: string;
  bold?: boolean;
  dim?: boolean;
  underline?: boolean;
}

function withCode(style: Style, code: number): Style {
  if (code === 0) return {};
  if (code >= 30 && code <= 39) return { ...style, colour: COLOURS[code - 30] };
  const changes: Record<number, Style> = {
    1: { bold: true },
    2: { dim: true },
    4: { underline: true },
    22: { bold: false, dim: false },
    24: { underline: false },
  };
  return { ...style, ...changes[code] };
}

function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Each run is pinned to its cells, and bars and rules are shapes, so that the reader's font cannot shift anything. */
function drawRun(text: string, column: number, row: number, style: Style): string {
  const x = (MARGIN + column * CELL.width).toFixed(1);
  const top = TITLE_BAR + row * CELL.height;
  const width = (text.length * CELL.width).toFixed(1);
  const fill = `fill="${style.colour ?? FOREGROUND}"`;
  const box = (offset: number, height: number, opacity: number) =>
    `<rect x="${x}" y="${top + offset}" width="${width}" height="${height}" ${fill} opacity="${opacity}"/>`;
  if (text.startsWith('─')) return box(9, 1, 0.3);
  if (text.startsWith('█')) return box(3, 13, 1);
  if (text.startsWith('░')) return box(3, 13, 0.15);

  const looks = [
    fill,
    style.bold && 'font-weight="bold"',
    style.dim && 'opacity="0.62"',
    style.underline && 'text-decoration="underline"',
  ].filter(Boolean);
  return `<text x="${x}" y="${top + 14}" textLength="${width}" ${looks.join(' ')}>${escapeXml(text)}</text>`;
}

export function screenToSvg(screen: string, columns: number, description: string): string {
  const lines = screen.trimEnd().split('\n');
  const shapes: string[] = [];
  // tmux carries a style over from one line to the next.
  let style: Style = {};
  for (const [row, line] of lines.entries()) {
    let column = 0;
    for (const piece of `m${line}`.split('\x1b[')) {
      const end = piece.indexOf('m');
      const [codes, text] = [piece.slice(0, end), piece.slice(end + 1)];
      if (codes) style = codes.split(';').map(Number).reduce(withCode, style);
      for (const run of text.matchAll(/─+|█+|░+|[^ ─█░]+(?: [^ ─█░]+)*/g))
        shapes.push(drawRun(run[0], column + run.index, row, style));
      column += text.length;
    }
  }

  const width = Math.ceil(columns * CELL.width + 2 * MARGIN);
  const height = TITLE_BAR + lines.length * CELL.height + MARGIN;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="${FONTS}" font-size="14">`,
    `<title>${escapeXml(description)}</title>`,
    `<rect width="${width}" height="${height}" rx="8" fill="${BACKGROUND}"/>`,
    ...[0, 1, 2].map((dot) => `<circle cx="${MARGIN + 5 + dot * 18}" cy="17" r="5" fill="#3a4050"/>`),
    ...shapes,
    '</svg>\n',
  ].join('\n');
}
