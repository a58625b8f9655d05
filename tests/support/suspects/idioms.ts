// Lines that do not do what they seem to, whatever the task is.
import { itemsIn } from '../../../scripts/files/call-arguments.ts';
import { type Code, type Line, ownLines, type Suspect } from './code.ts';

type Idiom = (line: Line, code: Code) => string | false | undefined;

const BY_PATTERN: [RegExp, string][] = [
  [/(?<!for \(.*)[\w'"] in \[/, '`in` looks at the indexes of an array. To look at its items, use `includes`.'],
  [/^[^`']*'[^`']*\$\{[^`']*'[^`]*$/, 'A value is filled in only between backticks, and this text is in plain quotes.'],
  [/\bif \([\w.]+ = /, '`=` assigns a value. To compare two, write `===`.'],
  [/\w: [\w.]+\+\+/, '`++` after a name gives the value from before it was raised.'],
  [/\.forEach\(async\b/, '`forEach` does not wait for an async function. A `for … of` loop does.'],
  [/\[['"]\w+, ?\w+['"]\]/, 'This array has one item, a text with a comma in it. Each item needs its own quotes.'],
  [/===? ['"][^'"]*['"] \|\| ['"]/, 'This condition is always true. Each side of `||` needs a comparison of its own.'],
];

/** What stands on a line by itself, if it is a whole statement. */
function statementOf({ text, above }: Line): string {
  return /[;{}]$/.test(above) && text.endsWith(');') ? text.replace(/^if \(.*?\) (?=[\w.]+\()/, '') : '';
}

const discardedResult: Idiom = (line) => {
  const pure =
    /^[\w.]+\.(filter|toSorted|toReversed|slice|concat|trim|toLowerCase|toUpperCase|replaceAll|replace(?=\([/'"`])|(?<=url\.)replace)\(/;
  const statement = statementOf(line);
  const method = !/\)\.\w+\(/.test(statement) && pure.exec(statement)?.[1];
  return method && `\`${method}\` gives a new value and changes nothing, and this line throws that value away.`;
};

const listAsCondition: Idiom = ({ text }) => {
  const open = text.indexOf('.filter(') + '.filter'.length;
  const last = text.includes('.filter(') ? itemsIn(text, open)?.at(-1) : undefined;
  const rest = last ? text.slice(last.start + last.text.length) : '';
  const isCondition = rest.startsWith(') ? ') || (/^if \(!?[\w.[\]()]+\.filter\(/.test(text) && /^\)\) /.test(rest));
  return (
    isCondition &&
    '`filter` gives an array, and even an empty array counts as true. `some` tells whether any item fits.'
  );
};

const unawaited: Idiom = (line, { lines }) => {
  const mounted = /\.use\(/.test(line.text) ? (line.text.match(/(?<=[(,] ?)\w+(?=\()/g) ?? []) : [];
  const alone =
    statementOf(line)
      .match(/^\w+(?=\((?!.*\)\.(then|catch)\())/)
      ?.slice(0, 1) ?? [];
  // Two files may each have a function of this name.
  const isAsync = (name: string) => {
    const declares = new RegExp(`^(export )?((async )?function ${name}[(<]|const ${name}\\b)`);
    const declarations = lines.filter(({ text }) => declares.test(text));
    return declarations.length > 0 && declarations.every(({ text }) => /^(export )?async|^[^=]*= async\b/.test(text));
  };
  const name = [...mounted, ...(line.isNested ? alone : [])].find(isAsync);
  return (
    name &&
    `\`${name}\` is declared \`async\`, so it gives a promise, and nothing here waits for that. If it has no \`await\` in it, it needs no \`async\`.`
  );
};

const listOfPromises: Idiom = ({ text, file }, { lines }) =>
  /\.map\(async\b/.test(text) &&
  !lines.some((line) => line.file === file && /Promise\.all|for await/.test(line.text)) &&
  'With an async function, `map` gives a list of promises, and no `Promise.all` waits for them.';

const byPattern: Idiom = ({ text }) => BY_PATTERN.find(([pattern]) => pattern.test(text))?.[1];

export function deceptiveLine(code: Code): Suspect | undefined {
  for (const line of ownLines(code)) {
    const sentence = [byPattern, discardedResult, listAsCondition, listOfPromises, unawaited]
      .map((idiom) => idiom(line, code))
      .find(Boolean);
    if (sentence) return { sentence, place: line };
  }
  return undefined;
}
