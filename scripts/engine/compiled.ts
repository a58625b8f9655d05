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

    const graphs = Object.values(vitest.vite.environments).map(({ moduleGraph }) => moduleGraph);
    const changed = files.filter((file) => hasLostOne || now.get(file) !== this.sources.get(file));
    for (const file of changed) {
      this.sources.delete(file);
      for (const graph of graphs) graph.onFileChange(file);
    }

    // A worker that is passed on has copies too, and must drop all that Vite has dropped, which includes the files that
    // import a changed one. Otherwise it runs such a file a second time when a check loads it, and the app has the first.
    const isDropped = (file: string) =>
      graphs.some((graph) => [...(graph.getModulesByFile(file) ?? [])].some(({ transformResult }) => !transformResult));
    for (const file of [...changed, ...files.filter(isDropped)]) vitest.watcher.invalidates.add(file);
  }
}
