import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { zipSync } from 'fflate';
import { applyEdits } from '../../../scripts/authoring/answers.ts';
import { lab, read, series, task, tempFolder, write } from './lab.ts';

export const HEALTH = "res.json({ status: 'ok' });";
export const NO_404 = {
  file: 'src/courses/routes.ts',
  find: 'course ? noContent() : courseNotFound()',
  replace: 'noContent()',
};

export const serviceAfter = (id, ...edits) => applyEdits(series.after(id && task(id)), edits, 'src/app.ts');
export const under = (folder, tree) => new Map([...tree].map(([path, text]) => [`${folder}/${path}`, text]));

export function writeZip(file, entries) {
  write(file, zipSync(Object.fromEntries([...entries].map(([path, content]) => [path, Buffer.from(content)]))));
}

/** Runs `grade`, and reads the marks back, by name. */
export async function grade(args, { out = join(tempFolder(), 'grades'), ...options } = {}) {
  const result = await lab(['grade', ...args, '--out', out], options);
  if (result.code !== 0) throw new Error(`grade exited with ${result.code}: ${result.stderr}`);
  const rows = parse(read(out, 'grades.csv'), { bom: true, columns: true });
  return { ...result, out, rows: Object.fromEntries(rows.map((row) => [row.name, row])) };
}
