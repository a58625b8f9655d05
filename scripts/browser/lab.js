import { stayLive } from './live.js';

const { task = '', events = '' } = document.body.dataset;
const tabs = [...document.querySelectorAll('button')].filter(({ role }) => role === 'tab');
const dialog = document.querySelector('dialog');
const wide = matchMedia('(min-width: 1100px)');

const NEWS_MS = 15_000;
let newsTimer = 0;

/** @param {string} text */
function tell(text) {
  document.getElementById('news')?.replaceChildren(text);
  clearTimeout(newsTimer);
  if (text) newsTimer = setTimeout(() => tell(''), NEWS_MS);
}

/** Beside the instructions, or in their place on a narrow screen. @param {string} wanted */
function showTab(wanted) {
  const name = wanted === 'read' && wide.matches ? 'checks' : wanted;
  for (const tab of tabs) {
    const isShown = tab.dataset.tab === name;
    tab.ariaSelected = String(isShown);
    tab.tabIndex = isShown ? 0 : -1;
  }
  if (tabs.length > 0) document.body.dataset.shown = name;
}

/** @param {string} action @param {string} [subject] */
async function act(action, subject = task) {
  try {
    const response = await fetch(`/actions/${action}/${encodeURIComponent(subject)}`, { method: 'POST' });
    const { news, go } = await response.json();
    if (go) {
      sessionStorage.setItem('news', news ?? '');
      location.assign(go);
    } else if (news || action !== 'look') {
      tell(news ?? '');
    }
  } catch {
    tell('The lab does not answer. Start it again in your terminal.');
  }
}

/** @param {string} question @returns {Promise<boolean>} */
function ask(question) {
  if (!dialog) return Promise.resolve(false);
  document.getElementById('question')?.replaceChildren(question);
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener('close', () => resolve(dialog.returnValue === 'yes'), { once: true }),
  );
}

document.addEventListener('click', async ({ target }) => {
  const { tab, action, subject, question } = (target instanceof Element && target.closest('button')?.dataset) || {};
  if (tab) showTab(tab);
  if (action && (!question || (await ask(question)))) await act(action, subject);
});

for (const tab of tabs) {
  tab.addEventListener('keydown', (event) => {
    const visible = tabs.filter((each) => each.offsetParent);
    const index = visible.indexOf(tab);
    const wanted = { ArrowLeft: index - 1, ArrowRight: (index + 1) % visible.length, Home: 0, End: -1 }[event.key];
    if (wanted === undefined) return;
    event.preventDefault();
    visible.at(wanted)?.focus();
    visible.at(wanted)?.click();
  });
}

wide.addEventListener('change', () => showTab(document.body.dataset.shown ?? 'read'));
showTab('read');
document.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest' });
tell(sessionStorage.getItem('news') ?? '');
sessionStorage.removeItem('news');
stayLive(events, () => task && act('look'));
