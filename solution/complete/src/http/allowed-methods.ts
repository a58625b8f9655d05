import type { Api } from './api.ts';

/** Every request asks, so each of the document's paths is turned into a pattern only once. */
const patterns = new Map<string, RegExp>();

/** Matches as Express does: in any letter case, and with or without a slash at the end. */
function patternFor(template: string): RegExp {
  const known = patterns.get(template);
  if (known) return known;
  const literals = template.split(/\{\w+\}/).map((text) => text.replace(/[^\w/]/g, '\\$&'));
  const pattern = new RegExp(`^${literals.join('[^/]+')}/?$`, 'i');
  patterns.set(template, pattern);
  return pattern;
}

/** The methods that the route groups declare for a path, such as `['GET', 'HEAD', 'OPTIONS']`. None if it is unknown. */
export function allowedMethods(api: Api, path: string): string[] {
  const paths = api.spec.paths ?? {};
  const methods: string[] = [];
  for (const template in paths) {
    if (patternFor(template).test(path))
      methods.push(...Object.keys(paths[template] ?? {}).map((name) => name.toUpperCase()));
  }
  if (methods.length === 0) return [];

  // Express answers these two by itself.
  return [...new Set([...methods, ...(methods.includes('GET') ? ['HEAD'] : []), 'OPTIONS'])];
}
