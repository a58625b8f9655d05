// Finds what one of the learner's own imports may have meant, when it leads nowhere.
import { posix } from 'node:path';
import { isCourseFile } from './course-files.ts';
import { declaredIn, exportsNamed, type Found, isExported, whyNotExported } from './exports.ts';
import { filesLike } from './files.ts';
import { importsIn } from './import-statements.ts';
import { textOf } from './listing.ts';
import { isMisspelling, nearest } from './names.ts';

/** The path with which one file of a workspace imports another. */
export function specifierOf(importer: string, file: string): string {
  const way = posix.relative(`/${posix.dirname(importer)}`, `/${file}`);
  return way.startsWith('../') ? way : `./${way}`;
}

const at = ({ file, line }: Found) => `${file}:${line}`;

/** `wanted` is where the import leads, as a path in the workspace. */
export function nearMissOfImport(
  workspace: string,
  { importer, specifier, wanted }: { importer: string; specifier: string; wanted: string },
): string | undefined {
  const names = importsIn(textOf(workspace, importer))
    .filter(({ from }) => from === specifier)
    .map(({ name }) => name);
  const alike = filesLike(workspace, wanted).filter((file) => file !== importer);
  const write = (file: string) => `To import that file, write '${specifierOf(importer, file)}'.`;

  const exporters = names.flatMap((name) => exportsNamed(workspace, name, importer));
  const exporter = exporters.find(({ file }) => alike.includes(file)) ?? exporters[0];
  if (exporter) return `\`${exporter.name}\` is exported at ${at(exporter)}. ${write(exporter.file)}`;

  for (const file of alike) {
    const exported = declaredIn(workspace, file).filter(isExported);
    const [similar] = names.flatMap((name) => nearest(name, exported) ?? []);
    if (similar) return `The nearest export is \`${similar.name}\`, at ${at(similar)}. ${write(file)}`;
  }
  // One of the course's files that has none of the names is something else that happens to be called the same.
  const file = alike.find((each) => names.length === 0 || !isCourseFile(each));
  return file && `There is a file ${file}. ${write(file)}`;
}

function listOf(exported: Found[]): string | undefined {
  const names = exported.filter(({ kind }) => kind === 'exported').map(({ name }) => `\`${name}\``);
  return names.length > 0 && names.length <= 12 ? `That file exports ${names.join(', ')}.` : undefined;
}

/** `name` is the importer's own name for it, if it asks for the default export. */
export function nearMissOfImportedName(
  workspace: string,
  { importer, file, name, asDefault }: { importer: string; file: string; name: string; asDefault: boolean },
): string | undefined {
  const declared = declaredIn(workspace, file);
  const exported = declared.filter(isExported);
  const same = declared.find((each) => each.name === name);
  const importing = (found: Found) =>
    `import ${found.kind === 'default' ? found.name : `{ ${found.name} }`} from '${specifierOf(importer, found.file)}'`;

  if (same?.kind === 'exported')
    return asDefault
      ? `It exports \`${name}\` by name, at ${at(same)}. Write \`${importing(same)}\`, with braces.`
      : undefined;
  if (same?.kind === 'default')
    return `\`${name}\` is its default export, at ${at(same)}. Remove \`default\` there, or import it without braces.`;
  if (same && same.kind !== 'inner') return `${whyNotExported(same)} See ${at(same)}.`;

  const misspelt = declared.find((each) => !['inner', 'comment'].includes(each.kind) && isMisspelling(name, each.name));
  const [elsewhere] = exportsNamed(workspace, name, file).filter((each) => each.file !== importer);
  if (elsewhere) return `\`${name}\` is exported at ${at(elsewhere)}. Write \`${importing(elsewhere)}\`.`;

  const similar = nearest(name, exported) ?? misspelt;
  if (!similar) return same ? `${whyNotExported(same)} See ${at(same)}.` : listOf(exported);
  const lacks = isExported(similar) ? '' : ' It has no `export` before it.';
  const braces = asDefault && similar.kind === 'exported' ? ` Write \`${importing(similar)}\`, with braces.` : '';
  return `The nearest name in that file is \`${similar.name}\`, at ${at(similar)}.${lacks}${braces}`;
}

/** Why a name is not defined in a file, if the file's imports or another file's exports show it. */
export function nearMissOfName(workspace: string, file: string, name: string): string | undefined {
  const imports = importsIn(textOf(workspace, file));
  const asType = imports.find((each) => each.local === name && each.isType);
  if (asType)
    return `${file}:${asType.line} imports \`${name}\` with \`type\`, so it does not exist when the code runs. Remove \`type\` there.`;

  const [found] = exportsNamed(workspace, name, file).filter(({ kind }) => kind === 'exported');
  if (found)
    return `This file does not import it. Add \`import { ${name} } from '${specifierOf(file, found.file)}';\`.`;

  const known = [...imports.map(({ local, line }) => ({ name: local, line })), ...declaredIn(workspace, file)];
  if (known.some((each) => each.name === name)) return undefined;
  const similar = known.find((each) => isMisspelling(name, each.name));
  return similar && `The nearest name in this file is \`${similar.name}\`, on line ${similar.line}.`;
}
