import type { Api } from './api.ts';

/** Matches as Express does: in any letter case, and with or without a slash at the end. */
function fits(template: string, segments: string[]): boolean {
  const wanted = template.toLowerCase().split('/');
  return (
    wanted.length === segments.length &&
    wanted.every((part, index) => (part.startsWith('{') ? segments[index] !== '' : part === segments[index]))
  );
}

/** The methods that the route groups declare for a path, such as `['GET', 'HEAD', 'OPTIONS']`. None if it is unknown. */
export function allowedMethods(api: Api, path: string): string[] {
  const segments = path.toLowerCase().replace(/\/$/, '').split('/');
  const methods = Object.entries(api.spec.paths ?? {})
    .filter(([template]) => fits(template, segments))
    .flatMap(([, item]) => Object.keys(item).map((method) => method.toUpperCase()));
  if (methods.length === 0) return [];

  // Express answers these two by itself.
  return [...new Set([...methods, ...(methods.includes('GET') ? ['HEAD'] : []), 'OPTIONS'])];
}
