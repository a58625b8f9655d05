// Words what esbuild has found wrong. This file is loaded only then, so code that links does not pay for it.
import { join, posix } from 'node:path';
import type { Location, Message } from 'esbuild';
import { parseJson } from '../../../scripts/http-file/send.ts';
import { isRecord, lines } from '../failure.ts';
import { nearMissOfImport, nearMissOfImportedName } from '../near-miss/imports.ts';
import { textOf } from '../near-miss/listing.ts';
import { isMisspelling, nearest } from '../near-miss/names.ts';
import type { Obstacle } from './bundle.ts';
import { describeWrongCase, spellingOnDisk } from './letter-case.ts';
import { findRepair } from './repairs.ts';

const SERVER_IN_A_TEST =
  "src/server.ts starts the real service, and a test does not import it. Build an app with `createApp` from '../src/app.ts'.";

/** The text that a message points at. esbuild counts in bytes. */
function markedText({ lineText, column, length }: Location): string {
  return Buffer.from(lineText)
    .subarray(column, column + length)
    .toString();
}

function missingFile(workspace: string, importer: string, specifier: string): string {
  const real = spellingOnDisk(join(workspace, posix.dirname(importer)), specifier);
  if (real !== specifier) return describeWrongCase(specifier, real);

  const wanted = specifier.startsWith('/') ? specifier : posix.join(posix.dirname(importer), specifier);
  const where = /^(\.\.)?\//.test(wanted) ? 'outside the workspace' : `to ${wanted}`;
  return lines(
    `The import "${specifier}" leads ${where}, and there is no such file.`,
    nearMissOfImport(workspace, { importer, specifier, wanted }),
  );
}

function missingPackage(workspace: string, importer: string, specifier: string): string | undefined {
  const manifest = parseJson(textOf(workspace, 'package.json'));
  const lists = isRecord(manifest) ? [manifest.dependencies, manifest.devDependencies] : [];
  const listed = lists.filter(isRecord).flatMap((list) => Object.keys(list));
  if (listed.includes(specifier)) return 'package.json lists it, but it is not installed.';
  const similar = listed.find((name) => isMisspelling(specifier, name));
  if (similar) return `package.json lists "${similar}".`;
  if (/^(@jest\/globals|jest|mocha)$/.test(specifier)) return "The tests here run with Vitest: import from 'vitest'.";

  const file = nearMissOfImport(workspace, { importer, specifier, wanted: specifier });
  return file && `A path that does not start with ./ or ../ is taken for a package. ${file}`;
}

function missingExport(workspace: string, importer: string, file: string, name: string, marked: string): string {
  const asDefault = name === 'default';
  return lines(
    asDefault ? `${file} has no default export.` : `${file} does not export \`${name}\`.`,
    file === 'src/server.ts' && importer.startsWith('tests/')
      ? SERVER_IN_A_TEST
      : nearMissOfImportedName(workspace, { importer, file, name: asDefault ? marked : name, asDefault }),
  );
}

/** What to write instead, for a name that a package does not export. */
export function adviceForPackage(name: string, from: string, exported: Record<string, unknown>): string {
  if (name === 'default') return `Name what you need in braces: \`import { … } from '${from}'\`.`;
  if (name in Object(exported.default))
    return `It is a CommonJS package. Write \`import whole from '${from}'\`, and then use \`whole.${name}\`.`;
  if (name === from && 'default' in exported)
    return `It is the default export. Write \`import ${name} from '${from}'\`, without braces.`;

  const names = Object.keys(exported).map((each) => ({ name: each }));
  const similar = nearest(name, names);
  return lines(
    similar && `The nearest name that it exports is \`${similar.name}\`.`,
    /^[A-Z]/.test(name) && 'If it is a type, write `type` before it, and do not use it as a value.',
  );
}

export async function explain(workspace: string, { text, location, notes }: Message): Promise<Obstacle> {
  if (!location) return { text, place: undefined };
  const { file: importer, line } = location;
  const place = { file: importer, line, column: location.column + 1 };
  const marked = markedText(location);
  const specifier = marked.slice(1, -1);

  if (/^(Could not resolve|Cannot read file)/.test(text) && /^[./]/.test(specifier))
    return { text: missingFile(workspace, importer, specifier), place };
  if (text.startsWith('There is no package'))
    return { text: lines(text, missingPackage(workspace, importer, specifier)), place };

  const [, file, name] = /^No matching export in "(.+)" for import "(.+)"/.exec(text) ?? [];
  if (file && name) return { text: missingExport(workspace, importer, file, name, marked), place };
  const [, member, module] = /^Import "(.+)" will always be undefined because .*"(.+)"/.exec(text) ?? [];
  if (module && member) return { text: missingExport(workspace, importer, module, member, marked), place };

  if (/"\\x(ff|fe|00)"/i.test(text))
    return { text: lines(text, 'The file seems to be UTF-16. Save it as UTF-8.'), place };

  const repair = /\.[cm]?[jt]s$/.test(importer) ? await findRepair(textOf(workspace, importer), line) : undefined;
  if (repair)
    return {
      text: lines(`${text}, at ${importer}:${line}.`, repair.advice),
      place: { file: importer, line: repair.line },
    };
  // A note points at a second line that belongs to the error, such as the function that lacks `async`.
  const related = notes.flatMap((note) =>
    note.location ? `${note.text} ${note.location.file}:${note.location.line}` : [],
  );
  return { text: lines(text, ...related), place };
}
