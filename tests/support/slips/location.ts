// Why a Location header does not lead to the new resource.

/** `wanted` is the resource's path, and `postedTo` is the address of the request that made it. */
export function whyAstray(location: string, wanted: string, postedTo: string): string {
  const id = wanted.slice(wanted.lastIndexOf('/') + 1);
  const prefix = wanted.slice(0, -id.length - 1);
  const path = location.replace(/^https?:\/\/[^/]+/, '');

  if (path.includes('${'))
    return 'Location contains `${`, so its text is in plain quotes. A value is filled in only between backticks.';
  if (/\{[\w.]+\}/.test(path))
    return 'Location has a name in braces. Between backticks, a value is filled in only with a `$` before the braces.';
  if (path.includes('/:'))
    return "Location has a route's parameter in it, such as `:id`. That is a pattern: put the real id in its place.";
  if (path.includes('[object Promise]')) return 'A promise was written into Location, so an `await` is missing.';
  if (path.includes('[object Object]')) return 'A whole object was written into Location, where a text belongs.';
  if (path.includes('undefined'))
    return 'A value that was written into Location is `undefined`. The new id is in what the repository gives back.';
  if (!path.includes(id)) return 'Location does not contain the id that the repository gave to what it stored.';
  if (`/${path}` === wanted)
    return 'Location has no slash at its start, so a client reads it as relative to the address that it posted to.';
  if (/^[\w.-]+:\d+\//.test(path))
    return 'Location names a host, with no `http://` before it. The path alone is enough.';
  if (path === prefix + id) return 'Location has no slash before the id.';
  if (postedTo !== prefix && path === `${postedTo}/${id}`)
    return `Location is built from the address as the client sent it, which was ${postedTo} this time.`;
  if (wanted.endsWith(path.replace(/^\/+/, '/')))
    return `Location lacks the start of the path. A group does not add its prefix to a header, so write all of ${prefix}.`;

  const [given, parts] = [path.split('/'), wanted.split('/')];
  const [lacking, extra] = [parts.find((part) => !given.includes(part)), given.find((part) => !parts.includes(part))];
  if (!lacking) return `Location is ${path}.`;
  return extra ? `Location has \`${extra}\` where \`${lacking}\` belongs.` : `Location lacks the part \`${lacking}\`.`;
}
