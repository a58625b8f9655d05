// Why an operation is missing from the learner's OpenAPI document, judged by the operations that are there.

const PREFIX = '/api/courses';

export const NOTHING_LISTED =
  'It lists no endpoint at all. It shows those that are declared in a group of the `api` that `docsRouter` was given.';

const withoutNames = (operation: string) => operation.replace(/\{\w+\}/g, '{}');

/** Each tells whether a listed operation is the wanted one, apart from this slip. */
const NEAR_MISSES: [isMeant: (listed: string, wanted: string) => boolean, slip: string][] = [
  [
    (listed, wanted) => listed.replace(PREFIX, '') === wanted && listed.includes(PREFIX + PREFIX),
    `The prefix is written twice: inside a group, a path starts after ${PREFIX}.`,
  ],
  [(listed, wanted) => listed.replace(' ', ' /') === wanted, "The group's prefix has no slash at its start."],
  [
    (listed, wanted) => listed.replace(/\/+/g, '/').replace(/\/$/, '') === wanted,
    "That has a slash too many. A group's prefix ends without one, and each path in the group starts with one.",
  ],
  [
    (listed, wanted) => listed.replaceAll('/', '') === wanted.replaceAll('/', ''),
    'A slash is missing there. Each path in a group starts with one.',
  ],
  [
    (listed, wanted) => withoutNames(listed) === withoutNames(wanted),
    'The document shows the name of a path parameter, so the name must be the one in the task.',
  ],
  [(listed, wanted) => listed === wanted.replace(/[{}]/g, ''), 'In a path, a parameter needs a colon before its name.'],
  [(listed, wanted) => listed === wanted.replace('/api', ''), 'That lacks the /api at its start.'],
  [
    (listed, wanted) => listed.replace('/courses/courses', '/courses') === wanted,
    `That has /courses twice: inside a group, a path starts after ${PREFIX}.`,
  ],
];

/** Operations are written as `GET /api/courses/{id}`. */
export function whyUnlisted(wanted: string, listed: string[]): string | undefined {
  for (const [isMeant, slip] of NEAR_MISSES) {
    const meant = listed.find((each) => isMeant(each, wanted));
    if (meant) return `It has ${meant} instead. ${slip}`;
  }
  return undefined;
}
