import type { ChalkInstance } from 'chalk';
import core from 'highlight.js/lib/core';
import json from 'highlight.js/lib/languages/json';
import typescript from 'highlight.js/lib/languages/typescript';

core.registerLanguage('ts', typescript);
core.registerLanguage('json', json);
// The grammar that comes with highlight.js is for messages on the wire, and knows no titles, comments or variables.
core.registerLanguage('http', () => ({
  contains: [
    { scope: 'title', match: /^###.*/ },
    { scope: 'comment', match: /^(#|\/\/).*/ },
    { scope: 'keyword', match: /^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)(?= )/ },
    { scope: 'literal', match: /\{\{[^{}]*\}\}/ },
  ],
}));

const ENTITIES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&#x27;': "'" };

/** HTML with highlight.js's spans, or undefined for a language that the course does not colour. */
export function highlightAsHtml(code: string, language: string): string | undefined {
  return core.getLanguage(language) && core.highlight(code, { language, ignoreIllegals: true }).value;
}

/** Colours code line by line. highlight.js writes HTML, whose spans are turned into the terminal's own colours. */
export function highlight(code: string, language: string, paint: ChalkInstance): string {
  const html = paint.level > 0 && highlightAsHtml(code, language);
  if (!html) return code;

  const colours: Record<string, ChalkInstance> = {
    keyword: paint.magenta,
    string: paint.green,
    regexp: paint.green,
    number: paint.yellow,
    literal: paint.yellow,
    comment: paint.dim,
    title: paint.cyan,
    subst: paint.reset,
  };
  const open: (ChalkInstance | undefined)[] = [];
  return html.replace(/<span class="(?:hljs-)?(\w+)[^>]*>|<\/span>|[^<]+/g, (piece, kind: string | undefined) => {
    if (kind) open.push(colours[kind] ?? open.at(-1));
    else if (piece === '</span>') open.pop();
    if (piece.startsWith('<')) return '';
    const text = piece.replace(/&[#\w]+;/g, (entity) => ENTITIES[entity] ?? entity);
    return open.at(-1)?.(text) ?? text;
  });
}
