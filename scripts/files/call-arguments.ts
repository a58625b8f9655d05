/** A piece of source text, and where in the whole text it starts. */
export interface Piece {
  text: string;
  start: number;
}

/** Strings, templates and comments are one token each, so that the brackets and commas in them do not count. */
const TOKEN = /\/\/.*|\/\*[\s\S]*?\*\/|'(?:\\.|[^\\'\n])*'|"(?:\\.|[^\\"\n])*"|`(?:\\[\s\S]|[^\\`])*`|\S/y;

/**
 * The items between the bracket at `open` and its partner, split at the commas: a call's arguments, an array's
 * elements or an object's properties. It is undefined if the bracket is never closed.
 */
export function itemsIn(source: string, open: number): Piece[] | undefined {
  const items: Piece[] = [];
  let depth = 0;
  let item: { start: number; end: number } | undefined;

  for (let index = open + 1; index < source.length; ) {
    TOKEN.lastIndex = index;
    const [token] = TOKEN.exec(source) ?? [];
    const start = index;
    index += token?.length ?? 1;
    if (!token || /^\/[/*]/.test(token)) continue;

    const isClosing = ')]}'.includes(token);
    if (depth === 0 && (isClosing || token === ',')) {
      if (item) items.push({ text: source.slice(item.start, item.end), start: item.start });
      item = undefined;
      if (isClosing) return items;
    } else {
      depth += isClosing ? -1 : Number('([{'.includes(token));
      item = { start: item?.start ?? start, end: index };
    }
  }
  return undefined;
}
