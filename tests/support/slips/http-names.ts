// The near miss of the learner's .http file, or of a name in it.
import type { HttpFileError } from '../../../scripts/http-file/parse.ts';
import { isRecord, lines } from '../failure.ts';
import { isCourseFile } from '../near-miss/course-files.ts';
import { nearMissOfFile } from '../near-miss/files.ts';
import { filesIn, lineMatching, textOf } from '../near-miss/listing.ts';
import { isMisspelling } from '../near-miss/names.ts';
import { settings } from '../settings.ts';
import { FILE, type Slip, type Step, whyFailed } from './http-file.ts';

export function otherHttpFile(): string | undefined {
  const { workspace } = settings;
  const file = filesIn(workspace).find(
    (path) => /\.(https?|rest)(\.txt)?$/i.test(path) && !isCourseFile(path) && /^POST /m.test(textOf(workspace, path)),
  );
  return file && `You have requests in ${file}, but the check runs only ${FILE}. Move them there.`;
}

export function describeMissingFile(): string {
  return `There is no ${FILE} in the workspace. ${nearMissOfFile(settings.workspace, FILE) ?? otherHttpFile() ?? 'Create it.'}`;
}

function unknownVariable(name: string, line: number, steps: Step[]): Slip | undefined {
  const lead = `{{${name}}} is not defined.`;
  const defined = textOf(settings.workspace, FILE).match(/(?<=^\s*@)[\w.-]+(?=\s*=)/gm) ?? [];
  const similar = defined.find((each) => isMisspelling(name, each));
  if (similar) return { text: `${lead} The file defines @${similar}.`, line };
  if (!/id$/i.test(name)) return undefined;
  const creator = steps.find(({ response }) => response.status === 201)?.block.name ?? 'NAME';
  return { text: `${lead} Ids change on every run, so chain: {{${creator}.response.body.$.id}}.`, line };
}

function unknownRequest(name: string, line: number, steps: Step[]): Slip | undefined {
  const lead = `No request is named "${name}", which line ${line} asks for.`;
  const text = textOf(settings.workspace, FILE);
  const attempt = lineMatching(text, new RegExp(`^\\s*(#|//).*\\bname\\W+${name}\\s*$`, 'i'));
  const other = steps.find(({ response }) => response.status === 201)?.block;
  if (other?.name) return { text: `${lead} The POST on line ${other.url.line} is named "${other.name}".`, line };
  if (attempt)
    return {
      text: `${lead} Line ${attempt} names none. Write exactly "# @name ${name}", on a line of its own between the ### and the request.`,
      line: attempt,
    };
  return (
    other && { text: `${lead} Put "# @name ${name}" above the POST that creates the course.`, line: other.url.line }
  );
}

function missingValue(name: string, { message, line }: HttpFileError, steps: Step[]): Slip | undefined {
  const named = steps.filter(({ block }) => block.name === name);
  const step = named.at(-1);
  if (!step) return undefined;
  const which = `That is the ${step.request.method} on line ${step.block.url.line}.`;
  if (named.length > 1)
    return {
      text: `${message} ${which} An earlier request has the same name, and the latest one counts.`,
      line: step.block.url.line,
    };
  const { status, body } = step.response;
  if (status < 400) {
    const fields =
      isRecord(body) && message.endsWith('in its body.') && `Its fields are ${Object.keys(body).join(', ')}.`;
    return { text: lines(`${message} ${which}`, fields), line };
  }
  const why = whyFailed(step, steps);
  return { text: lines(`${message} ${which}`, why?.text), line: why?.line ?? step.block.url.line };
}

/** Why the file did not run to its end. `steps` holds the requests that it had sent by then. */
export function whyBroken(error: HttpFileError, steps: Step[]): Slip {
  const { message, line } = error;
  const [, variable] = /^\{\{(.+)\}\} is not defined/.exec(message) ?? [];
  const [, request] = /^No request is named "([\w-]+)"/.exec(message) ?? [];
  const [, answered] = /^"([\w-]+)" was answered with/.exec(message) ?? [];
  const slip =
    (variable && unknownVariable(variable, line, steps)) ||
    (request && unknownRequest(request, line, steps)) ||
    (answered && missingValue(answered, error, steps));
  return slip || { text: message, line };
}
