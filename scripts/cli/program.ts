import { Command, CommanderError } from 'commander';
import { closest } from 'fastest-levenshtein';
import { loadCourse } from '../course/cache.ts';
import { parseName } from '../course/select.ts';
import { LabError } from '../system/errors.ts';
import { spellCommand } from '../system/spelling.ts';
import { Context, type Host } from './context.ts';
import { addCommands, type CommandModule } from './table.ts';

/** Such as `serve [--port <n>] [--poll]`. */
function usageOf(command: Command): string {
  const values = command.registeredArguments.map((argument) => {
    const name = argument.argChoices?.join('|') ?? argument.name() + (argument.variadic ? '...' : '');
    return argument.required ? `<${name}>` : `[${name}]`;
  });
  const flags = command.options.map(({ flags: text, mandatory }) => {
    const long = text.replace(/^-\w, /, '');
    return mandatory ? long : `[${long}]`;
  });
  return [command.name(), ...values, ...flags].join(' ');
}

function nearestCommand(word: string, names: string[]): string {
  // Nobody has to type `start`, so any other that is as near is the better guess.
  const ranked = names.toSorted((a, b) => Number(a === 'start') - Number(b === 'start'));
  return (word.length > 2 && ranked.find((name) => name.startsWith(word))) || closest(word, ranked);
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
    .configureOutput({
      writeOut: (text) => host.stdout.write(text),
      writeErr: (text) => host.stderr.write(text),
      outputError: (text, write) =>
        write(
          text.includes('too many arguments')
            ? `${text}A value with spaces needs straight quotes: "like this".\n`
            : text,
        ),
    })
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
    const choice = parseName(word) || word === 'all' ? `check ${word}` : nearestCommand(word.toLowerCase(), names);
    return new LabError(`There is no command "${word}". Did you mean ${lab} ${choice}?`);
  });

  for (const own of program.commands.filter((each) => each.name() !== 'start'))
    own.showHelpAfterError(`Usage: ${lab} ${usageOf(own)}\n       ${own.description()}`);

  program.helpCommand(true);
  try {
    await program.parseAsync(argv, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? 0 : 2;
  }
  return exitCode;
}
