// Loaded into a service that the lab starts, so that the service ends even if the lab is killed outright.
import { isMainThread } from 'node:worker_threads';

if (isMainThread && process.channel) {
  process.on('disconnect', () => process.exit(1));
  process.channel.unref();
}
