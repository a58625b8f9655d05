// Where the learner's settings files are. A missing one counts as empty, so the service itself never complains.
import { codeIn } from '../../scripts/workspace/fingerprint.ts';
import { CheckFailure, lines } from './failure.ts';
import { settings } from './settings.ts';

const REQUIRED = ['config/settings.json', 'config/settings.development.json'];

/** The places where a settings file lands by mistake. One elsewhere, such as among a test's data, may be meant. */
const LOOKS_LIKE_ONE = /^(src\/)?(configs?\/)?settings(\.[\w-]+)?\.json$/i;

/** The name of an environment is the learner's choice, apart from the two that the lab uses. */
function rightPathOf(path: string): string {
  const [, name = ''] = /settings(\.[\w-]+)?\.json$/i.exec(path) ?? [];
  return `config/settings${/^\.(development|production)$/i.test(name) ? name.toLowerCase() : name}.json`;
}

/** Compares the names that the folders list, since Windows and macOS would open a file under any letter case. */
export function expectSettingsFilesInPlace(): void {
  const found = [...codeIn(settings.workspace)].map(([path]) => path).filter((path) => LOOKS_LIKE_ONE.test(path));

  const stray = found.find((path) => path !== rightPathOf(path));
  if (stray) {
    const right = rightPathOf(stray);
    const fault =
      stray.toLowerCase() === right.toLowerCase()
        ? 'is in the wrong letter case, so a server with Linux would not find it'
        : 'is in the wrong folder, so the service never reads it';
    const fix = `Its settings belong in ${right}, in the folder beside src/. Keep only that file.`;
    throw new CheckFailure(lines(`${stray} ${fault}.`, fix));
  }

  const missing = REQUIRED.find((path) => !found.includes(path));
  if (missing) {
    throw new CheckFailure(
      `${missing} is missing, so the service would start without its settings. Put it back, in the folder beside src/.`,
    );
  }
}
