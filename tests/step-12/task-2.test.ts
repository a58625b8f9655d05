import { Catalog } from '../support/catalog.ts';
import { jsonWrites, onMissingCourse, reads, routes, tooLarge, withBadBodies, writes } from '../support/grid.ts';
import { aCourse, alreadyTrue, describe, expect, hex, test } from '../support/index.ts';
import { anonymous, asRole, forger } from '../support/tokens.ts';

const NOT_401 = { 401: 'The token is valid, so signing in again would not help. That is a 403.' };
const ORDER = {
  invalid: 'The body was validated first. Put both security filters before the filters that validate.',
  malformed:
    'The body was parsed first. Move the JSON middleware from the app into the group, behind the security filters.',
  'of another type': 'The type of the body was looked at first. Move the 415 behind the security filters too.',
};

describe('12.2 Decide by role', () => {
  test('an editor can write, and an admin can also delete', alreadyTrue, async () => {
    for (const role of ['editor', 'admin']) {
      const catalog = await Catalog.open();
      const slips = {
        403: `An ${role} may do this.`,
        400: 'The body was not parsed. `jsonBody` must come before the filter that validates.',
      };

      for (const call of writes.filter((each) => role === 'admin' || each !== routes.remove))
        expect(await catalog.send(call, asRole(role))).toHaveStatus(call.status, slips);
    }
  });

  test('reads stay open to every caller', alreadyTrue, async () => {
    const catalog = await Catalog.open();
    const slips = { 403: 'GET, HEAD and OPTIONS need no role.', 500: 'A read has no token, and so no claims.' };

    for (const method of ['GET', 'HEAD', 'OPTIONS'])
      for (const caller of [anonymous, asRole('reader'), asRole(undefined)])
        for (const call of reads) expect(await catalog.send({ ...call, method }, caller)).toHaveStatus('2xx', slips);
  });

  test('an editor cannot delete', async () => {
    const catalog = await Catalog.open();

    for (const path of [
      routes.remove.path,
      `${routes.remove.path}/`,
      '/api/courses/:published',
      '/api/courses/:missing',
    ])
      await catalog.expectRefusal(
        { ...routes.remove, path },
        403,
        'Only an admin may delete.',
        asRole('editor'),
        NOT_401,
      );
  });

  test('any other role, or none, cannot write', async () => {
    const catalog = await Catalog.open();
    const expectForbidden = (call, role) => {
      const advice = `This token's role is ${JSON.stringify(role) ?? 'missing'}. List the roles that may, not those that may not, and compare the whole name.`;
      return catalog.expectRefusal(call, 403, advice, asRole(role), NOT_401);
    };

    for (const role of ['reader', undefined, hex(6)]) for (const call of writes) await expectForbidden(call, role);
    for (const role of ['not-admin', 'editors', 'edit', 'adm', 'Admin', '', null, true, 'constructor'])
      for (const call of [routes.create, routes.remove]) await expectForbidden(call, role);
    await expectForbidden(onMissingCourse(routes.addLesson), 'reader');
  });

  test('401 and 403 come before the body is looked at', async () => {
    const catalog = await Catalog.open();
    const not403 = { 403: 'With no valid token, the answer is 401.' };

    for (const call of jsonWrites.flatMap(withBadBodies)) {
      await catalog.expectRefusal(call, 401, ORDER[call.flaw], anonymous, not403);
      await catalog.expectRefusal(call, 403, ORDER[call.flaw], asRole('reader'), NOT_401);
    }
    await catalog.expectRefusal(routes.create, 401, not403[403], forger);
    await catalog.expectRefusal({ ...routes.remove, body: () => '{' }, 403, ORDER.malformed, asRole('editor'));
    await catalog.expect(
      { method: 'POST', path: '/nowhere', body: () => '{', status: 404 },
      "A stranger made the app parse this body. Leave the JSON middleware only in the courses' group.",
      anonymous,
    );
  });

  test('behind the filters, a body is checked as it was', alreadyTrue, async () => {
    const catalog = await Catalog.open();
    const advice = 'This worked before the JSON middleware moved. Move all of it, with its options and its 415.';
    const latin1 = () => Buffer.from(JSON.stringify(aCourse({ title: 'Café' })), 'latin1');

    for (const call of jsonWrites)
      for (const bad of [...withBadBodies(call), tooLarge(call), { ...call, status: 400, body: latin1 }])
        await catalog.expectRefusal(bad, bad.status, advice);

    const description = hex(8);
    const mergePatch = { 'content-type': 'application/merge-patch+json' };
    const { body } = await catalog.expect({ ...routes.patch, body: () => ({ description }) }, advice, mergePatch);
    expect(body.description, advice).toBe(description);
    await catalog.expect(routes.devToken, '/dev/token must stay open, since it is where a token comes from.');
  });
});
