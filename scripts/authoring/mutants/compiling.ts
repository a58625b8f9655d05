// Finds the mutants that the type checker accepts. Many share one run of it, since most of a run goes on the libraries.
import { posix } from 'node:path';
import { typecheck } from '../../engine/typecheck.ts';
import type { Tree } from '../../files/tree.ts';
import { LabError } from '../../system/errors.ts';
import { withScratchCopy } from '../../workspace/modules.ts';
import { type Mutant, withMutants } from './generate.ts';

const MOST_IN_ONE_RUN = 40;

/** One syntax error makes the compiler pass over every type. This file's error shows that it has not. */
const CANARY = { path: 'mutants/canary.ts', text: "export const wrong: number = 'text';" };

/** The file, and every file of src/ that imports it, directly or not. */
function affectedBy(file: string, service: Tree): string[] {
  const importsOf = (path: string, text: string) =>
    [...text.matchAll(/from '(\.[^']+)'/g)].map(([, name = '']) => posix.join(posix.dirname(path), name));
  const affected = new Set([file]);
  // A set's loop also visits what is added on the way.
  for (const imported of affected) {
    for (const [path, text] of service)
      if (path.startsWith('src/') && importsOf(path, text).includes(imported)) affected.add(path);
  }
  return [...affected];
}

/** Each mutant gets a folder with the files that it affects. Through `rootDirs`, its other imports lead to the solution. */
async function compilingAmong(root: string, service: Tree, mutants: Mutant[]): Promise<Mutant[]> {
  const folders = mutants.map((_mutant, index) => `mutants/${index}`);
  const files = new Map([...service, [CANARY.path, CANARY.text]]);
  for (const [index, mutant] of mutants.entries()) {
    const mutated = withMutants(service, [mutant]);
    for (const path of affectedBy(mutant.file, service))
      files.set(`${folders[index]}/${path}`, mutated.get(path) ?? '');
  }

  const rootDirs = ['src', ...folders.map((folder) => `${folder}/src`)];
  const errors = await withScratchCopy(root, files, (folder) => typecheck(root, folder, ['mutants'], { rootDirs }));
  if (!errors.some(({ file }) => file === CANARY.path))
    throw new LabError(`A mutant is not valid TypeScript: ${errors[0]?.file}: ${errors[0]?.message}`);
  return mutants.filter((_mutant, index) => !errors.some(({ file }) => file.startsWith(`${folders[index]}/`)));
}

export async function compiling(root: string, service: Tree, mutants: Mutant[]): Promise<Mutant[]> {
  const accepted: Mutant[] = [];
  for (let start = 0; start < mutants.length; start += MOST_IN_ONE_RUN)
    accepted.push(...(await compilingAmong(root, service, mutants.slice(start, start + MOST_IN_ONE_RUN))));
  return accepted;
}
