import { z } from 'zod';
import { instantSchema } from '../http/instant.ts';
import { jwtSettingsSchema } from '../security/token-keys.ts';
import { origin, proxyAddress } from './addresses.ts';
import { listOf, numeric } from './values.ts';

/** `z.coerce.boolean()` would turn the text "false" into true. */
const onOrOff = z.union([z.boolean(), z.stringbool()], 'Expected true or false');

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
  database: z.object({
    url: z.string().min(1).default('data/catalog.db'),
  }),
  jwt: jwtSettingsSchema,
  admin: z.object({
    apiKey: z.string().min(32).optional(),
  }),
  rateLimit: z.object({
    limit: numeric(z.int().min(1)).default(300),
    windowSeconds: numeric(z.int().min(1).max(86_400)).default(60),
  }),
  proxy: z.object({
    trusted: listOf(proxyAddress).default([]),
  }),
  cors: z.object({
    origins: listOf(origin).default([]),
  }),
  retirement: z
    .object({
      deprecatedAt: instantSchema.optional(),
      sunsetAt: instantSchema.optional(),
    })
    .refine(({ deprecatedAt, sunsetAt }) => !deprecatedAt || !sunsetAt || deprecatedAt <= sunsetAt, {
      path: ['sunsetAt'],
      error: 'Must not be before retirement.deprecatedAt',
    }),
});
