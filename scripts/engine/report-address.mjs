// Loaded into a service that the lab starts. Only the service itself can tell for sure which port is its own.
import { subscribe } from 'node:diagnostics_channel';

subscribe('tracing:net.server.listen:asyncEnd', (message) => {
  if (process.connected) process.send?.({ listening: Object(message).server.address() });
});
