import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { getNodeValue, type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { StartUpError } from '../errors/start-up.ts';
import type { Layer } from './parse.ts';

const MOST_BYTES = 2 ** 20;

/** Windows PowerShell writes UTF-16. Its first character is a byte-order mark, or else half zero. */
function encodingOf([first, second]: Buffer): string {
  if (first === 0xff || second === 0) return 'utf-16le';
  return first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
}

function readBytes(path: string): Buffer | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats && stats.size > MOST_BYTES) throw new Error('It is larger than 1 MB.');
    return stats && readFileSync(path);
  } catch (error) {
    throw new StartUpError(`${path} cannot be read. ${error instanceof Error ? error.message : error}`);
  }
}

/** Reads JSON in which comments and trailing commas are allowed. A file that is missing or empty sets nothing. */
export function readSettingsFile(path: string): Layer {
  const bytes = readBytes(path);
  if (!bytes) return {};
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes);

  function faultAt(offset: number, message: string): StartUpError {
    const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
    return new StartUpError(`${path}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}: ${message}`);
  }

  function entriesOf(node: Node): [name: string, value: Node][] {
    if (node.type !== 'object') throw faultAt(node.offset, 'Expected an object, as in { "server": { "port": 3000 } }.');
    const entries = new Map<string, Node>();
    for (const { children: [name, value] = [], offset } of node.children ?? []) {
      if (entries.has(name?.value)) throw faultAt(offset, `"${name?.value}" is given twice. Keep one.`);
      if (value) entries.set(name?.value, value);
    }
    return [...entries];
  }

  if (encoding === 'utf-8' && !isUtf8(bytes))
    throw faultAt(text.indexOf('\uFFFD'), 'This is not UTF-8. Save the file as UTF-8.');

  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) throw faultAt(errors[0].offset, `This is not valid JSON (${printParseErrorCode(errors[0].error)}).`);

  const settings = (root ? entriesOf(root) : []).flatMap(([section, keys]) =>
    entriesOf(keys).map(([key, value]) => [`${section}.${key}`, getNodeValue(value)]),
  );
  return Object.fromEntries(settings);
}
