import { Argument, Command, CommanderError, InvalidArgumentError } from 'commander';
import { closest } from 'fastest-levenshtein';
import { loadCourse } from '../course/cache.ts';
import { parseName } from '../course/select.ts';
import { LabError } from '../system/errors.ts';
import { spellCommand } from '../system/spelling.ts';
import { Context, type Host } from './context.ts';

/** A command's module. It gives the exit code. Modules load on demand, which keeps the quick commands quick. */
interface CommandModule<Options> {
  run(context: Context, args: string[], options: Options): Promise<number>;
}

const POLL = 'look for changes four times a second, instead of relying on file events';
const YES = 'do not ask first';

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('A port is a whole number from 1 to 65535.');
}

export async function runProgram(argv: string[], host: Host): Promise<number> {
  const { lab } = spellCommand({ root: host.root, cwd: host.shellFolder, platform: host.platform });
  let exitCode = 0;

  const program = new Command(lab)
    .description(
      'Course Catalog Lab. A task is 2.1, 2-1 or TestStep2Task1; a step is 2. Left out, it is the current task.',
    )
    .option('--workspace <dir>', 'the service to work on (default: ./workspace)')
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ writeOut: (text) => host.stdout.write(text), writeErr: (text) => host.stderr.write(text) })
    .showHelpAfterError(`Run ${lab} --help for the commands.`)
    .exitOverride();

  function command<Options>(usage: string, description: string, load: () => Promise<CommandModule<Options>>): Command {
    const own = program.command(usage, { isDefault: usage === 'start' }).description(description);
    return own.action(async () => {
      const [module, course] = await Promise.all([load(), loadCourse(host.root, host.build)]);
      const context = new Context(host, course, program.opts().workspace);
      exitCode = await module.run(context, own.args, own.opts<Options & object>());
    });
  }

  command('start', 'the interactive loop (the default)', () => import('./commands/start.ts'))
    .option('--poll', POLL)
    .allowExcessArguments()
    .hook('preAction', (start) => {
      const [word] = start.args;
      if (word === undefined) return;
      const names = program.commands.map((each) => each.name());
      const choice = parseName(word) || word === 'all' ? `check ${word}` : closest(word.toLowerCase(), names);
      throw new LabError(`There is no command "${word}". Did you mean ${lab} ${choice}?`);
    });
  command('check [tasks...]', 'check tasks, steps or all', () => import('./commands/check.ts'))
    .option('--json', 'print the result as JSON, and nothing else')
    .option('--seed <n>', 'use the same random data again')
    .option('--solution', 'check the reference solution instead');
  command('task [task]', "show a task's instructions, or a step's idea", () => import('./commands/task.ts'));
  command('status', 'show progress by step', () => import('./commands/status.ts')).option('--json', 'print it as JSON');
  command('hint [task]', 'show the next hint', () => import('./commands/hint.ts'));
  command('diff [task]', "compare the task's files with the solution", () => import('./commands/diff.ts')).option(
    '--all',
    'compare every file',
  );
  command(
    'goto <task>',
    'set the workspace to the reference at the start of a task',
    () => import('./commands/goto.ts'),
  ).option('-y, --yes', YES);
  command(
    'reset',
    'restore your files as they were when the current task began',
    () => import('./commands/reset.ts'),
  ).option('-y, --yes', YES);
  command(
    'undo [backup]',
    'take back the last goto or reset, or restore any backup',
    () => import('./commands/undo.ts'),
  )
    .option('--list', 'show the backups')
    .option('-y, --yes', YES);
  command('doctor', 'find set-up problems, and their fixes', () => import('./commands/doctor.ts'));
  command('solution [task]', "show a task's completed files", () => import('./commands/solution.ts')).option(
    '--out <dir>',
    'write the whole service, as it is after the task',
  );
  command('serve', 'run the service, and restart it on each save', () => import('./commands/serve.ts'))
    .option('--port <n>', 'the port to listen on', port, 3000)
    .option('--poll', POLL);
  command('http [file]', 'run a .http file (default: CourseCatalog.http)', () => import('./commands/http.ts')).option(
    '--base-url <url>',
    'send to a service that is already running',
  );
  command('ui', 'open Vitest UI on the checks', () => import('./commands/ui.ts'))
    .option('--port <n>', 'the port to listen on', port)
    .option('--seed <n>', 'use the same random data again')
    .option('--no-open', 'do not start a browser');
  command(
    'verify [tasks...]',
    'for authors: prove that the checks can be trusted',
    () => import('./commands/verify.ts'),
  )
    .option('--quick', 'leave out mistakes, alternatives and earlier checks')
    .option('--seed <n>', 'use the same random data again');
  command('author', 'for authors: edit the solutions as git commits', () => import('./commands/author.ts')).addArgument(
    new Argument('<action>').choices(['open', 'save']),
  );

  program.helpCommand(true);
  try {
    await program.parseAsync(argv, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? 0 : 2;
  }
  return exitCode;
}
