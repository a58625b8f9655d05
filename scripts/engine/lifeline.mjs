// Loaded into a service that the lab starts, so that the service ends even if the lab is killed outright.
import { isMainThread } from 'node:worker_threads';

if (isMainThread && process.channel) {
  process.on('disconnect', () => process.exit(1));
  // A stand-in for a signal, which Windows cannot send. As with a real one, the process ends unless something listens.
  process.on('message', (message) => {
    const signal = Object(message).raise;
    if (signal && !process.emit(signal, signal)) process.kill(process.pid, 'SIGKILL');
  });
  process.channel.unref();
}
