import { z } from 'zod';
import { numeric } from './values.ts';

/** Every setting, by section. */
export const settingsSchema = z.object({
  server: z.object({
    // On the loopback address, nobody else on the network can reach the service.
    host: z.string().min(1).default('127.0.0.1'),
    port: numeric(z.int().min(1).max(65_535)).default(3000),
    // Behind a load balancer, make it longer than the balancer's own, which would otherwise reuse a connection as it closes.
    keepAliveSeconds: numeric(z.int().min(1).max(86_400)).default(5),
  }),
  logging: z.object({
    level: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  }),
});
