// An instructor can grade again into a folder that a release wrote.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rowsOf } from './interface/shape.ts';
import { read } from './support/lab.ts';
import { filesIn, lostOrChanged, within } from './support/pack.ts';
import { recordedFiles, recordedFolder, recordedJson, releases } from './support/releases.ts';
import { grade } from './support/submissions.ts';

describe.each(releases)('the grading of release %s', (release) => {
  test('a regrade keeps the seed, the steps, the marks for right answers and all earlier output', async () => {
    const submissions = recordedFolder(release, 'grading/submissions');
    const before = recordedFiles(release, 'grading/grades');
    const { seed, steps } = recordedJson(release, 'grading/grades/run.json');

    const { out, rows } = await grade([submissions], { out: recordedFolder(release, 'grading/grades') });

    expect(JSON.parse(read(out, 'run.json'))).toMatchObject({ seed, steps });
    for (const row of rowsOf(before.get('grades.csv'))) {
      const result = recordedJson(release, `grading/grades/results/${row.name}.json`);
      const marks = result.tasks.filter(({ status }) => status === 'passed').map(({ id }) => [id, row[id]]);
      expect(rows[row.name]).toMatchObject(Object.fromEntries(marks));
      expect(Object.keys(rows[row.name])).toEqual(expect.arrayContaining(Object.keys(row)));
      expect(JSON.parse(read(out, `results/${row.name}.json`))).toMatchObject({ seed, passed: result.passed });
    }

    const latest = new Map([...before].filter(([path]) => !path.startsWith('earlier/')));
    expect(lostOrChanged(within(before, 'earlier/1'), filesIn(join(out, 'earlier/1')))).toEqual([]);
    expect(lostOrChanged(latest, filesIn(join(out, 'earlier/2')))).toEqual([]);
    expect(filesIn(submissions)).toEqual(recordedFiles(release, 'grading/submissions'));
  });
});
