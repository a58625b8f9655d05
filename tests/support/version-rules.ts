// What steps 7 to 13 have built, as rules that hold in every version, however a request chooses it.
import { expect } from 'vitest';
import { type Catalog, namesIn } from './catalog.ts';
import type { Response } from './client.ts';
import { aCourse } from './data.ts';
import { isRecord } from './failure.ts';
import {
  allReads,
  allRoutes,
  allWrites,
  type Call,
  everyStatus,
  get,
  jsonWrites,
  onMissingCourse,
  routes,
  V1,
  V2,
  type Way,
  withBadBodies,
} from './grid.ts';
import { anonymous, asRole, forger } from './tokens.ts';
import { itemsOf, linksIn, pathOf, versionOf } from './version-list.ts';

/** `same` is the advice for an answer that is not what it was before there were versions. */
type Rule = (catalog: Catalog, way: Way, same: string) => Promise<void>;

/** The addresses that an answer leads to, in Location and in the `_links` of its courses. */
function addressesIn(response: Response): string[] {
  const hrefs = [response.body, ...itemsOf(response)]
    .flatMap((course) => (isRecord(course) && isRecord(course._links) ? Object.values(course._links) : []))
    .map((link) => String(isRecord(link) && link.href));
  return [...hrefs, response.headers.location ?? []].flat().map(pathOf);
}

const endpoints: Rule = async (catalog, { version }, same) => {
  const home = `${version === 1 ? V1 : V2}/`;
  const linked: Call[] = [
    routes.list,
    routes.read,
    routes.create,
    routes.patch,
    routes.addLesson,
    routes.publish,
    routes.archive,
  ];
  const shared = `Version ${version} must work on the repositories that \`createApp\` was given.`;

  for (const call of allRoutes) {
    const before = await catalog.contents();
    const response = await catalog.expect(call, same);

    if (call.method !== 'GET')
      expect((await catalog.contents()) !== before, `This write changed nothing. ${shared}`).toBe(true);
    expect(response.text, 'A course must be mapped with `toCourseResponse` before it is sent.').not.toContain(
      'internalNotes',
    );
    const addresses = addressesIn(response);
    if (linked.includes(call)) expect(addresses.length, `This answer has lost its links. ${same}`).toBeGreaterThan(0);
    for (const address of addresses) {
      const advice = `${address} leads out of version ${version}. Every address must start with the prefix of its group.`;
      expect(address.startsWith(home), advice).toBe(true);
    }
  }

  const { lessons, syllabi } = catalog.stores;
  const { id } = catalog.stock.draft;
  expect(await lessons.list(id), `Deleting a course must remove its lessons. ${same}`).toEqual([]);
  expect(await syllabi?.find(id), `Deleting a course must remove its syllabus. ${same}`).toBeUndefined();
};

const security: Rule = async (catalog, { version }, same) => {
  const open = `In version ${version}, every write needs a valid token.`;
  const anyRole = `In version ${version}, every write needs a role that may do it.`;
  const malformed = { ...routes.create, body: () => '{' };

  for (const call of [...allWrites, malformed]) {
    await catalog.expectRefusal(call, 401, call === malformed ? same : open, anonymous);
    await catalog.expectRefusal(call, 403, call === malformed ? same : anyRole, asRole('reader'));
  }
  await catalog.expectRefusal(routes.create, 401, open, forger);
  await catalog.expectRefusal(routes.remove, 403, anyRole, asRole('editor'));

  for (const call of allReads) await catalog.expect(call, `Reads need no token. ${same}`, anonymous);
  for (const call of allWrites.filter((each) => each !== routes.remove))
    await catalog.expect(call, `An editor may do this. ${same}`, asRole('editor'));
};

const refusals: Rule = async (catalog, _way, same) => {
  const calls: Call[] = [
    ...jsonWrites.flatMap(withBadBodies),
    { ...routes.upload, status: 415, body: () => 'This is no PDF.' },
    { ...routes.upload, status: 415, headers: { 'content-type': 'text/plain' } },
    { ...routes.upload, status: 413, body: () => '%PDF-'.padEnd(2 ** 20 + 1) },
    ...allRoutes.filter(({ path }) => path !== V1).map(onMissingCourse),
    ...everyStatus.filter(({ status }) => status >= 400),
  ];
  for (const call of new Set(calls)) await catalog.expectRefusal(call, call.status, same);

  const retry = async (call: Call) =>
    (await catalog.expect({ ...call, status: 503, fault: 'outage' }, same)).headers['retry-after'];
  expect(await retry(routes.list), `This 503 needs Retry-After. ${same}`).toBeDefined();
  expect(await retry(routes.create), `This 503 must have no Retry-After. ${same}`).toBeUndefined();
  await catalog.expect(routes.patch, same, { 'content-type': 'application/merge-patch+json' });
};

