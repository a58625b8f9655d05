import { Catalog } from '../support/catalog.ts';
import { jsonWrites, onMissingCourse, reads, routes, tooLarge, withBadBodies, writes } from '../support/grid.ts';
import { aCourse, alreadyTrue, describe, expect, hex, test } from '../support/index.ts';
import { anonymous, asRole, forger } from '../support/tokens.ts';

const NOT_401 = {
  401: 'The token is valid, so signing in again would not help. A role that may not do this gets a 403.',
};
const EARLY = 'The body of this request is bad, but a caller who may not write must be refused before it is looked at.';

describe('12.2 Decide by role', () => {
  test('an editor can write, and an admin can also delete', alreadyTrue, async () => {
    for (const role of ['editor', 'admin']) {
      const catalog = await Catalog.open();
      const slips = {
        403: `An ${role} may do this.`,
      };

      for (const call of writes.filter((each) => role === 'admin' || each !== routes.remove))
        expect(await catalog.send(call, asRole(role))).toHaveStatus(call.status, slips);
    }
  });

  test('reads stay open to every caller', alreadyTrue, async () => {
    const catalog = await Catalog.open();
    const slips = { 403: 'GET, HEAD and OPTIONS need no role.' };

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
      const advice = `This token's role is ${JSON.stringify(role) ?? 'missing'}. Only exactly "editor" and "admin" may write, and only "admin" may delete.`;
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
      await catalog.expectRefusal(call, 401, EARLY, anonymous, not403);
      await catalog.expectRefusal(call, 403, EARLY, asRole('reader'), NOT_401);
    }
    await catalog.expectRefusal(routes.create, 401, not403[403], forger);
    await catalog.expectRefusal({ ...routes.remove, body: () => '{' }, 403, EARLY, asRole('editor'));
    await catalog.expect(
      { method: 'POST', path: '/nowhere', body: () => '{', status: 404 },
      "No route has this address, so its body must not be parsed. The JSON middleware belongs in the courses' group alone.",
      anonymous,
    );
  });

  test('behind the filters, a body is checked as it was', alreadyTrue, async () => {
    const catalog = await Catalog.open();
    const advice =
      'This must be answered as it was before the JSON middleware moved, with all its options and its 415.';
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
