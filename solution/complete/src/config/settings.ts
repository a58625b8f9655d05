import { z } from 'zod';
import { numeric } from './values.ts';

/** `z.coerce.boolean()` would turn the text "false" into true. */
const onOrOff = z.union([z.boolean(), z.stringbool()], 'Expected true or false');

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
  docs: z.object({
    enabled: onOrOff.optional(),
  }),
  shutdown: z.object({
    drainSeconds: numeric(z.number().min(0).max(3600)).default(5),
    timeoutSeconds: numeric(z.number().min(0).max(3600)).default(30),
  }),
  publishing: z.object({
    intervalSeconds: numeric(z.number().positive().max(86_400)).default(10),
  }),
});
