// Comparisons whose result is always the same. One counts as a cause only if it is in a file that the request went through, and is about this request.
import { linesOf } from './authorship.ts';
import { type Journey, placeOf } from './journey.ts';
import { framed } from './sentences.ts';

type Idiom = (code: string, journey: Journey, source: string) => string | false | undefined;

const methodInLowerCase: Idiom = (code, { method }) => {
  const written = [...code.matchAll(/\breq\.method\s*[!=]==?\s*['"](\w+)['"]/g)].map(([, name]) => name);
  const name = written.find((each) => each !== method && each?.toUpperCase() === method);
  return name && `\`req.method\` is in capitals, so it is '${method}' and never '${name}'.`;
};

const differsFromOneOrOther: Idiom = (code) =>
  /\breq\.method\s*!==?\s*['"]\w+['"]\s*\|\|\s*req\.method\s*!=/.test(code) &&
  'This condition is always true, since every method differs from one of the two. "Neither of them" takes `&&`.';

const headerInCapitals: Idiom = (code, { note }, source) => {
  const [, written, constant] = /\breq\.headers(?:(?:\[['"]|\.)([\w-]+)(?![\w(-])|\[(\w+)\])/.exec(code) ?? [];
  const name = constant ? new RegExp(`\\bconst ${constant} = ['"]([\\w-]+)['"];`).exec(source)?.[1] : written;
  if (name === name?.toLowerCase()) return undefined;
  const isSent = Object.keys(note.request.headers).some((sent) => sent.toLowerCase() === name?.toLowerCase());
  return (
    isSent &&
    `The names in \`req.headers\` are in lower case, so \`${name}\` is never found there. \`req.get(…)\` takes any letter case.`
  );
};

const IDIOMS = [methodInLowerCase, differsFromOneOrOther, headerInCapitals];

export function hopelessComparison(journey: Journey): string | undefined {
  const files = new Set(
    journey.visits.flatMap((visit) => visit.acts.flatMap((act) => placeOf(act, visit)?.file ?? [])),
  );
  for (const file of files) {
    const source = linesOf(file).join('\n');
    for (const [index, code] of linesOf(file).entries()) {
      if (/^\s*(\/\/|\/?\*)/.test(code)) continue;
      const sentence = IDIOMS.map((idiom) => idiom(code, journey, source)).find(Boolean);
      if (sentence) return framed(sentence, { file, line: index + 1 });
    }
  }
  return undefined;
}
