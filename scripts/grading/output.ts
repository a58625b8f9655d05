// The folder that `grade` writes. Each submission goes to the disk as soon as it is graded, so that memory stays flat.

import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod/mini';
import type { Course, Task } from '../course/course.ts';
import { Changes } from '../files/changes.ts';
import { toCsv } from '../files/csv.ts';
import { writeJson } from '../files/write.ts';
import { discard, remove } from '../launch/disk.cjs';
import { hasCode, LabError, messageOf } from '../system/errors.ts';
import { isEmpty } from '../workspace/locate.ts';
import { FORMAT, readStored } from '../workspace/stored.ts';
import type { Graded } from './grader.ts';
import { toJUnit } from './junit.ts';
import { gradesTable, type Marks } from './marks.ts';
import { FailureCounts, REPORT_END, reportStart, submissionHtml } from './report.ts';

const RUN = 'run.json';
const OUTPUTS = ['grades.csv', 'report.html', 'results'];
const runSchema = z.object({ version: z.literal(FORMAT), seed: z.int(), steps: z.optional(z.string()) });

/** What a regrade repeats. */
export type Run = Omit<z.infer<typeof runSchema>, 'version'>;

/** The settings of the grading that a folder holds, if it holds one. Any other folder must be empty. */
export function earlierRun(folder: string): Run | undefined {
  const run = readStored(join(folder, RUN), runSchema);
  if (typeof run === 'object') return run;
  if (isEmpty(folder)) return undefined;
  throw new LabError(`${folder} is neither empty nor the output of an earlier grading. Give --out a new folder.`);
}

function namesIn(folder: string): string[] {
  const results = join(folder, 'results');
  return (existsSync(results) ? readdirSync(results) : []).flatMap((file) => /^(.*)\.json$/s.exec(file)?.[1] ?? []);
}

/** An instructor may have edited the old marks, so they are kept. Gives the folder that now has them. */
function setAside(folder: string, changes: Changes): string | undefined {
  const names = OUTPUTS.filter((name) => existsSync(join(folder, name)));
  if (names.length === 0) return undefined;
  let number = 1;
  while (existsSync(join(folder, 'earlier', String(number)))) number++;
  const aside = join(folder, 'earlier', String(number));
  for (const path of [dirname(aside), aside]) changes.addFolder(path);
  changes.make(
    () => writeFileSync(join(aside, RUN), readFileSync(join(folder, RUN))),
    () => remove(join(aside, RUN)),
  );
  for (const name of names) changes.move(join(folder, name), join(aside, name));
  return aside;
}

/** Earlier marks stay in place until the new ones are whole. */
export class Output {
  readonly everyone: Marks[] = [];
  private readonly failures = new FailureCounts();
  private readonly draft: string;
  private readonly parts: string;

  constructor(
    private readonly folder: string,
    private readonly course: Course,
    private readonly tasks: Task[],
    private readonly run: Run,
  ) {
    this.draft = join(folder, 'unfinished');
    this.parts = join(this.draft, '.parts');
    if (!existsSync(join(folder, RUN))) writeJson(join(folder, RUN), { version: FORMAT, ...run });
    remove(this.draft);
    for (const path of [this.parts, join(this.draft, 'results')]) mkdirSync(path, { recursive: true });
  }

  add(graded: Graded, index: number): void {
    const { marks, result } = graded;
    // A file name can have 255 bytes, and that of the submission may have used them all.
    const name = Buffer.byteLength(marks.name) > 240 ? `${marks.name.slice(0, 50)}… (${index + 1})` : marks.name;
    writeFileSync(join(this.draft, 'results', `${name}.json`), `${JSON.stringify(result, null, 2)}\n`);
    writeFileSync(join(this.draft, 'results', `${name}.xml`), toJUnit(marks.name, result));
    writeFileSync(join(this.parts, String(index)), submissionHtml(graded, index, this.tasks).text);
    // A piece that was cut from a long message would keep all of it in memory.
    this.everyone[index] = structuredClone(marks);
    this.failures.add(graded);
  }

  /** Gives the folder that has the earlier marks, and the names that only those have. */
  finish(): { earlier: string | undefined; missing: string[] } {
    const { folder, draft, tasks, everyone } = this;
    writeFileSync(join(draft, 'grades.csv'), toCsv(gradesTable(tasks, everyone)));

    const report = join(draft, 'report.html');
    writeFileSync(report, reportStart(this.course, tasks, this.run.seed, everyone, this.failures).text);
    for (const index of everyone.keys()) appendFileSync(report, readFileSync(join(this.parts, String(index))));
    appendFileSync(report, REPORT_END);
    discard(this.parts);

    const names = new Set(namesIn(draft));
    const missing = namesIn(folder).filter((name) => !names.has(name));
    let earlier: string | undefined;
    try {
      Changes.allOrNone((changes) => {
        earlier = setAside(folder, changes);
        for (const name of OUTPUTS) changes.move(join(draft, name), join(folder, name));
        writeJson(join(folder, RUN), { version: FORMAT, ...this.run });
      });
    } catch (error) {
      if (!hasCode(error, 'EBUSY', 'EPERM', 'EACCES')) throw error;
      throw new LabError(
        `A file in ${folder} is open in another program, so the new marks are in ${draft}.\n${messageOf(error)}`,
      );
    }
    discard(draft);
    return { earlier, missing };
  }
}
