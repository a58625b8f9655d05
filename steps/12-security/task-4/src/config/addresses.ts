// Settings that name another machine. A slip in one would otherwise show only as a request that is treated wrongly.
import { z } from 'zod';

export const proxyAddress = z
  .union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()], 'Expected an IP address, or a range such as 10.0.0.0/8')
  .refine((range) => !range.endsWith('/0'), 'This would trust every client');

export const origin = z
  .string()
  .refine(
    (text) => URL.canParse(text) && new URL(text).origin === text,
    'Expected an origin such as https://app.example, with no path or slash at its end',
  );
