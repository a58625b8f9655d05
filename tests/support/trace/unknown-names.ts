// Errors that say only that a name is unknown, to JavaScript or to the database.
import type { Place } from '../../../scripts/files/code-frame.ts';
import { codeIn } from '../../../scripts/workspace/fingerprint.ts';
import { settings } from '../settings.ts';
import { linesOf, quotedAt } from './authorship.ts';

const MIGRATIONS = 'src/database/migrations/';

function placesWith(name: string): Place[] {
  const whole = new RegExp(`\\b${name}\\b`);
  return [...codeIn(settings.workspace)]
    .filter(([file]) => file.startsWith('src/'))
    .flatMap(([file]) => linesOf(file).flatMap((code, index) => (whole.test(code) ? { file, line: index + 1 } : [])));
}

function aboutColumn(name: string): string {
  const places = placesWith(name);
  const migration = places.find(({ file }) => file.startsWith(MIGRATIONS))?.file;
  const [only, other] = places;
  if (!migration)
    return `No migration has this name.${only && !other ? ` It is written only at ${quotedAt(only)}` : ''}`;
  const isListed = linesOf(`${MIGRATIONS}index.ts`).join().includes(migration.slice(MIGRATIONS.length, -3));
  return isListed
    ? 'No migration has made it by the time that this statement runs.'
    : `No migration that ran has made it. It is in ${migration}, which ${MIGRATIONS}index.ts does not list.`;
}

/** `origin` is where the error was thrown. */
export function aboutName(message: string, origin: Place | undefined): string | undefined {
  const column = /(?:no column named|no such (?:column|table):) "?(?:\w+\.)?(\w+)/.exec(message)?.[1];
  if (column) return aboutColumn(column);
  const name = /^(\w+) is not defined$/.exec(message)?.[1];
  if (!name) return undefined;
  const asType = new RegExp(`import type [^;]*\\b${name}\\b[^;]* from|[{,]\\s*type ${name}\\b`);
  return origin && asType.test(linesOf(origin.file).join('\n'))
    ? `\`${name}\` is imported with \`type\`, so it does not exist when the code runs.`
    : 'Nothing declares or imports this name at that place.';
}
