// Loaded into the learner's real service ahead of tsx. Once tsx is there, each file of each package passes through its
// hooks, and the service takes nearly twice as long to start.
import { isMainThread } from 'node:worker_threads';

const urls = isMainThread ? JSON.parse(process.env.LAB_PACKAGES ?? '[]') : [];
delete process.env.LAB_PACKAGES;

// A package that does not load says so itself, once the learner's code imports it.
for (const url of urls) await import(url).catch(() => {});
