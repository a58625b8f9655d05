// Reads types as the compiler prints them.

/** A string, an arrow, or any one character. The first two can hold a bracket that opens or closes nothing. */
const TOKEN = /"(?:[^"\\]|\\.)*"|=>|./gs;

/** Each token, with the number of brackets around it. A bracket is not inside itself. */
function* tokensOf(type: string): Generator<[token: string, depth: number]> {
  let depth = 0;
  for (const [token] of type.matchAll(TOKEN)) {
    if (/^[>)\]}]$/.test(token)) depth--;
    yield [token, depth];
    if (/^[<([{]$/.test(token)) depth++;
  }
}

/** Splits a type at each `separator` that is in no bracket. */
export function splitType(type: string, separator: ',' | ';' | '|'): string[] {
  const parts = [''];
  for (const [token, depth] of tokensOf(type)) {
    if (depth === 0 && token === separator) parts.push('');
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

/** What is between the first bracket of a type and the one that closes it. */
export function insideBrackets(type: string): string {
  let inside = '';
  for (const [token, depth] of tokensOf(type)) {
    if (depth > 0) inside += token;
    else if (inside) break;
  }
  return inside;
}

function foldBelow(type: string, deepest: number): string {
  let folded = '';
  for (const [token, depth] of tokensOf(type)) {
    if (depth <= deepest) folded += token;
    else if (!folded.endsWith('…')) folded += '…';
  }
  return folded;
}

/** Leaves out what is deepest in brackets, and then the end, until the type has at most `most` characters. */
export function abbreviate(type: string, most: number): string {
  if (type.length <= most) return type;
  const folds = [2, 1, 0].map((deepest) => foldBelow(type, deepest));
  return folds.find(({ length }) => length <= most) ?? `${foldBelow(type, 0).slice(0, most - 1)}…`;
}
