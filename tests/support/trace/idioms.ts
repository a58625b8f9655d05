// Comparisons that can never hold. One counts as a cause only if it is in a file that the request went through, and is about this request.
import { linesOf } from './authorship.ts';
import { type Journey, placeOf } from './path.ts';
import { framed } from './sentences.ts';

type Idiom = (code: string, journey: Journey) => string | false | undefined;

const methodInLowerCase: Idiom = (code, { method }) => {
  const written = [...code.matchAll(/\breq\.method\s*[!=]==?\s*['"](\w+)['"]/g)].map(([, name]) => name);
  const name = written.find((each) => each !== method && each?.toUpperCase() === method);
  return name && `\`req.method\` is in capitals, so it is '${method}' and never '${name}'.`;
};

const headerInCapitals: Idiom = (code, { note }) => {
  const name = /\breq\.headers(?:\[['"]|\.)([\w-]*[A-Z][\w-]*)(?![\w(-])/.exec(code)?.[1];
  const isSent = Object.keys(note.request.headers).some((sent) => sent.toLowerCase() === name?.toLowerCase());
  return (
    isSent &&
    `The names in \`req.headers\` are in lower case, so \`${name}\` is never found there. \`req.get(…)\` takes any letter case.`
  );
};

export function hopelessComparison(journey: Journey): string | undefined {
  const files = new Set(
    journey.visits.flatMap((visit) => visit.acts.flatMap((act) => placeOf(act, visit)?.file ?? [])),
  );
  for (const file of files) {
    for (const [index, code] of linesOf(file).entries()) {
      if (/^\s*(\/\/|\/?\*)/.test(code)) continue;
      const sentence = methodInLowerCase(code, journey) || headerInCapitals(code, journey);
      if (sentence) return framed(sentence, { file, line: index + 1 });
    }
  }
  return undefined;
}
