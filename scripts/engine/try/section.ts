// The "Try it" section of a task, as data. docs/authoring.md describes its format.
import { pathsOf, type Task } from '../../course/course.ts';
import {
  type HttpFile,
  HttpFileError,
  parseHttpFile,
  type RequestBlock,
  type Template,
} from '../../http-file/parse.ts';
import { LabError } from '../../system/errors.ts';
import { parseStatement, type Statement } from './statement.ts';

export interface TryRequest {
  title: string;
  block: RequestBlock;
  before: Statement;
  after: Statement;
  /** What comes back once a later task has changed the answer again. */
  later?: Statement;
  restartsFirst: boolean;
}

/** One fenced block. Its requests can chain from each other, and not from those of another block. */
export interface TryBlock {
  file: HttpFile;
  requests: TryRequest[];
  /** Environment variables that the service must be started with. */
  settings: Record<string, string>;
  showsLog: boolean;
}

export interface TrySection {
  /** Without its heading. */
  markdown: string;
  blocks: TryBlock[];
}

const LABELLED = /^(Before and after|Before|After|Later|Start with):(.*)$/;
const SHOW_LOG = 'Show the log.';
const RESTART = 'Restart the service first.';

/** A comment that ends in a comma goes on in the next. */
function joinLines(comments: Template[]): Template[] {
  const joined: Template[] = [];
  for (const comment of comments) {
    const last = joined.at(-1);
    if (last?.text.endsWith(',')) last.text += ` ${comment.text}`;
    else joined.push({ ...comment });
  }
  return joined;
}

/** Every comment must mean something, so that a misspelt statement cannot pass for a remark and go unproved. */
function addRequest(block: RequestBlock, into: TryBlock): void {
  const said: Partial<Record<string, Statement>> = {};
  let restartsFirst = false;
  for (const { text, line } of joinLines(block.comments)) {
    if (line > block.url.line) throw new HttpFileError(line, 'Put this comment above its request line.');
    const [, label, rest = ''] = LABELLED.exec(text) ?? [];
    if (text === SHOW_LOG) into.showsLog = true;
    else if (text === RESTART) restartsFirst = true;
    else if (label === 'Start with') {
      const [, name, value] = /^\s*([A-Z][A-Z\d_]*)=(\S+)$/.exec(rest) ?? [];
      if (!name || !value) throw new HttpFileError(line, 'Write one variable, as "# Start with: NAME=value".');
      into.settings[name] = value;
    } else if (label) {
      for (const moment of label.toLowerCase().split(' and ')) {
        if (said[moment]) throw new HttpFileError(line, `This request has a statement for "${moment}" already.`);
        said[moment] = parseStatement({ text: rest, line });
      }
    } else {
      throw new HttpFileError(
        line,
        `A comment starts with "Before:", "After:", "Before and after:", "Later:" or "Start with:", or is "${SHOW_LOG}" or "${RESTART}" Put a remark into the title.`,
      );
    }
  }

  const { before, after, later } = said;
  const { title } = block;
  if (!title || !before || !after) {
    throw new HttpFileError(block.url.line, 'A request needs "### A title", "# Before: …" and "# After: …" above it.');
  }
  into.showsLog ||= [before, after, later].some((each) => each?.claims.some(({ about }) => about === 'log'));
  into.requests.push({ title, block, before, after, later, restartsFirst });
}

export function trySectionOf(task: Task): TrySection {
  const markdown = /^## Try it\n([\s\S]*?)(?=^## |(?![\s\S]))/m.exec(task.instructions)?.[1]?.trim() ?? '';
  const blocks = [...markdown.matchAll(/^```http\n([\s\S]*?)^```$/gm)].map(([, text = '']) => {
    try {
      const block: TryBlock = { file: parseHttpFile(text), requests: [], settings: {}, showsLog: false };
      if (block.file.requests.length === 0) throw new HttpFileError(1, 'The block has no request.');
      for (const request of block.file.requests) addRequest(request, block);
      return block;
    } catch (error) {
      if (!(error instanceof HttpFileError)) throw error;
      const line = text.split('\n')[error.line - 1]?.trim();
      throw new LabError(`"Try it" in ${pathsOf(task).instructions} has a mistake at "${line}". ${error.message}`);
    }
  });
  return { markdown, blocks };
}