const preconditions: Rule = async (catalog, _way, same) => {
  const etagOf = async (call: Call) => {
    const { etag = '' } = (await catalog.expect(call, same)).headers;
    expect(etag, `This answer must have the course's strong ETag. ${same}`).toMatch(/^"/);
    return etag;
  };
  const stale = await etagOf(routes.read);
  await catalog.expect({ ...routes.read, status: 304 }, same, { 'if-none-match': stale });
  await etagOf(routes.patch);

  for (const call of [routes.replace, routes.patch, routes.remove]) {
    await catalog.expectRefusal(call, 412, `This If-Match is stale. ${same}`, { 'if-match': stale });
    await catalog.expect(call, `This If-Match is current. ${same}`, { 'if-match': await etagOf(routes.read) });
  }
};

const formats: Rule = async (catalog, _way, same) => {
  const { draft } = catalog.stock;
  expect(await catalog.send(routes.read)).toShowCourse(draft);
  for (const accept of ['text/html', 'text/plain']) {
    const { headers, text } = await catalog.expect(routes.read, same, { accept });

    expect(headers['content-type'], `This client asked for ${accept}. ${same}`).toContain(accept);
    expect(namesIn(headers.vary), `Vary must name Accept. ${same}`).toContain('accept');
    expect(text.includes(draft.title), `The title is escaped in the page, and only there. ${same}`).toBe(
      accept === 'text/plain',
    );
  }
  await catalog.expect({ ...routes.read, status: 406 }, same, { accept: 'image/png' });

  const { text, headers } = await catalog.expect({ ...routes.syllabus, status: 206 }, same, { range: 'bytes=1-3' });
  expect(text, `These are not the bytes that were asked for. ${same}`).toBe('PDF');
  expect(headers['content-disposition'] ?? '', `The syllabus is an attachment. ${same}`).toMatch(/^attachment/);
};

const list: Rule = async (catalog, { version }, same) => {
  const { draft: zebras, published: apples } = catalog.stock;
  const mice = await catalog.stores.courses.add(
    aCourse({ title: 'Mice', level: 'advanced' as const, durationMinutes: 50 }),
  );
  const expectList = async (call: Call, courses: { title: string }[], advice: string) => {
    const response = await catalog.expect(call, same);
    const shape = version === 1 ? 'an array, with nothing around it' : 'an object with `items`';
    expect(versionOf(response), `The list of version ${version} is ${shape}. ${advice}`).toBe(version);
    const titles = itemsOf(response).map(({ title }) => title);
    expect(titles, `The list does not hold the right courses. ${advice}`).toEqual(courses.map(({ title }) => title));
    return response;
  };

  const queries = {
    '': [zebras, apples, mice],
    '?search=ZEBRAS': [zebras],
    '?level=advanced': [apples, mice],
    '?maxDuration=50': [zebras, mice],
    '?sort=-title': [zebras, mice, apples],
  };
  for (const [query, courses] of Object.entries(queries)) await expectList(get(V1 + query), courses, same);

  const page = await expectList(get(`${V1}?level=advanced&pageSize=1`), [apples], same);
  expect(page.headers['x-total-count'], `The paging headers stay, X-Total-Count among them. ${same}`).toBe('2');
  const { next = '', ...others } = linksIn(page);
  expect([next && 'next', ...Object.keys(others)], `The paging headers stay, Link among them. ${same}`).toEqual(
    expect.arrayContaining(['first', 'next', 'last']),
  );
  await expectList(
    { ...get(next), isLiteral: true },
    [mice],
    'This is the link `next`, which must keep the version and the query.',
  );
};

/** Each name follows that of a way, as in "version 2 checks the token and the role". */
export const versionRules: Record<string, Rule> = {
  'has every endpoint, on the same data, and its links stay in that version': endpoints,
  'checks the token and the role of every write': security,
  'refuses every bad request, and changes nothing': refusals,
  'has ETags, and honours If-Match': preconditions,
  'has the page, the text and ranges of the syllabus': formats,
  'filters, sorts and pages its list': list,
};
