import { existsSync, lstatSync, mkdtempSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { starterFolder } from '../../course/course.ts';
import { Series } from '../../course/series.ts';
import { absentSolutions, describeAbsent } from '../../course/solutions.ts';
import { Checker } from '../../engine/checker.ts';
import { firstMessage } from '../../engine/result.ts';
import { randomSeed } from '../../engine/seed.ts';
import { typecheck } from '../../engine/typecheck.ts';
import { readText } from '../../files/text.ts';
import { discard } from '../../launch/disk.cjs';
import { hasCode, LabError, messageOf } from '../../system/errors.ts';
import { findPackage } from '../../system/packages.ts';
import { freePort, isListening } from '../../system/ports.ts';
import { shortPath } from '../../system/spelling.ts';
import { count, indent, wrap } from '../../terminal/layout.ts';
import { renderNotice } from '../../terminal/notices.ts';
import { labCommand, plain } from '../../terminal/view.ts';
import { homeOf, isKeptByLab, requireNoLabIn } from '../../workspace/locate.ts';
import { withScratchCopy } from '../../workspace/modules.ts';
import { waitingPaths } from '../../workspace/updates/update.ts';
import type { Context } from '../context.ts';

const EVENT_WAIT_MS = 2000;

const packageSchema = z.object({ dependencies: z.record(z.string(), z.string()) });

/** A `warning` has a way around it. A `problem` stops the lab from working. */
interface Finding {
  level: 'ok' | 'warning' | 'problem';
  text: string;
  fix?: string;
}

type Examination = (context: Context) => Promise<Finding>;

// On a Node that is too old, the launcher has already said so, with the fix.
const node: Examination = async () => ({ level: 'ok', text: `${process.version} is supported.` });

/** The surest test of the install is to use it: check a solution, and type-check it. */
const install: Examination = async ({ course, host, view }) => {
  const absent = describeAbsent(course.root, absentSolutions(course));
  if (absent) return { level: 'problem', text: absent };

  const [task] = course.tasks;
  const checker = new Checker(host.root, host.env);
  try {
    if (!task) throw new LabError('The course has no tasks.');
    await withScratchCopy(host.root, new Series(course).after(task), async (workspace) => {
      const result = await checker.check(task, { workspace, seed: randomSeed(), command: view.command });
      if (result.status !== 'passed') throw new LabError(firstMessage(result));
      const [typeProblem] = await typecheck(host.root, workspace, ['src']);
      if (typeProblem) throw new LabError(typeProblem.message);
    });
    return { level: 'ok', text: 'A solution passes its check and the type checker.' };
  } catch (error) {
    const modules = shortPath(host.shellFolder, join(homeOf(host.root), 'node_modules'));
    return {
      level: 'problem',
      text: `A solution does not pass: ${messageOf(error)}`,
      fix: `Delete ${modules}, run npm install, and try again.`,
    };
  } finally {
    await checker.close().catch(() => {});
  }
};

const workspace: Examination = async (context) => {
  const { course, view } = context;
  const notices: string[] = [];
  const updates: string[] = [];
  context.onNotice = (notice) => {
    // The files that were left alone are named below, whether or not that is news.
    if (notice.kind === 'updated') updates.push(renderNotice({ ...notice, waiting: [] }, view));
    else if (notice.kind !== 'created' && notice.kind !== 'supplied') notices.push(renderNotice(notice, view));
  };
  try {
    const opened = await context.openWorkspace();
    opened.update((progress) => progress);

    const complete = join(course.root, 'solution/complete/package.json');
    const manifest = readText(existsSync(complete) ? complete : join(starterFolder(course), 'package.json'));
    const { dependencies } = packageSchema.parse(JSON.parse(manifest));
    const missing = Object.keys(dependencies).filter((name) => !findPackage(name, opened.folder));
    const afterUpdates = (...lines: string[]) => [...updates, ...lines].filter(Boolean).join('\n');
    if (missing.length > 0) {
      return {
        level: 'problem',
        text: afterUpdates(`It cannot import ${missing.join(', ')}.`),
        fix: `Install them in the workspace. Or delete ${view.path('node_modules')}, and the lab will link its own.`,
      };
    }
    const waiting = waitingPaths(opened).map(view.path);
    if (waiting.length > 0) {
      const text = afterUpdates(...notices, `The lab has changes that your files lack: ${waiting.join(', ')}.`);
      return { level: 'warning', text, fix: `See each change, and how to take it:\n${labCommand(view, 'updates')}` };
    }
    return notices.length > 0
      ? { level: 'warning', text: afterUpdates(...notices) }
      : { level: 'ok', text: afterUpdates(`${view.path('.')} is ready.`) };
  } catch (error) {
    return {
      level: 'problem',
      text: messageOf(error),
      fix: error instanceof LabError ? undefined : 'Choose a folder that you may write to, with --workspace.',
    };
  }
};

const ports: Examination = async ({ view }) => {
  try {
    const other = await freePort();
    if (!(await isListening(3000))) return { level: 'ok', text: 'Port 3000 is free.' };
    return {
      level: 'warning',
      text: 'Port 3000 is in use. The checks do not need it.',
      fix: `Serve on another port:\n${labCommand(view, `serve --port ${other}`)}`,
    };
  } catch (error) {
    return {
      level: 'problem',
      text: `Nothing can listen on 127.0.0.1: ${messageOf(error)}`,
      fix: 'Allow Node to use local ports in your firewall.',
    };
  }
};

const watching: Examination = async ({ folder, host, view }) => {
  const fix = `The lab falls back to polling by itself. To poll from the start:\n${labCommand(view, '--poll')}`;
  let probe: string | undefined;
  let timer: NodeJS.Timeout | undefined;
  let watcher: ReturnType<typeof watch> | undefined;
  try {
    requireNoLabIn(host.root, folder);
    if (!isKeptByLab(folder) || !lstatSync(join(folder, '.lab')).isDirectory()) throw new LabError('No workspace.');
    const place = mkdtempSync(join(folder, '.lab', 'probe-'));
    probe = place;
    const arrived = await new Promise((resolve, reject) => {
      watcher = watch(place, () => resolve(true)).on('error', reject);
      // Written again and again, because macOS takes a moment to start reporting.
      let waitedMs = 0;
      timer = setInterval(() => {
        waitedMs += 50;
        if (waitedMs > EVENT_WAIT_MS) return resolve(false);
        try {
          writeFileSync(join(place, 'file'), String(waitedMs));
        } catch (error) {
          reject(error);
        }
      }, 50);
    });
    if (arrived) return { level: 'ok', text: 'Saves are noticed at once.' };
    return {
      level: 'warning',
      text: 'File events do not arrive here. Under WSL, keep the lab in your Linux home folder.',
      fix,
    };
  } catch (error) {
    if (!probe) return { level: 'warning', text: 'It cannot be tried without a workspace of your own.' };
    const cause = hasCode(error, 'ENOSPC', 'EMFILE')
      ? 'The system has run out of file watchers.'
      : `File events fail: ${messageOf(error)}`;
    return { level: 'warning', text: cause, fix };
  } finally {
    clearInterval(timer);
    watcher?.close();
    if (probe) discard(probe);
  }
};

export async function run(context: Context): Promise<number> {
  const { paint, width } = context.view;
  const marks = { ok: paint.green('✓'), warning: paint.yellow('!'), problem: paint.red('✗') };
  const examinations = { Node: node, Install: install, Workspace: workspace, Ports: ports, Watching: watching };

  let problems = 0;
  for (const [name, examine] of Object.entries(examinations)) {
    const { level, text, fix } = await examine(context);
    if (level === 'problem') problems++;
    context.print(wrap(plain(text), width, `${marks[level]} ${name.padEnd(11)}`));
    if (fix) context.print(indent(wrap(fix, width - 13, 'Fix: '), ' '.repeat(13)));
  }
  context.print(problems === 0 ? '\nYou are ready.' : `\nFound ${count(problems, 'problem')}.`);
  return problems === 0 ? 0 : 2;
}
