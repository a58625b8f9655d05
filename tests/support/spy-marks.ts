// What spy.ts and spy-preload.mjs agree on. They run in two processes.

/** Looking for the course with this id throws an error with this message. */
export const FAULT = { id: 'fa017ed0-0000-4000-a000-000000000000', message: 'A fault that the check has planted' };

/** The file that appears in the service's folder when `db.destroy()` is called. */
export const DESTROYED = 'destroy-was-called';
