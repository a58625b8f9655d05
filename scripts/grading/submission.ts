// Finds the learner's code in whatever they handed in.
import type { Course } from '../course/course.ts';
import { starterFiles } from '../course/supplied.ts';
import { toText } from '../files/text.ts';
import type { Tree } from '../files/tree.ts';
import { isCode } from '../workspace/fingerprint.ts';
import { HAND_IN, isZip, type Listed, Refusal, withArchive, withListing } from './listing.ts';

const MOST_FILES = 2000;
const MOST_CODE_MB = 20;

/** The lab's own services, which a whole clone has too. */
const REFERENCE = /(^|\/)(solution\/(core|complete|after)|steps\/\d\d-[^/]+)\//;

/** What would change how the code is compiled or tested. */
const CONFIGURATION = /(^|\/)([jt]sconfig\.json|vite(st)?\.config\.\w+)$/;

const UNPACK = 'If it is a whole class, unpack it and grade the folder.';

export interface Work {
  code: Tree;
  /** A choice that was made, which the instructor should know of. */
  remark?: string;
}

/** The path of each workspace among these files, ending in `/` unless it is the top. */
export function workspacesIn(files: Listed[]): string[] {
  return files.flatMap(({ path }) => (REFERENCE.test(path) ? [] : (/^(|.*\/)src\/app\.ts$/.exec(path)?.[1] ?? [])));
}

function whyNoWorkspace(files: Listed[]): string {
  if (files.length === 0) return 'It is empty.';
  if (files.some(({ path }) => REFERENCE.test(path)))
    return 'It is a clone of the lab with no workspace in it. Git ignores workspace/, so hand in that folder itself.';
  const [archive, another] = files.filter(({ path }) => isZip(path));
  if (archive && another)
    return `It holds more than one archive: ${archive.path} and ${another.path}. Keep the one that counts. ${UNPACK}`;
  return `It holds no workspace: there is no src/app.ts. ${HAND_IN}`;
}

function chooseWorkspace(files: Listed[]): { folder: string; remark?: string } {
  const all = workspacesIn(files);
  const outermost = all.filter((folder) => !all.some((other) => other !== folder && folder.startsWith(other)));
  const named = outermost.filter((folder) => /(^|\/)workspace\/$/.test(folder));
  const [folder, another] = named.length > 0 ? named : outermost;
  if (folder === undefined) throw new Refusal(whyNoWorkspace(files));
  if (another !== undefined)
    throw new Refusal(
      `It holds more than one workspace: ${folder} and ${another}. Keep the one that counts. ${UNPACK}`,
    );

  const passedOver = outermost.find((other) => other !== folder);
  return { folder, remark: passedOver && `${folder} was graded, and not ${passedOver}.` };
}

async function readWork(course: Course, all: Listed[]): Promise<Work> {
  const { folder, remark } = chooseWorkspace(all);
  const files = all.filter(({ path }) => path.startsWith(folder) && isCode(path) && !CONFIGURATION.test(path));
  if (files.length > MOST_FILES) throw new Refusal(`It has more than ${MOST_FILES} files of code.`);
  if (files.reduce((total, { size }) => total + size, 0) > MOST_CODE_MB * 2 ** 20)
    throw new Refusal(`It has more than ${MOST_CODE_MB} MB of code.`);

  const code = new Map(
    [...starterFiles(course)].filter(([path]) => path === 'package.json' || path === 'tsconfig.json'),
  );
  for (const file of files) code.set(file.path.slice(folder.length), toText(await file.read()));
  return { code, remark };
}

/** The code of a submission, with the starter's configuration in place of its own. */
export function readSubmission(course: Course, source: string): Promise<Work> {
  return withListing(source, (files) => {
    // Learning platforms put each upload into a folder that has the learner's name.
    const [archive, another] = workspacesIn(files).length === 0 ? files.filter(({ path }) => isZip(path)) : [];
    return archive && !another ? withArchive(archive, (inner) => readWork(course, inner)) : readWork(course, files);
  });
}
