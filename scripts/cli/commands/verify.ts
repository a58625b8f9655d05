import { type Finding, Verifier } from '../../authoring/verify.ts';
import { selectTasks } from '../../course/select.ts';
import { Checker } from '../../engine/checker.ts';
import { parseSeed } from '../../engine/seed.ts';
import { count, cut, indent, spread } from '../../terminal/layout.ts';
import { plain } from '../../terminal/view.ts';
import { requireClone } from '../../workspace/locate.ts';
import { withScratchCopy } from '../../workspace/modules.ts';
import type { Context } from '../context.ts';

export async function run(
  context: Context,
  names: string[],
  options: { quick?: boolean; seed?: string },
): Promise<number> {
  const { course, host, view } = context;
  requireClone(host.root);
  const { paint } = view;
  const seed = parseSeed(options.seed);
  const tasks = selectTasks(course, names.length > 0 ? names : ['all']);

  let problems = 0;
  function report(title: string, note: string, findings: Finding[]): void {
    problems += findings.length;
    const mark = findings.length === 0 ? paint.green('✓') : paint.red('✗');
    context.print(spread(`${mark} ${cut(title, view.width - 14)}`, paint.dim(note), view.width));
    for (const { rule, message } of findings) context.print(indent(`Rule ${rule}: ${plain(message)}`, '    '));
  }

  const checker = new Checker(host.root, host.env);
  try {
    await withScratchCopy(host.root, new Map(), async (scratch) => {
      const verifier = new Verifier(course, checker, {
        seed,
        quick: options.quick ?? false,
        command: view.command,
        scratch,
      });
      report("The course's files", '', verifier.verifyFiles());
      for (const task of tasks) {
        const { findings, runs } = await verifier.verifyTask(task);
        report(`${task.id.padEnd(5)}${task.title}`, count(runs, 'run'), findings);
      }
    });
  } finally {
    await checker.close();
  }

  const rules = options.quick ? 'Rules 1, 2 and 6' : 'All six rules';
  const summary =
    problems === 0 ? `${rules} hold for ${count(tasks.length, 'task')}.` : `Found ${count(problems, 'problem')}.`;
  context.print(`\n${summary} Seed ${seed}.`);
  return problems === 0 ? 0 : 1;
}
