import { Command, CommanderError } from 'commander';
import { closest } from 'fastest-levenshtein';
import { loadCourse } from '../course/cache.ts';
import { parseName } from '../course/select.ts';
import { LabError } from '../system/errors.ts';
import { spellCommand } from '../system/spelling.ts';
import { Context, type Host } from './context.ts';
import { addCommands, type CommandModule } from './table.ts';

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
    const own = program
      .command(usage, { isDefault: usage === 'start', hidden: description === '' })
      .description(description);
    return own.action(async () => {
      const [module, course] = await Promise.all([load(), loadCourse(host.root, host.build)]);
      const context = new Context(host, course, program.opts().workspace);
      exitCode = await module.run(context, own.args, own.opts<Options & object>());
    });
  }

  addCommands(command, (word) => {
    const names = program.commands.filter((each) => each.description()).map((each) => each.name());
    const choice = parseName(word) || word === 'all' ? `check ${word}` : closest(word.toLowerCase(), names);
    return new LabError(`There is no command "${word}". Did you mean ${lab} ${choice}?`);
  });

  program.helpCommand(true);
  try {
    await program.parseAsync(argv, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? 0 : 2;
  }
  return exitCode;
}
