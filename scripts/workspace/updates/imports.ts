// Finds the mends that would break an import. The text is only searched, since a learner's code need not parse.
import { posix } from 'node:path';
import type { Tree } from '../../files/tree.ts';

/** With no `name`, only the file is needed. */
interface Import {
  target: string;
  name?: string;
}

const IMPORT = /^\s*(?:import|export)\s(?:([\w$\s,*{}]*)from)?\s*['"](\.[^'"]*)['"]/gm;

/** What a file imports from other files of the service. */
export function importsOf(path: string, text: string): Import[] {
  if (!/\.[cm]?[jt]s$/.test(path)) return [];
  return [...text.matchAll(IMPORT)].flatMap(([, clause = '', specifier = '']) => {
    const target = posix.join(posix.dirname(path), specifier).replace(/(\.js)?(?<!\.ts|\.json)$/, '.ts');
    const listed = /\{(.*)\}/s.exec(clause)?.[1]?.split(',') ?? [];
    const names = listed.flatMap((each) => /^\s*(?:type\s+)?([\w$]+)/.exec(each)?.[1] ?? []);
    return [{ target }, ...names.map((name) => ({ target, name }))];
  });
}

function isMet({ target, name }: Import, files: Tree): boolean {
  const text = files.get(target);
  if (text === undefined || name === undefined) return text !== undefined;
  const exported = text.match(/^\s*export\s+(?:(?:type\s+|const\s+)?\{[^}]*\}|\*(?!\s*as)|[\w$ *]+)/gm) ?? [];
  return exported.some((line) => /export\s+\*$/.test(line) || line.split(/[^\w$]+/).includes(name));
}

export interface Change {
  present: Tree;
  added: Tree;
  mended: Tree;
  /** Files of the learner's own that have the name of one of the lab's. */
  clashes: ReadonlySet<string>;
}

/** The mends that have to wait, each with the file that it does not fit. */
export function breakingMends({ present, added, mended, clashes }: Change): Map<string, string> {
  const unfit = new Map<string, string>();
  const isMending = (path: string) => mended.has(path) && !unfit.has(path);

  // One mend that waits can hold up another, so the search goes on until it finds no more.
  for (let found = -1; found < unfit.size; ) {
    found = unfit.size;
    const files = new Map([...present, ...added, ...[...mended].filter(([path]) => isMending(path))]);
    for (const [path, text] of files) {
      const isNew = isMending(path) || (added.has(path) && !unfit.has(path));
      const earlier = importsOf(path, present.get(path) ?? '');
      for (const each of importsOf(path, text)) {
        const { target, name } = each;
        const isOld = earlier.some((other) => other.target === target && other.name === name);
        const breaks = !isMet(each, files) && (!isOld || isMet(each, present));
        const isWrongFile = !isOld && (clashes.has(target) || (added.has(target) && unfit.has(target)));
        if (isNew && (breaks || isWrongFile)) unfit.set(path, unfit.get(target) ?? target);
        else if (isOld && breaks && isMending(target)) unfit.set(target, unfit.get(path) ?? path);
      }
    }
  }
  return new Map([...unfit].filter(([path]) => mended.has(path)));
}
