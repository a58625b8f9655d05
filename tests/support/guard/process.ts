// Several check files may follow each other in one process. Each loads these modules anew.

/** A value that is made once for the process, whichever check file asks first. */
export function perProcess<Value>(name: string, make: () => Value): Value {
  const key = Symbol.for(`course-catalog-lab.${name}`);
  if (!Reflect.has(globalThis, key)) Reflect.set(globalThis, key, make());
  return Reflect.get(globalThis, key);
}

/** What code can leave behind for later code to notice. */
function traces(): string[] {
  return [
    ...Object.keys(globalThis).filter((name) => !name.startsWith('__')),
    ...Object.entries(process.env).map((variable) => variable.join('=')),
    ...process
      .eventNames()
      .filter((name) => name !== 'exit')
      .flatMap((name) => Array(process.listenerCount(name)).fill(String(name))),
    // Sockets take a moment to close, and timers cannot be told from Vitest's own, so both are left out.
    ...process.getActiveResourcesInfo().filter((kind) => /^(ProcessWrap|TCPServerWrap|FSEventWrap)$/.test(kind)),
    process.cwd(),
  ];
}

/** Gives a function that tells whether anything has been left behind since. */
export function watchForTraces(): () => boolean {
  const before = traces();
  return () =>
    traces().some((trace) => {
      const index = before.indexOf(trace);
      if (index >= 0) before.splice(index, 1);
      return index < 0;
    });
}
