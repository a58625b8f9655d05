import { stayLive } from './live.js';

document.addEventListener('click', ({ target }) => {
  const url = target instanceof Element && target.closest('button')?.dataset.post;
  // If the board is away, the page says so already, and the hand stays up.
  if (url) fetch(url, { method: 'POST' }).catch(() => {});
});

stayLive(document.body.dataset.events ?? '');
