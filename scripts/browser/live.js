// Keeps a page up to date. The server renders every part, and sends those that have changed.

/** @param {string} id @param {string} markup */
function replace(id, markup) {
  const part = document.getElementById(id);
  if (!part) return;
  const focused = part.contains(document.activeElement) ? document.activeElement : null;
  part.innerHTML = markup;
  if (!focused) return;

  // The keyboard stays on the same control, or else in the same part.
  const twin = focused.id ? document.getElementById(focused.id) : null;
  if (!twin) part.tabIndex = -1;
  (twin ?? part).focus({ preventScroll: true });
}

/**
 * A browser allows six connections to a host, so a page in the background gives its own up.
 * @param {string} url
 * @param {() => void} [onConnect]
 */
export function stayLive(url, onConnect) {
  /** @type {EventSource | undefined} */
  let events;
  const showOffline = (/** @type {boolean} */ isOffline) =>
    document.getElementById('offline')?.toggleAttribute('hidden', !isOffline);

  function connect() {
    events?.close();
    if (document.hidden) return;
    events = new EventSource(url);
    events.onopen = () => {
      showOffline(false);
      onConnect?.();
    };
    events.onerror = () => showOffline(true);
    events.onmessage = ({ data }) => {
      for (const [id, markup] of Object.entries(JSON.parse(data))) replace(id, markup);
    };
  }
  document.addEventListener('visibilitychange', connect);
  connect();
}
