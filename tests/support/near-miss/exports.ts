// Finds what the learner may have meant, when a file does not export a name.
import { codeFrame } from '../../../scripts/files/code-frame.ts';
import { givenText, isCourseFile } from './course-files.ts';
import { type Declaration, declarationsIn } from './declarations.ts';
import { differenceOf, filesLike, nearMissOfFile } from './files.ts';
import { scriptsIn, textOf } from './listing.ts';
import { isMisspelling, nearest } from './names.ts';

export interface Found extends Declaration {
  file: string;
}

export function declaredIn(workspace: string, file: string): Found[] {
  return declarationsIn(textOf(workspace, file)).map((declaration) => ({ ...declaration, file }));
}

export const isExported = ({ kind }: Declaration) => kind === 'exported' || kind === 'default' || kind === 'type';

/** Every file's export of a name, apart from those of the file `except`. */
export function exportsNamed(workspace: string, name: string, except?: string): Found[] {
  return scriptsIn(workspace)
    .filter((file) => file !== except)
    .flatMap((file) => declaredIn(workspace, file).find((each) => each.name === name && isExported(each)) ?? []);
}

/** Why a declaration with the right name cannot be imported by that name. */
export function whyNotExported({ name, kind }: Declaration): string | undefined {
  return {
    exported: undefined,
    default: `\`${name}\` is exported with \`default\`, so it cannot be imported by its name.`,
    type: `\`${name}\` is exported only as a type, and a type does not exist when the code runs.`,
    private: `\`${name}\` is declared, but it has no \`export\` before it.`,
    inner: `\`${name}\` is declared inside a function or a block. Only what is at the top level of a file can be exported.`,
    commonjs: `\`${name}\` is exported in the CommonJS way. Write \`export\` before its declaration instead.`,
    comment: `\`${name}\` is inside a comment.`,
  }[kind];
}

const withFrame = (workspace: string, sentence: string, found: Found) =>
  `${sentence}\n\n${codeFrame(workspace, found)}`;

/** What the learner has added to a file at its top level. */
function ownDeclarations(workspace: string, file: string): Found[] {
  const given = declarationsIn(givenText(file)).map(({ name }) => name);
  return declaredIn(workspace, file).filter(
    ({ name, kind }) => !given.includes(name) && !['inner', 'comment', 'type'].includes(kind),
  );
}

function inAnotherFile(workspace: string, path: string, name: string): string | undefined {
  const [found] = exportsNamed(workspace, name, path).filter(({ file }) => !file.startsWith('tests/'));
  if (!found) return undefined;
  const isLike = !isCourseFile(found.file) && filesLike(workspace, path).includes(found.file);
  const where = isLike ? `${found.file}, which ${differenceOf(found.file, path)}` : found.file;
  return withFrame(workspace, `\`${name}\` is exported by ${where}. The checks look for it only in ${path}.`, found);
}

/** For an export that a check needs, in a file that is there: what comes nearest, with its line. */
export function nearMissOfExport(workspace: string, path: string, name: string): string | undefined {
  const same = declaredIn(workspace, path).find((each) => each.name === name);
  if (same && same.kind !== 'inner' && same.kind !== 'comment') {
    const reason = whyNotExported(same) ?? `\`${name}\` is exported, but its value is undefined.`;
    return withFrame(workspace, same.kind === 'default' ? `${reason} Export it without \`default\`.` : reason, same);
  }

  const own = ownDeclarations(workspace, path);
  const similar =
    nearest(name, own.filter(isExported)) ??
    own.find((each) => each.kind === 'default' || isMisspelling(name, each.name));
  if (similar) {
    const fix = `If that is the one, name it \`${name}\`${similar.kind === 'exported' ? '' : ', with a plain `export` before it'}.`;
    return withFrame(workspace, `The file has \`${similar.name}\`. ${fix}`, similar);
  }
  return inAnotherFile(workspace, path, name) ?? (same && withFrame(workspace, whyNotExported(same) ?? '', same));
}

/** For a module that a check needs and that is not there: the file that has its export, or one with a path like its own. */
export function nearMissOfModule(workspace: string, path: string, name: string): string | undefined {
  return inAnotherFile(workspace, path, name) ?? nearMissOfFile(workspace, path);
}
