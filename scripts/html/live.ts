import type { ServerResponse } from 'node:http';
import type { Html } from './html.ts';

/** The parts of a page that change, by the id of their element. */
export type Parts = Record<string, () => Html>;

interface Viewer {
  res: ServerResponse;
  parts(): Parts;
  sent: Map<string, string>;
}

/** The pages that are open. Each is sent the parts that differ from what it has, as server-sent events. */
export class Live {
  private readonly viewers = new Set<Viewer>();

  add(res: ServerResponse, parts: () => Parts): void {
    const viewer = { res, parts, sent: new Map() };
    res.writeHead(200, { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' }).write('retry: 1000\n\n');
    res.on('close', () => this.viewers.delete(viewer)).on('drain', () => send(viewer));
    this.viewers.add(viewer);
    send(viewer);
  }

  /** With `only`, the other parts are not even rendered. */
  push(only?: string[]): void {
    for (const viewer of this.viewers) send(viewer, only);
  }
}

function send({ res, parts, sent }: Viewer, only?: string[]): void {
  // A page that does not read gets the latest state when it does, and not every one on the way.
  if (res.writableNeedDrain) return;
  const changed = Object.entries(parts())
    .filter(([id]) => !only || only.includes(id))
    .map(([id, render]) => [id, render().text] as const)
    .filter(([id, text]) => sent.get(id) !== text);
  for (const [id, text] of changed) sent.set(id, text);
  if (changed.length > 0) res.write(`data: ${JSON.stringify(Object.fromEntries(changed))}\n\n`);
}
