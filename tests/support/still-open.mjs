// Loaded into the learner's real service, so that a check can ask what keeps the process from ending.
import { isMainThread } from 'node:worker_threads';

if (isMainThread && process.channel) {
  process.on('message', (message) => {
    if (Object(message).ask === 'open') process.send?.({ open: process.getActiveResourcesInfo() });
  });
  process.channel.unref();
}
