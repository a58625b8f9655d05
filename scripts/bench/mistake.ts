import { join } from 'node:path';
import { applyEdits } from '../authoring/answers.ts';
import { type Course, tasksBefore } from '../course/course.ts';
import { selectTask } from '../course/select.ts';
import { Series } from '../course/series.ts';
import { writeTree } from '../files/tree.ts';
import { launch, timeMs } from './measure.ts';

const WITHOUT_THE_404 = {
  find: "if (!course) return send(res, problem(404, 'No course has this id.'));\n    res.json(toCourseResponse(course));",
  replace: 'res.json(course && toCourseResponse(course));',
};

/** Makes `folder`/workspace as the pictures show it: at task 2.2, with one check that fails. */
export async function layMistake(course: Course, folder: string): Promise<void> {
  const task = selectTask(course, '2.2');
  writeTree(
    join(folder, 'workspace'),
    applyEdits(new Series(course).after(task), [WITHOUT_THE_404], 'src/courses/routes.ts'),
  );
  await timeMs(() =>
    launch(
      [process.execPath, join(course.root, 'lab'), 'check', ...tasksBefore(course, task).map(({ id }) => id)],
      folder,
    ),
  );
}
