import { z } from 'zod';
import { numeric } from './values.ts';

/** Every setting, by section. */
export const settingsSchema = z.object({
  server: z.object({
    // On the loopback address, nobody else on the network can reach the service.
    host: z.string().min(1).default('127.0.0.1'),
    port: numeric(z.int().min(1).max(65_535)).default(3000),
  }),
  logging: z.object({
    level: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  }),
});
