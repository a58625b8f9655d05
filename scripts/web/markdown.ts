import { Marked } from 'marked';
import { Html, html } from '../html/html.ts';
import { highlightAsHtml } from '../terminal/highlight.ts';
import { respell } from '../terminal/markdown.ts';
import type { Site } from './site.ts';

/** The course's files link to each other by their paths. */
function addressOf(href: string, step: number): string {
  const [, folder, task] = /^(?:\.\.\/(\d+)-[^/]+\/)?(?:README|task-(\d+))\.md$/.exec(href) ?? [];
  const number = folder ? Number(folder) : step;
  return task ? `/tasks/${number}.${task}` : folder ? `/steps/${number}` : href;
}

/** For the course's own text, which may hold HTML. Nothing of a learner's goes through here. */
export function courseHtml(text: string, step: number, { view, service }: Site): Html {
  const marked = new Marked({
    renderer: {
      code({ text: code, lang = '' }) {
        const coloured = highlightAsHtml(code, lang);
        const content = coloured ? new Html(coloured) : lang === 'sh' ? respell(code, view) : code;
        // Code scrolls sideways. Requests wrap, because their long lines say which answer to expect.
        return (lang === 'http' ? html`<pre>${content}</pre>` : html`<pre class="code" tabindex="0">${content}</pre>`)
          .text;
      },
      codespan: ({ text: code }) => html`<code>${respell(code, view)}</code>`.text,
      link({ href, tokens }) {
        const away = /^https?:/.test(href) && html` target="_blank" rel="noreferrer"`;
        return html`<a href="${addressOf(href, step)}"${away}>${new Html(this.parser.parseInline(tokens))}</a>`.text;
      },
    },
  });
  return new Html(marked.parse(text.replaceAll('localhost:3000', `localhost:${service.port}`), { async: false }));
}
