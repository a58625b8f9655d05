import { type Bundle, markFor, type Obstacle, VITEST_NAMES } from './bundle.ts';

const ADVICE: Record<(typeof VITEST_NAMES)[number], string> = {
  require: "Write `import … from '…'` at the top of the file instead.",
  module: 'Write `export` before a declaration instead.',
  exports: 'Write `export` before a declaration instead.',
  __dirname: 'Use `import.meta.dirname` instead.',
  __filename: 'Use `import.meta.filename` instead.',
  'import.meta.env': 'Use `process.env` instead.',
};

/** esbuild indents its output, so the blocks around a line are the earlier lines that are indented less. */
function isInTry(code: string, offset: number): boolean {
  let depth = Number.POSITIVE_INFINITY;
  for (const line of code.slice(0, offset).split('\n').reverse()) {
    const indent = line.search(/\S|$/);
    if (indent >= depth || !line) continue;
    if (line.trim() === 'try {') return true;
    depth = indent;
  }
  return false;
}

/** The first use of a name that Node does not give an ES module. Code that is ready for its absence is left alone. */
export async function undeclaredName(
  { code, placeOf }: Bundle,
  isModule: (file: string) => boolean,
): Promise<Obstacle | undefined> {
  const found = [...code.matchAll(/(typeof )?(\$undeclared_\w+\$|\b__require(?=\("))(.?)/g)].map(async (match) => {
    const [, asksType, mark, next] = match;
    // `import x = require('x')` is no call in the source, and gets esbuild's own stand-in.
    const name = VITEST_NAMES.find((each) => markFor(each) === mark) ?? 'require';
    // `import.meta.env` is merely undefined, so only reading from it throws.
    const isTest = Boolean(asksType) || (name === 'import.meta.env' && next !== '.' && next !== '[');
    return { name, isTest, offset: match.index, place: await placeOf(match.index) };
  });
  const uses = await Promise.all(found);

  const use = uses.find(({ name, offset, place }) => {
    if (!place || !isModule(place.file)) return false;
    const isGuarded = uses.some((other) => other.isTest && other.place?.file === place.file);
    const isProvided = new RegExp(`\\bglobal(This)?(\\.${name} \\S*= |, \\{[^}]*\\b${name}\\b)`).test(code);
    return !isGuarded && !isProvided && !isInTry(code, offset);
  });
  if (!use) return undefined;
  const text = `\`${use.name}\` does not exist when Node runs an ES module, such as this file.\n${ADVICE[use.name]}`;
  return { text, place: use.place };
}
