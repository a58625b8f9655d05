import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Lexer, type Token } from 'marked';
import { writeJson } from '../files/write.ts';

/** Markdown as tokens. They are kept in `cache`, since compiling marked's patterns takes half as long as starting Node. */
export function tokensOf(text: string, cache: string | undefined): Token[] {
  if (!cache) return Lexer.lex(text);
  const file = join(cache, `${createHash('sha256').update(text).digest('hex').slice(0, 24)}.json`);
  if (existsSync(file)) return JSON.parse(readFileSync(file, 'utf8'));
  const tokens = Lexer.lex(text);
  writeJson(file, tokens);
  return tokens;
}
