/** A piece of the file that may hold `{{variables}}`, with the line that it came from. */
export interface Template {
  text: string;
  line: number;
}

export interface RequestBlock {
  title?: string;
  /** From `# @name`. */
  name?: string;
  /** Its comments, without their `#` or `//`. */
  comments: Template[];
  method: string;
  url: Template;
  headers: { name: string; value: Template }[];
  /** One template a line. */
  body: Template[];
}

export interface HttpFile {
  variables: Map<string, Template>;
  requests: RequestBlock[];
}

export class HttpFileError extends Error {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

export const MOST_REQUESTS = 200;

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'];
const REQUEST_LINE = new RegExp(`^(${METHODS.join('|')})\\s+(\\S.*)$`, 'i');
const NEXT_REQUEST = new RegExp(`^(${METHODS.join('|')})\\s+(\\{\\{|https?://|/)`);

function isComment(text: string): boolean {
  return text.startsWith('#') || text.startsWith('//');
}

function readRequestLine({ text, line }: Template): Pick<RequestBlock, 'method' | 'url'> {
  const [, method, rest] = REQUEST_LINE.exec(text) ?? [];
  if (!method || !rest) {
    const example = 'GET {{baseUrl}}/api/courses';
    throw new HttpFileError(line, `Expected a request such as "${example}". The methods are ${METHODS.join(', ')}.`);
  }
  const url = rest.replace(/\sHTTP\/[\d.]+$/i, '').trim();
  if (/\s(#|\/\/)/.test(url)) throw new HttpFileError(line, 'A comment needs a line of its own.');
  return { method: method.toUpperCase(), url: { text: url, line } };
}

function readHeader({ text, line }: Template): RequestBlock['headers'][number] {
  const [, name, value = ''] = /^([\w!#$%&'*+.^`|~-]+)\s*:(.*)$/.exec(text) ?? [];
  if (name) return { name, value: { text: value.trim(), line } };
  const advice = /^[{["]/.test(text)
    ? 'Leave a blank line between the headers and the body.'
    : 'Write it as "Name: value".';
  throw new HttpFileError(line, `Expected a header. ${advice}`);
}

function refuseUnsupported({ text, line }: Template): void {
  if (/^[<>]\s*\{%|^>>?!?\s/.test(text)) {
    throw new HttpFileError(
      line,
      'Scripts and redirects are not supported. Use "# @name x" and {{x.response.body.$.id}}.',
    );
  }
  if (/^<(@\w*)?\s+\S/.test(text)) throw new HttpFileError(line, 'A body from a file is not supported. Write it here.');
}

/** Reads the lines between two separators. Variables belong to the whole file, wherever they stand. */
function readBlock(lines: Template[], title: string | undefined, file: HttpFile): void {
  let name: string | undefined;
  let request: RequestBlock | undefined;
  let inBody = false;
  const comments: Template[] = [];

  for (const raw of lines) {
    const { line } = raw;
    const text = raw.text.trim();
    const variable = /^@([\w.-]+)\s*=(.*)$/.exec(text);

    if (isComment(text)) {
      const [, directive, argument = ''] = /^(?:#+|\/\/+)\s*@([\w-]+)(.*)$/.exec(text) ?? [];
      if (directive === 'prompt') throw new HttpFileError(line, '@prompt is not supported. Use "@name = value".');
      if (!directive) comments.push({ text: text.replace(/^(#+|\/\/+)\s*/, ''), line });
      if (directive !== 'name') continue;
      name = argument.trim().replace(/^=\s*/, '');
      if (request) throw new HttpFileError(line, 'Put "# @name" above its request line, and below the ###.');
      if (!/^[\w-]+$/.test(name)) throw new HttpFileError(line, 'A request name is one word: "# @name create".');
    } else if (variable) {
      file.variables.set(variable[1] ?? '', { text: variable[2]?.trim() ?? '', line });
    } else if (text === '') {
      if (inBody && request?.body.length) request.body.push(raw);
      inBody = request !== undefined;
    } else {
      refuseUnsupported({ text, line });
      if (!request) {
        if (text.startsWith('@'))
          throw new HttpFileError(
            line,
            'Write "@baseUrl = value" for a variable, or "# @name create" to name a request.',
          );
        request = { title, name, comments, ...readRequestLine({ text, line }), headers: [], body: [] };
      } else if (NEXT_REQUEST.test(text)) {
        throw new HttpFileError(line, 'This looks like a new request. Put a line of ### above it.');
      } else if (inBody) {
        if (request.body.length === 0 && /^(content-type|accept|authorization)\s*:/i.test(text)) {
          throw new HttpFileError(line, 'This header would be sent as the body. Remove the blank line above it.');
        }
        request.body.push(raw);
      } else if (/^[?&]/.test(text) && request.headers.length === 0) {
        request.url.text += text;
      } else {
        request.headers.push(readHeader({ text, line }));
      }
    }
  }

  if (!request) return;
  while (request.body.at(-1)?.text.trim() === '') request.body.pop();
  if (file.requests.push(request) > MOST_REQUESTS) {
    throw new HttpFileError(request.url.line, `A file can hold ${MOST_REQUESTS} requests. Split this one.`);
  }
}

/** Parses the syntax that VS Code's REST Client and Visual Studio share. Lines in `text` end with `\n`. */
export function parseHttpFile(text: string): HttpFile {
  const file: HttpFile = { variables: new Map(), requests: [] };
  let title: string | undefined;
  let block: Template[] = [];

  for (const [index, line] of text.split('\n').entries()) {
    if (line.trimStart().startsWith('###')) {
      readBlock(block, title, file);
      title = line.replace(/^\s*#+/, '').trim() || undefined;
      block = [];
    } else {
      block.push({ text: line, line: index + 1 });
    }
  }
  readBlock(block, title, file);
  return file;
}
