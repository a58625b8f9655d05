// A string or a property that is nearly one which the task names. A learner's own variables may have any name.
import { distance } from 'fastest-levenshtein';
import { type Code, linesWith, ownLines, type Suspect, stringsIn } from './code.ts';

const SHORTEST = 5;

function namesIn(text: string): string[] {
  const keys = text.match(/(?<=^|[{,] )[A-Za-z_]\w*(?=: (?!string|number|boolean))/g) ?? [];
  const variables = text.match(/(?<=\benv\.)\w+/g) ?? [];
  const strings = stringsIn(text).map((each) => each.replace(/^-|:\/\/$/g, ''));
  return [...strings, ...keys, ...variables].filter(({ length }) => length >= SHORTEST);
}

/** A term as a whole, and each name or path in it. */
function wordsOf(term: string): string[] {
  const parts = [...(term.match(/[\w/+-]+/g) ?? []), ...(term.match(/(?<=')[^']+(?=')/g) ?? [])];
  return [term, ...parts].filter((word) => word.length >= SHORTEST && /^[\w/][\w/+. -]*$/.test(word));
}

const letters = (word: string) => word.toLowerCase().replace(/[-_+ ]/g, '');
const camelCase = (word: string) => word.replace(/-(\w)/g, (_all, letter) => letter.toUpperCase());
const segments = (path: string) => path.split('/').sort().join();

function isNear(written: string, wanted: string): boolean {
  // Header names count in any letter case.
  if (written.toLowerCase() === wanted.toLowerCase()) return false;
  // A library takes `maxAge` for what a header calls `max-age`.
  if (written === camelCase(wanted)) return false;
  if (wanted.startsWith('/')) return segments(written) === segments(wanted);
  const most = wanted.length >= 12 ? 2 : wanted.length >= 8 ? 1 : 0;
  return (
    distance(letters(written), letters(wanted)) <= most || isShortFor(written, wanted) || isMistyped(written, wanted)
  );
}

/** A slip of the fingers, which no plural of a short word and no other way to write a name explains. */
function isMistyped(written: string, wanted: string): boolean {
  if (letters(written) === letters(wanted) || wanted.startsWith('/')) return false;
  const gap = distance(written, wanted);
  if (written.length !== wanted.length) return gap === 1 && wanted.length >= 10;
  return gap === 1
    ? /^[a-z]+$/i.test(written + wanted)
    : gap === 2 && [...written].sort().join() === [...wanted].sort().join();
}

/** As `hasPrevPage` is of `hasPreviousPage`. */
function isShortFor(written: string, wanted: string): boolean {
  const [short, long] = [written.split(/(?=[A-Z])/), wanted.split(/(?=[A-Z])/)];
  return (
    short.length > 1 &&
    short.length === long.length &&
    short.every((part, index) => part.length > 2 && long[index]?.startsWith(part))
  );
}

export function misspelt(code: Code): Suspect | undefined {
  const named = code.terms.flatMap(wordsOf);
  const words = [...new Set([...named, ...named.map(camelCase).filter((word) => code.instructions.includes(word))])];
  const absent = words.filter((word) => linesWith(code, word).length === 0);
  const isUnique = (name: string) => code.lines.filter(({ text }) => namesIn(text).includes(name)).length === 1;
  for (const line of ownLines(code)) {
    for (const written of namesIn(line.text).filter((name) => !words.includes(name))) {
      const wanted =
        absent.filter((word) => isNear(written, word)).sort((a, b) => distance(a, written) - distance(b, written))[0] ??
        words.find((word) => isMistyped(written, word) && isUnique(written));
      if (wanted) return { sentence: `The task writes \`${wanted}\`, and this line has \`${written}\`.`, place: line };
    }
  }
  return undefined;
}
