// The learner's code as lines, for finding flaws that show without running it. They word a failure, and never decide one.
import type { Place } from '../../../scripts/files/code-frame.ts';
import type { Tree } from '../../../scripts/files/tree.ts';

export interface Line extends Place {
  /** Trimmed, and without its comment. */
  text: string;
  /** The line of code before it. */
  above: string;
  isImport: boolean;
  /** It is indented, and so within a function. */
  isNested: boolean;
  /** The learner wrote it, in one of the task's files. */
  isOwn: boolean;
}

export interface Code {
  lines: Line[];
  instructions: string;
  /** What the task's instructions and hints write as `code` within their sentences. */
  terms: string[];
}

export interface Suspect {
  sentence: string;
  place: Place;
}

export function codeOf(files: Tree, instructions: string, isOwn: (place: Place) => boolean): Code {
  const lines: Line[] = [];
  for (const [file, source] of files) {
    if (!/^src\/.*\.ts$/.test(file)) continue;
    let [above, isImport] = ['', false];
    for (const [index, whole] of source.split('\n').entries()) {
      const text = whole
        .trim()
        .slice(0, 400)
        .replace(/\s\/\/\s.*/, '');
      if (/^(\/\/|\/?\*|$)/.test(text)) continue;
      isImport = /^import\s/.test(text) || (isImport && !/['"];?$/.test(above));
      const place = { file, line: index + 1 };
      lines.push({ ...place, text, above, isImport, isNested: /^\s/.test(whole), isOwn: isOwn(place) });
      above = text;
    }
  }
  const prose = instructions.replace(/^ *```[\s\S]*?^ *```/gm, '');
  return { lines, instructions, terms: [...new Set([...prose.matchAll(/`([^`\n]+)`/g)].map(([, term = '']) => term))] };
}

export function ownLines({ lines }: Code): Line[] {
  return lines.filter(({ isOwn, isImport }) => isOwn && !isImport);
}

/** The lines that have this name or text as a whole. */
export function linesWith({ lines }: Code, word: string): Line[] {
  const whole = new RegExp(`(?<![\\w$])${word.replace(/\W/g, '\\$&')}(?![\\w$])`);
  return lines.filter(({ text }) => text.includes(word) && whole.test(text));
}

export function stringsIn(text: string): string[] {
  return [...text.matchAll(/'([^'\\]*)'|"([^"\\]*)"/g)].map(([, single, double]) => single ?? double ?? '');
}
