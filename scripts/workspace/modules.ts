import { existsSync, lstatSync, mkdtempSync, realpathSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { type Tree, writeTree } from '../files/tree.ts';
import { discard, remove } from '../launch/disk.cjs';
import { hasCode, LabError } from '../system/errors.ts';
import { findPackage } from '../system/packages.ts';

/** The folder of one of the lab's own dependencies. */
export function labPackage(labRoot: string, name: string): string {
  const folder = findPackage(name, labRoot);
  if (!folder) throw new LabError(`The package ${name} is missing. Run npm install in the lab's folder.`);
  return folder;
}

/**
 * Makes imports in `folder` resolve to the lab's packages, for Vitest, tsc, child processes and editors alike.
 * A real node_modules is never touched.
 */
export function linkModules(labRoot: string, folder: string): void {
  const link = join(folder, 'node_modules');
  const express = labPackage(labRoot, 'express');
  if (existsSync(link) || findPackage('express', folder) === express) return;

  // A link that leads nowhere is left over from a lab that has moved.
  if (lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink()) remove(link);
  try {
    symlinkSync(dirname(express), link, 'junction');
  } catch (error) {
    if (!hasCode(error, 'EEXIST')) throw error;
  }
}

/** Runs `work` on a temporary copy of a service. */
export async function withScratchCopy<T>(
  labRoot: string,
  tree: Tree,
  work: (folder: string) => Promise<T>,
): Promise<T> {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'course-catalog-')));
  const clear = () => discard(folder);
  process.once('exit', clear);
  try {
    writeTree(folder, tree);
    linkModules(labRoot, folder);
    return await work(folder);
  } finally {
    process.off('exit', clear);
    clear();
  }
}
