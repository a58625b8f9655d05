import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import type { Place } from '../files/code-frame.ts';
import { withSlashes } from '../files/paths.ts';
import { readText } from '../files/text.ts';
import { discard } from '../launch/disk.cjs';
import { cleanEnvironment } from '../system/environment.ts';
import { LabError } from '../system/errors.ts';
import { runToEnd } from '../system/processes.ts';
import { labPackage } from '../workspace/modules.ts';

const STARTER_CONFIG = 'steps/01-baseline/starter/tsconfig.json';

export interface TypeProblem extends Place {
  message: string;
}

/** Reads what `tsc --pretty false` prints. Indented lines explain the error above them. */
export function parseDiagnostics(output: string): TypeProblem[] {
  const pattern = /^(\S.*?)\((\d+),(\d+)\): error TS\d+: (.*(?:\n {2}.*)*)/gm;
  return [...output.replaceAll('\r\n', '\n').matchAll(pattern)].map(([, file = '', line, column, message = '']) => ({
    file,
    line: Number(line),
    column: Number(column),
    message,
  }));
}

/** Type-checks some folders of a workspace with the starter's compiler options, so that loosening its own changes nothing. */
export async function typecheck(
  labRoot: string,
  workspace: string,
  folders: string[],
  { signal, rootDirs }: { signal?: AbortSignal; rootDirs?: string[] } = {},
): Promise<TypeProblem[]> {
  const { compilerOptions } = JSON.parse(readText(join(labRoot, STARTER_CONFIG)));
  const scratch = mkdtempSync(join(tmpdir(), 'course-catalog-types-'));
  const remove = () => discard(scratch);
  process.once('exit', remove);
  try {
    const config = {
      compilerOptions: {
        ...compilerOptions,
        rootDir: workspace,
        rootDirs: rootDirs?.map((folder) => join(workspace, folder)),
        typeRoots: [dirname(labPackage(labRoot, '@types/node'))],
      },
      include: folders.map((folder) => withSlashes(join(workspace, folder))),
    };
    writeFileSync(join(scratch, 'tsconfig.json'), JSON.stringify(config));

    const tsc = join(labPackage(labRoot, 'typescript'), 'bin', 'tsc');
    const args = [tsc, '--project', scratch, '--pretty', 'false'];
    const { code, output } = await runToEnd(process.execPath, args, {
      cwd: workspace,
      env: cleanEnvironment(process.env),
      signal,
    });
    const errors = parseDiagnostics(output);
    if (code !== 0 && errors.length === 0) throw new LabError(`The type checker could not run: ${output.trim()}`);
    return errors.map((error) => ({
      ...error,
      // The compiler suggests the name of the compiled file, and the lab's imports name the source.
      message: error.message.replace(/(explicit file extensions.*Did you mean '.*)\.js'\?/, "$1.ts'?"),
      file: withSlashes(relative(workspace, resolve(workspace, error.file))),
    }));
  } finally {
    process.off('exit', remove);
    remove();
  }
}
