import { z } from 'zod';
import { instantSchema } from '../http/instant.ts';
import { listOf, numeric } from './values.ts';

/** `z.coerce.boolean()` would turn the text "false" into true. */
const onOrOff = z.union([z.boolean(), z.stringbool()], 'Expected true or false');

const proxyAddress = z
  .union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()], 'Expected an IP address, or a range such as 10.0.0.0/8')
  .refine((range) => !range.endsWith('/0'), 'This would trust every client');

const origin = z
  .string()
  .refine(
    (text) => URL.canParse(text) && new URL(text).origin === text,
    'Expected an origin such as https://app.example, with no path or slash at its end',
  );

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
  database: z.object({
    url: z.string().min(1).default('data/catalog.db'),
  }),
  jwt: z.object({
    secret: z.string('Set CATALOG__JWT__SECRET to 32 or more random characters').min(32),
    issuer: z.string().min(1).default('course-catalog'),
    audience: z.string().min(1).default('course-catalog'),
  }),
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
