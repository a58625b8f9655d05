// From a stack to the line that the learner should look at.
import { fileURLToPath } from 'node:url';
import type { Place } from '../../../scripts/files/code-frame.ts';
import { withSlashes } from '../../../scripts/files/paths.ts';
import { inWorkspace } from '../settings.ts';
import { isOfTask, isSuppliedFile, isWrittenByLearner } from './authorship.ts';

/** A stack that has been captured and not read yet. V8 does the slow work when it is read. */
export type Site = Error;

const MOST_FRAMES = 20;

/** Beyond this frame lies the middleware before, which only called `next()`. */
const BOUNDARY = /\bhandle(Request|Error)\b.*[\\/]router[\\/]lib[\\/]/;

export function here(): Site {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = MOST_FRAMES;
  const site = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  return site;
}

/** The places of a stack that are in the workspace, the innermost first. */
export function placesIn(stack: string | undefined): Place[] {
  const prefix = `${inWorkspace('.')}/`;
  const frames = (stack ?? '').split('\n');
  const end = frames.findIndex((frame) => /^\s+at /.test(frame) && BOUNDARY.test(frame));
  return frames.slice(0, end < 0 ? undefined : end).flatMap((frame) => {
    const [, location = '', line, column] = /^\s+at (?:async )?(?:[^(/\\]*\()?(.+):(\d+):(\d+)\)?$/.exec(frame) ?? [];
    const path = withSlashes(location.startsWith('file://') ? fileURLToPath(location) : location).replace(
      /\?round=\d+$/,
      '',
    );
    const file = path.slice(prefix.length);
    return path.startsWith(prefix) && !file.includes('node_modules/')
      ? [{ file, line: Number(line), column: Number(column) }]
      : [];
  });
}

/** Vitest would load a source map for every file in the stack, so it is given only the frames of the workspace. */
export function placesAt(site: Site | undefined): Place[] {
  const { prepareStackTrace } = Error;
  if (!prepareStackTrace) return placesIn(site?.stack);
  Error.prepareStackTrace = (error, frames) => {
    const isLibrary = (frame: NodeJS.CallSite) =>
      /^node:|[\\/]node_modules[\\/]router[\\/]/.test(frame.getFileName() ?? '');
    const end = frames.findIndex((frame) => isLibrary(frame) && BOUNDARY.test(String(frame)));
    const isOwn = (frame: NodeJS.CallSite) => withSlashes(frame.getFileName() ?? '').startsWith(inWorkspace('src'));
    return prepareStackTrace(error, frames.slice(0, end < 0 ? undefined : end).filter(isOwn));
  };
  try {
    return placesIn(site?.stack);
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
  }
}

/** Every answer goes through these files, so a place in them tells nothing unless the learner wrote that line. */
const PLUMBING = /^src\/http\/(results|group)\.ts$/;

/** The innermost line that the learner wrote or is working beside, or else the innermost in a file that is theirs to change. */
export function learnersPlace(places: Place[]): Place | undefined {
  const telling = places.filter((place) => !PLUMBING.test(place.file) || isWrittenByLearner(place));
  return (
    telling.find((place) => isWrittenByLearner(place) || isOfTask(place.file)) ??
    telling.find(({ file }) => !isSuppliedFile(file))
  );
}

/** Where an answer was made, or `next` or a repository was called. */
export function placeOfAct(site: Site): Place | undefined {
  const places = placesAt(site).filter(({ file }) => !PLUMBING.test(file));
  return learnersPlace(places) ?? places[0];
}
