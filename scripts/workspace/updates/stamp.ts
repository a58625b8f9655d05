// Tells whether any of many files has changed, without reading one.
import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { type Course, pathsOf, starterFolder } from '../../course/course.ts';
import { entryAt } from '../apply.ts';

function describe(file: string, isDeep: boolean): string {
  const entry = entryAt(file);
  if (!entry?.isDirectory()) return `${file}:${entry?.size}:${entry?.mtimeMs}:${entry?.ctimeMs};`;
  const names = isDeep ? readdirSync(file) : [];
  return names.map((name) => describe(`${file}/${name}`, isDeep)).join('');
}

function stamp(descriptions: string[]): string {
  return createHash('sha256').update(descriptions.join('')).digest('hex').slice(0, 16);
}

/** Covers all that the lab writes into workspaces. It is taken from the disk, since a pull can come while the lab runs. */
export function stampOfLab(course: Course): string {
  const paths = course.tasks.map(pathsOf).flatMap(({ supplied, diff }) => [supplied, diff]);
  return stamp(
    [starterFolder(course), ...paths.map((path) => `${course.root}/${path}`)].map((each) => describe(each, true)),
  );
}

export function stampOfFiles(folder: string, paths: string[]): string {
  return stamp(paths.map((path) => describe(`${folder}/${path}`, false)));
}
