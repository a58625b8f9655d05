// Loaded into a service that the lab starts, so that the service ends even if the lab is killed outright.
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

if (isMainThread && process.channel) {
  process.on('disconnect', () => process.exit(1));
  // A stand-in for a signal, which Windows cannot send. As with a real one, the process ends unless something listens.
  process.on('message', (message) => {
    const signal = Object(message).raise;
    if (signal && !process.emit(signal, signal)) process.kill(process.pid, 'SIGKILL');
  });
  process.channel.unref();

  // The stack of a syntax error or a mistyped import has only the loader's frames, and buries the message.
  process.on('uncaughtExceptionMonitor', (error) => {
    if (error?.name !== 'TransformError' && Object(error).code !== 'ERR_MODULE_NOT_FOUND') return;
    writeSync(2, `Your code does not load.\n${error.message.replace(/^Transform failed.*\n/, '')}\n`);
    process.exit(1);
  });
}
