// An error that is thrown while the code loads often has its cause in an import, some lines above.
import { posix } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { codeFrame, type Place } from '../../../scripts/files/code-frame.ts';
import { withSlashes } from '../../../scripts/files/paths.ts';
import { declaredIn } from '../near-miss/exports.ts';
import { type ImportedName, importsIn } from '../near-miss/import-statements.ts';
import { nearMissOfName } from '../near-miss/imports.ts';
import { scriptsIn, textOf } from '../near-miss/listing.ts';

const withoutExtension = (path: string) => path.replace(/\.[cm]?[jt]s$/, '');

/** The imports that are still there when the code runs. */
function valuesImportedBy(workspace: string, file: string): ImportedName[] {
  return importsIn(textOf(workspace, file)).filter(({ isType }) => !isType);
}

/** The chain of imports, each as `file:line`, that leads from this import back to the file that has it. */
function cycleThrough(workspace: string, start: string, first: ImportedName): string[] | undefined {
  const files = new Map(scriptsIn(workspace).map((file) => [withoutExtension(file), file]));
  const seen = new Set<string>();

  function follow(importer: string, { name, from, line }: ImportedName): string[] | undefined {
    const file = from.startsWith('.') && files.get(withoutExtension(posix.join(posix.dirname(importer), from)));
    if (!file || seen.has(file)) return undefined;
    // The import of a type is dropped, even without `type`.
    if (declaredIn(workspace, file).find((each) => each.name === name)?.kind === 'type') return undefined;
    seen.add(file);
    const step = `  ${importer}:${line} imports ${file}`;
    if (file === start) return [step];
    for (const next of valuesImportedBy(workspace, file)) {
      const rest = follow(file, next);
      if (rest) return [step, ...rest];
    }
    return undefined;
  }
  return follow(start, first);
}

function describeCycle(workspace: string, { file, line }: Place): string | undefined {
  const words: string[] = (textOf(workspace, file).split('\n')[line - 1] ?? '').match(/[\w$]+/g) ?? [];
  for (const used of valuesImportedBy(workspace, file).filter(({ local }) => words.includes(local))) {
    const cycle = cycleThrough(workspace, file, used);
    if (!cycle) continue;
    const lead = `These files import each other, so this line can run before \`${used.local}\` has its value.`;
    return [`${lead} Move what they share into a file of its own.`, ...cycle].join('\n');
  }
  return undefined;
}

/** Vitest's name for a default import, or for a whole module, tells nothing, so the marked line is read instead. */
function describeWrongForm(workspace: string, { file, line }: Place): string | undefined {
  const code = textOf(workspace, file).split('\n')[line - 1] ?? '';
  const called: string[] = code.match(/(?<![.\w$])[\w$]+(?=\()/g) ?? [];
  const whole = valuesImportedBy(workspace, file).find(
    ({ local, form }) => form === 'namespace' && called.includes(local),
  );
  return (
    whole &&
    `${file}:${whole.line} imports \`* as ${whole.local}\`, which is the whole module and cannot be called. Import the function itself.`
  );
}

/** What the imports of the file that threw say about an error, if they say anything. */
export function causeInImports(workspace: string, message: string, place: Place): string | undefined {
  const [, name] = /^([\w$]+) is not defined$/.exec(message) ?? [];
  if (name) return nearMissOfName(workspace, place.file, name);
  if (/^\W*(0\s*,\s*)?__vite_ssr_import_\d+__\)? is not a function/.test(message))
    return describeWrongForm(workspace, place);
  return /undefined|before initialization|is not a (function|constructor)|is not iterable/.test(message)
    ? describeCycle(workspace, place)
    : undefined;
}

/** esbuild lets a name be imported twice. Vitest's own compiler then refuses the file, and draws a picture of its own. */
export function describeRefusedFile(workspace: string, message: string): string | undefined {
  const text = stripVTControlCharacters(message);
  const [, reason, path = '', line] = /^\[PARSE_ERROR\] (.+)\n.*?\[ ?(.+?):(\d+):\d+ ?\]/m.exec(text) ?? [];
  const file = scriptsIn(workspace).findLast((each) =>
    `/${withSlashes(path).replace(/\?.*/, '')}`.endsWith(`/${each}`),
  );
  if (!reason || !file) return undefined;

  const [, name] = /^Identifier `(.+)` has already been declared/.exec(reason) ?? [];
  const [first, second] = importsIn(textOf(workspace, file)).filter(({ local }) => local === name);
  const cause =
    first && second ? `\`${name}\` is imported twice, on lines ${first.line} and ${second.line}. Remove one.` : reason;
  return `Your code does not load: ${cause}\n\n${codeFrame(workspace, { file, line: second?.line ?? Number(line) })}`;
}
