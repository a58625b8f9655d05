// Finds the learner's code in whatever they handed in.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Course } from '../course/course.ts';
import { starterFiles } from '../course/supplied.ts';
import { toText } from '../files/text.ts';
import type { Tree } from '../files/tree.ts';
import { isCode } from '../workspace/fingerprint.ts';
import { isLitter, isZip, type Listed, Refusal, withListing } from './listing.ts';

const MOST_FILES = 2000;
const MOST_CODE_MB = 20;

/** The lab's own services, which a whole clone has too. */
const REFERENCE = /(^|\/)(solution\/(core|complete|after)|steps\/\d\d-[^/]+)\//;

/** What would change how the code is compiled or tested. */
const CONFIGURATION = /(^|\/)([jt]sconfig\.json|vite(st)?\.config\.\w+)$/;

export interface Submission {
  name: string;
  source: string;
}

/** The path of each workspace among these files, ending in `/` unless it is the top. */
function workspacesIn(files: Listed[]): string[] {
  return files.flatMap(({ path }) => (REFERENCE.test(path) ? [] : (/^(|.*\/)src\/app\.ts$/.exec(path)?.[1] ?? [])));
}

function chooseWorkspace(files: Listed[]): string {
  const all = workspacesIn(files);
  const outermost = all.filter((folder) => !all.some((other) => other !== folder && folder.startsWith(other)));
  const named = outermost.filter((folder) => /(^|\/)workspace\/$/.test(folder));
  const [chosen, another] = named.length > 0 ? named : outermost;
  if (another !== undefined)
    throw new Refusal(`It holds more than one workspace: ${chosen} and ${another}. Grade the one that counts.`);
  if (chosen !== undefined) return chosen;

  if (files.length === 0) throw new Refusal('It is empty.');
  if (files.some(({ path }) => REFERENCE.test(path)))
    throw new Refusal(
      'It is a clone of the lab with no workspace in it. Git ignores workspace/, so ask for that folder itself.',
    );
  const archive = files.find(({ path }) => isZip(path));
  throw new Refusal(
    archive
      ? `It holds no workspace, but an archive: ${archive.path}. Grade that file instead.`
      : 'It holds no workspace: there is no src/app.ts.',
  );
}

/** The code of a submission, with the starter's configuration in place of its own. */
export function readSubmission(course: Course, source: string): Promise<Tree> {
  return withListing(source, async (all) => {
    const folder = chooseWorkspace(all);
    const files = all.filter(({ path }) => path.startsWith(folder) && isCode(path) && !CONFIGURATION.test(path));
    if (files.length > MOST_FILES) throw new Refusal(`It has more than ${MOST_FILES} files of code.`);
    if (files.reduce((total, { size }) => total + size, 0) > MOST_CODE_MB * 2 ** 20)
      throw new Refusal(`It has more than ${MOST_CODE_MB} MB of code.`);

    const code = new Map(
      [...starterFiles(course)].filter(([path]) => path === 'package.json' || path === 'tsconfig.json'),
    );
    for (const file of files) code.set(file.path.slice(folder.length), toText(await file.read()));
    return code;
  });
}

/** The entries of a folder that holds a whole class: it is no workspace or clone itself, and has several, or an archive. */
async function membersOf(folder: string, out: string): Promise<string[] | undefined> {
  const isOne = ['src/app.ts', 'workspace/src/app.ts', 'run-test.sh'].some((path) => existsSync(join(folder, path)));
  if (isOne || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return undefined;
  const members = readdirSync(folder)
    .filter((name) => !isLitter(name))
    .map((name) => join(folder, name))
    .filter((path) => path !== out);
  if (members.some(isZip)) return members;

  let workspaces = 0;
  for (const member of members) {
    const isWork = async (files: Listed[]) => workspacesIn(files).length > 0 || files.some(({ path }) => isZip(path));
    if ((await withListing(member, isWork).catch(() => false)) && ++workspaces > 1) return members;
  }
  return undefined;
}

/** In the order of their names. Names become file names, so they differ by more than letter case. */
export async function findSubmissions(
  paths: string[],
  { out, single }: { out: string; single: boolean },
): Promise<Submission[]> {
  const given = [...new Set(paths.map((path) => resolve(path)))].filter((path) => path !== out);
  const [only] = given.length === 1 && !single ? given : [];
  const sources = (only && (await membersOf(only, out))) || given;

  const taken = new Set<string>();
  const { compare } = new Intl.Collator('en', { numeric: true });
  return sources
    .map((source) => ({
      source,
      name: basename(source)
        .replace(/(?<=.)\.zip$/i, '')
        .normalize(),
    }))
    .sort((a, b) => compare(a.name, b.name) || compare(a.source, b.source))
    .map(({ source, name: wanted }) => {
      let name = wanted;
      for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${wanted} (${number})`;
      taken.add(name.toLowerCase());
      return { source, name };
    });
}
