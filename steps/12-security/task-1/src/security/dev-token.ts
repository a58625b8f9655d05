import express from 'express';
import { SignJWT } from 'jose';
import { z } from 'zod';
import type { Api } from '../http/api.ts';
import { errorsByField } from '../http/field-errors.ts';
import { ok, validationProblem, validationProblemSchema } from '../http/results.ts';
import { ALGORITHM, type JwtSettings, keyOf, roles } from './jwt.ts';

const requestSchema = z.object({ role: z.enum(roles) });

/** Stands in for an identity provider. It gives any role to anyone, so it must never be mounted in production. */
export function mapDevToken(api: Api, jwt: JwtSettings): void {
  api.group('/dev', { tags: ['Development'] }).post(
    '/token',
    {
      summary: 'Get a token for an hour',
      body: requestSchema,
      filters: [express.json()],
      responses: { 200: z.object({ accessToken: z.string() }), 400: validationProblemSchema },
    },
    async (req) => {
      const request = requestSchema.safeParse(req.body ?? {});
      if (!request.success) return validationProblem(errorsByField(request.error));

      const accessToken = await new SignJWT(request.data)
        .setProtectedHeader({ alg: ALGORITHM })
        .setSubject('developer')
        .setIssuer(jwt.issuer)
        .setAudience(jwt.audience)
        .setExpirationTime('1h')
        .sign(keyOf(jwt));
      return ok({ accessToken }, { 'Cache-Control': 'no-store' });
    },
  );
}
