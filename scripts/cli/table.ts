// Every command, with its flags.
import { Argument, type Command, InvalidArgumentError, Option } from 'commander';
import type { Context } from './context.ts';

/** A command's module. It gives the exit code. Modules load on demand, which keeps the quick commands quick. */
export interface CommandModule<Options> {
  run(context: Context, args: string[], options: Options): Promise<number>;
}

/** A command with no description is the lab's own, and is left out of the help. */
type AddCommand = <Options>(usage: string, description: string, load: () => Promise<CommandModule<Options>>) => Command;

const POLL = 'look for changes four times a second, instead of relying on file events';
const STEPS = 'the steps that count, such as 1-6 (default: all)';
const YES = 'do not ask first';

function wholeNumber(what: string, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`${what} is a whole number from 1 to ${most}.`);
  };
}

const port = wholeNumber('A port', 65_535);

export function addCommands(command: AddCommand, unknownCommand: (word: string) => Error): void {
  command('start', 'the interactive loop (the default)', () => import('./commands/start.ts'))
    .option('--poll', POLL)
    .allowExcessArguments()
    .hook('preAction', (start) => {
      if (start.args[0] !== undefined) throw unknownCommand(start.args[0]);
    });
  command('check [tasks...]', 'check tasks, steps or all', () => import('./commands/check.ts'))
    .option('--json', 'print the result as JSON, and nothing else')
    .option('--seed <n>', 'use the same random data again')
    .option('--solution', 'check the reference solution instead');
  command(
    'explain [task] [check...]',
    'show the latest failure in full; choose a check by its number or by words of its name',
    () => import('./commands/explain.ts'),
  )
    .option('--json', 'print the result as JSON, and nothing else')
    .option('--seed <n>', "use this seed instead of the failure's");
  command('task [task]', "show a task's instructions, or a step's idea", () => import('./commands/task.ts'));
  command('try [task]', 'send a task\'s "Try it" requests to your service', () => import('./commands/try.ts'));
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
  command(
    'updates [files...]',
    "show the lab's changes to files that it has left alone",
    () => import('./commands/updates.ts'),
  )
    .option('--merge', 'add each change to your file, where you have not edited the same lines')
    .addOption(new Option('--dismiss', 'keep your files as they are, and stop listing them').conflicts('merge'));
  command('git', 'make your workspace a git repository, with a first commit', () => import('./commands/git.ts'));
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
  command('web', 'the lab in a browser', () => import('./commands/web.ts'))
    .option('--port <n>', "the page's port (default: 4300, or the next that is free)", port)
    .option('--service-port <n>', "your service's port (default: 3000, or the next that is free)", port)
    .option('--poll', POLL);
  command(
    'join <url>',
    "report your progress to an instructor's board",
    () => import('./commands/join.ts'),
  ).requiredOption('--name <name>', 'the name that the instructor sees');
  command('hand', 'ask the instructor for help', () => import('./commands/hand.ts')).option('--down', 'lower it again');
  command('leave', 'stop reporting to the board', () => import('./commands/leave.ts'));
  command('courier', '', () => import('./commands/courier.ts'));
  command('class', 'for instructors: start a live board of the class', () => import('./commands/class.ts'))
    .option('--port <n>', 'the port to listen on (default: the same as last time, or 4400)', port)
    .option('--host <address>', 'the address to listen on', '0.0.0.0')
    .option('--data <dir>', 'where the class is kept (default: class-data)');
  command(
    'grade <submissions...>',
    'for instructors: grade workspaces, clones or ZIPs of them',
    () => import('./commands/grade.ts'),
  )
    .requiredOption('--out <dir>', 'where to write the marks and the report')
    .option('--steps <list>', 'the steps that count, such as 1-6 (default: those of the grading in --out, or all)')
    .option('--seed <n>', 'the seed for the whole class (default: that of the grading in --out, or a new one)')
    .option('--jobs <n>', 'how many submissions to grade at once', wholeNumber('The number of jobs', 64))
    .option(
      '--timeout <seconds>',
      'the time for one submission (default: 60, and 10 for each task)',
      wholeNumber('The timeout', 86_400),
    )
    .option('--gradescope <file>', "also write Gradescope's results.json, for one submission")
    .option('--summary <file>', 'also add the results to a Markdown file');
  command(
    'autograder',
    'for instructors: write a Gradescope bundle or a GitHub workflow',
    () => import('./commands/autograder.ts'),
  )
    .addArgument(new Argument('<service>').choices(['gradescope', 'github']))
    .requiredOption('--out <file>', 'the file to write')
    .option('--steps <list>', STEPS)
    .option('--seed <n>', 'the seed for the whole class')
    .option('--lab <url>', 'for github: where npm can install the lab from');
  command(
    'verify [tasks...]',
    'for authors: prove that the checks can be trusted',
    () => import('./commands/verify.ts'),
  )
    .option('--quick', 'leave out mistakes, alternatives and earlier checks')
    .option('--earlier <n>', 'try each solution on only this many earlier checks, chosen by the seed')
    .option('--mutants', 'instead, change the solutions mechanically, and see that the checks notice')
    .option('--sample <n>', 'with --mutants: try only this many, chosen by the seed')
    .option('--seed <n>', 'use the same random data again');
  command('author', 'for authors: edit the solutions as git commits', () => import('./commands/author.ts')).addArgument(
    new Argument('<action>').choices(['open', 'save']),
  );
}
