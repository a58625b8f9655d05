// Finds the file that the learner may have meant, when a file is not there.
import { posix } from 'node:path';
import { isCourseFile } from './course-files.ts';
import { filesIn } from './listing.ts';
import { isMisspelling, wordsOf } from './names.ts';

/** Editors and Windows add a second extension, as in settings.json.txt. */
const EXTENSIONS = /(\.([cm]?[jt]sx?|jsonc?|json5|ya?ml|https?|rest|txt|md))+$/i;

const stemOf = (path: string) => posix.basename(path).replace(EXTENSIONS, '');

/** Lower is nearer. */
function remoteness(wanted: string, path: string): number | undefined {
  const [stem, wantedStem] = [stemOf(path), stemOf(wanted)];
  const isInFolder = posix.dirname(path).toLowerCase() === posix.dirname(wanted).toLowerCase();
  const isSameStem = stem.toLowerCase() === wantedStem.toLowerCase();
  const isSameKind = posix.extname(path) === posix.extname(wanted) || posix.extname(wanted) === '';

  if (isSameStem && isInFolder) return 0;
  if (isSameStem && (isSameKind || posix.extname(wanted) === '.js')) return 1;
  if (isInFolder && isMisspelling(stem, wantedStem)) return 2;
  // The folder's name may have gone into the file's, as in course-service.ts for courses/service.ts.
  const withFolder = `${posix.basename(posix.dirname(wanted))} ${wantedStem}`;
  const spellings = [wantedStem, withFolder, wordsOf(withFolder).reverse().join(' ')];
  return isSameKind && spellings.some((spelling) => isMisspelling(stem, spelling)) ? 3 : undefined;
}

/** The workspace's files whose path is like `wanted`, the nearest first. */
export function filesLike(workspace: string, wanted: string): string[] {
  return filesIn(workspace)
    .flatMap((path) => {
      const rank = path === wanted ? undefined : remoteness(wanted, path);
      return rank === undefined ? [] : [{ path, rank }];
    })
    .sort((a, b) => a.rank - b.rank)
    .map(({ path }) => path);
}

/** How a path differs from the one that is wanted, as the end of a sentence. */
export function differenceOf(path: string, wanted: string): string {
  if (path.toLowerCase() === wanted.toLowerCase()) return 'differs in letter case';
  const differences = [
    posix.dirname(path) !== posix.dirname(wanted) && 'is in another folder',
    stemOf(path) !== stemOf(wanted)
      ? 'has a similar name'
      : posix.basename(path) !== posix.basename(wanted) && 'has another extension',
  ];
  return differences.filter(Boolean).join(' and ');
}

/** For a file that a check needs and that is not there: a sentence that names the learner's own file that is like it. */
export function nearMissOfFile(workspace: string, wanted: string): string | undefined {
  const path = filesLike(workspace, wanted).find((each) => !isCourseFile(each));
  if (!path) return undefined;
  const verb = posix.dirname(path) === posix.dirname(wanted) ? 'rename' : 'move';
  return `You have ${path}, which ${differenceOf(path, wanted)}. If that is the file, ${verb} it to ${wanted}.`;
}
