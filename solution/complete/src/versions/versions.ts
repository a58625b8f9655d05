/** Version 1 keeps the address that it had before there were versions. */
export const versions = [
  { name: '1', prefix: '/api/courses' },
  { name: '2', prefix: '/api/v2/courses' },
] as const;

export type Version = (typeof versions)[number];
