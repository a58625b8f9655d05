// The starter and the supplied files, and the names that a learner's code can import from them.
import { join, posix } from 'node:path';
import { filesIn } from '../support/pack.ts';
import { about } from './shape.ts';

/** Every file that the lab hands to a learner, by its path in the workspace. */
export function handedOutFiles(home) {
  return new Map(
    [...filesIn(join(home, 'steps'))].flatMap(([path, bytes]) => {
      const own = /^[^/]+\/(?:starter|task-\d+)\/(.+)$/.exec(path)?.[1];
      return own ? [[own === '_gitignore' ? '.gitignore' : own, bytes]] : [];
    }),
  );
}

/** It reads the text, because a compiler's list of exports leaves the types out. Biome keeps that text regular. */
function exportsOf(files, path) {
  const text = String(files.get(path) ?? '');
  const declared = text.matchAll(/^export (?:async |abstract )?(?:function\*?|const|let|class|interface|type) (\w+)/gm);
  const listed = [...text.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(
    ([, list]) => list.match(/\w+(?=\s*(,|$))/g) ?? [],
  );
  const passedOn = [...text.matchAll(/^export (?:type )?\* from '(\..+)'/gm)].flatMap(([, from]) =>
    exportsOf(files, posix.join(path, '..', from)),
  );
  const byDefault = /^export default /m.test(text) ? ['default'] : [];
  return [...[...declared].map(([, name]) => name), ...listed, ...passedOn, ...byDefault];
}

export function exportFacts(home) {
  const files = handedOutFiles(home);
  return [...files.keys()].flatMap((path) =>
    about(path, ['is handed out', ...exportsOf(files, path).map((name) => `exports ${name}`)]),
  );
}
