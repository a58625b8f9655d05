import { existsSync, mkdtempSync, writeFileSync } from 'node:fs';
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

/**
 * The compiler is a Go program that runs for a fraction of a second. Collecting garbage takes a third of its time, so it
 * collects none until it has this much memory.
 */
const GO_SETTINGS = { GOGC: 'off', GOMEMLIMIT: '250MiB' };

export interface TypeProblem extends Place {
  /** The compiler's number for this kind of error, such as 2304 for TS2304. */
  code: number;
  message: string;
}

/** Reads what `tsc --pretty false` prints. Indented lines explain the error above them. */
export function parseDiagnostics(output: string): TypeProblem[] {
  const pattern = /^(\S.*?)\((\d+),(\d+)\): error TS(\d+): (.*(?:\n {2}.*)*)/gm;
  const matches = [...output.replaceAll('\r\n', '\n').matchAll(pattern)];
  return matches.map(([, file = '', line, column, code, message = '']) => ({
    file,
    line: Number(line),
    column: Number(column),
    code: Number(code),
    message,
  }));
}

/** The native compiler, where npm puts it. Anywhere else, the package's own script finds it, at the cost of starting Node. */
function compilerCommand(labRoot: string): [command: string, ...args: string[]] {
  const typescript = labPackage(labRoot, 'typescript');
  const { platform, arch } = process;
  const program = platform === 'win32' ? 'tsc.exe' : 'tsc';
  const native = join(dirname(typescript), '@typescript', `typescript-${platform}-${arch}`, 'lib', program);
  return existsSync(native) ? [native] : [process.execPath, join(typescript, 'bin', 'tsc')];
}

interface TypecheckOptions {
  signal?: AbortSignal;
  rootDirs?: string[];
  /** Print long types in full, instead of cutting them off. */
  wholeTypes?: boolean;
}

/** Type-checks some folders of a workspace with the starter's compiler options, so that loosening its own changes nothing. */
export async function typecheck(
  labRoot: string,
  workspace: string,
  folders: string[],
  { signal, rootDirs, wholeTypes }: TypecheckOptions = {},
): Promise<TypeProblem[]> {
  const { compilerOptions } = JSON.parse(readText(join(labRoot, STARTER_CONFIG)));
  const scratch = mkdtempSync(join(tmpdir(), 'course-catalog-types-'));
  const remove = () => discard(scratch);
  process.once('exit', remove);
  try {
    const config = {
      compilerOptions: {
        ...compilerOptions,
        noErrorTruncation: wholeTypes,
        rootDir: workspace,
        rootDirs: rootDirs?.map((folder) => join(workspace, folder)),
        typeRoots: [dirname(labPackage(labRoot, '@types/node'))],
      },
      include: folders.map((folder) => withSlashes(join(workspace, folder))),
    };
    writeFileSync(join(scratch, 'tsconfig.json'), JSON.stringify(config));

    const [command, ...first] = compilerCommand(labRoot);
    // More threads repeat each other's work, and would take the cores that a check is using.
    const args = [...first, '--project', scratch, '--pretty', 'false', '--singleThreaded'];
    const { code, output } = await runToEnd(command, args, {
      cwd: workspace,
      env: { ...cleanEnvironment(process.env), ...GO_SETTINGS },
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
