import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Vite, Vitest } from 'vitest/node';
import { isInside } from '../files/paths.ts';

/** Vite keeps what it has compiled, and nothing tells it when a learner saves. This does, for the files that changed. */
export class CompiledCode {
  /** The text that each of the learner's files was compiled from. */
  private readonly sources = new Map<string, string>();
  readonly plugin: Vite.Plugin;

  constructor(root: string) {
    const own = [join(root, 'tests'), join(root, 'scripts')];
    this.plugin = {
      name: 'lab-compiled-code',
      enforce: 'pre',
      transform: (code, id) => {
        const [file = id] = id.split('?');
        if (!own.some((folder) => isInside(folder, file)) && existsSync(file)) this.sources.set(file, code);
      },
    };
  }

  forgetChanged(vitest: Vitest): void {
    const files = [...this.sources.keys()];
    const textOf = (file: string) => {
      try {
        return readFileSync(file, 'utf8');
      } catch {
        return undefined;
      }
    };
    const now = new Map(files.map((file) => [file, textOf(file)]));
    // When a file has gone, an import in any other may lead somewhere else.
    const hasLostOne = [...now.values()].includes(undefined);

    for (const file of files.filter((each) => hasLostOne || now.get(each) !== this.sources.get(each))) {
      this.sources.delete(file);
      // A worker that is passed on has a copy too.
      vitest.watcher.invalidates.add(file);
      for (const { moduleGraph } of Object.values(vitest.vite.environments)) moduleGraph.onFileChange(file);
    }
  }
}
