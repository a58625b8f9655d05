import { type Html, html } from '../html/html.ts';

interface ButtonOptions {
  /** By default, the page's task. */
  subject?: string | number;
  /** Asked before the action is taken. */
  question?: string;
  primary?: boolean;
  /** For an action that has two buttons. The id lets the keyboard stay on a button when its part is replaced. */
  id?: string;
}

export function button(
  label: string | Html,
  action: string,
  { subject, question, primary, id = `do-${action}` }: ButtonOptions = {},
): Html {
  const about = subject !== undefined && html` data-subject="${subject}"`;
  const asking = question && html` data-question="${question} Your files are backed up first."`;
  return html`<button type="button" id="${id}" class="${primary && 'primary'}" data-action="${action}"${about}${asking}>${label}</button>`;
}

/** A sign for the eye, with its meaning for a screen reader. */
export function mark(sign: string, tone: string, meaning: string): Html {
  return html`<span class="mark ${tone}" role="img" aria-label="${meaning}" title="${meaning}">${sign}</span>`;
}
