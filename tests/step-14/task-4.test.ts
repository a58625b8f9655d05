import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../../scripts/files/text.ts';
import { findPackage } from '../../scripts/system/packages.ts';
import { aRelease, buildsWithout, importedPackages } from '../support/build.ts';
import { CheckFailure, lines } from '../support/failure.ts';
import { aCourse, alreadyTrue, describe, expect, hex, load, test } from '../support/index.ts';
import { expectDiscreetLog } from '../support/secrecy.ts';
import { aFolder, Server } from '../support/server.ts';
import { inWorkspace, settings } from '../support/settings.ts';
import { describeRefusal } from '../support/slips/settings.ts';
import { describeThrown } from '../support/thrown.ts';
import { anonymous, jwt } from '../support/tokens.ts';
import { ownFiles, trySettings } from '../support/trial-settings.ts';

const SECRETS = ['jwt.secret', 'admin.apiKey'];
const manifest = () => JSON.parse(readText(inWorkspace('package.json')));

/** Each way to be in production, after the words that a message uses for it. */
const PRODUCTIONS = {
  'With no NODE_ENV': {},
  'With NODE_ENV=production': { env: { NODE_ENV: 'production' } },
  'With NODE_ENV=staging': { env: { NODE_ENV: 'staging' } },
  'With NODE_ENV=test': { env: { NODE_ENV: 'test' } },
  'With --environment production': { env: { NODE_ENV: 'development' }, args: ['--environment', 'production'] },
};

/** A folder whose settings.json has this one setting. */
function aFolderWith(name, value) {
  const [folder, [section, key]] = [aFolder(), name.split('.')];
  writeFileSync(join(folder, 'settings.json'), JSON.stringify({ [section]: { [key]: value } }));
  return folder;
}

describe('14.4 Ship it', () => {
  test('the compiled service runs on plain Node, in production, with only its dependencies', async () => {
    const release = await aRelease();
    const [, flags, args] = /^node (.*?)\S*dist\/server(?:\.js)?(?!\.)["']?(.*)$/.exec(manifest().scripts.start) ?? [];
    const isPlain = flags !== undefined && !/tsx|ts-node/.test(flags);
    expect(
      isPlain,
      'The script `start` must run dist/server.js with plain `node`: a server has none of your tools.',
    ).toBe(true);
    const compiled = readdirSync(join(release.home, 'dist'), { recursive: true });
    expect(
      compiled.filter((path) => /^tests\b/.test(path)),
      'The build must not compile the tests.',
    ).toEqual([]);
    const advice = 'It ran from dist/, with only the packages under `dependencies` in package.json.';

    const env = { CATALOG__SHUTDOWN__DRAINSECONDS: '0' };
    const server = await Server.start({ ...release, env, args: args.split(' ').filter(Boolean) }, advice);

    expect(await server.api.post('/dev/token', { role: 'admin' })).toHaveStatus(404, {
      200: 'Production must have no token endpoint, and the script `start` must not choose development.',
    });
    expect(await server.api.post('/api/v2/courses', aCourse(), anonymous)).toBeProblem(401);
    expect(await server.api.post('/api/v2/courses', aCourse())).toHaveStatus(201);
    expect((await server.api.get('/api/v2/courses')).body.totalCount, 'Production has no samples.').toBe(1);
    await expectDiscreetLog(server, [['the secret', jwt.secret]]);
    server.signal('SIGTERM');
    expect(
      await server.ended('After SIGTERM, the process did not end.'),
      'A clean shutdown ends with exit code 0.',
    ).toBe(0);
  });

  test('the build goes by tsconfig.build.json', async () => {
    expect(manifest().scripts?.build, 'package.json has no script `build` yet.').toBeDefined();

    const advice = '`npm run build` succeeds without tsconfig.build.json. Give that file to `tsc --project`.';
    expect(await buildsWithout('tsconfig.build.json'), advice).toBe(false);
  });

  test('package.json lists every package that src imports, and their types', async () => {
    const { scripts, dependencies = {}, devDependencies = {} } = manifest();
    expect(scripts?.build, 'package.json has no script `build` yet.').toBeDefined();

    for (const name of await importedPackages()) {
      expect(name in dependencies, `src/ imports ${name}, so it must be in the \`dependencies\` of package.json.`).toBe(
        true,
      );
      const types = `@types/${name}`;
      if (!findPackage(types, settings.workspace)) continue;
      const advice = `Outside the lab, the build fails without ${types}. Add it to the \`devDependencies\` of package.json.`;
      expect(types in devDependencies || types in dependencies, advice).toBe(true);
    }
  });

  for (const name of SECRETS) {
    test(`production refuses a development value for ${name}`, async () => {
      const StartUpError = await load('src/errors/start-up.ts', 'StartUpError');
      const [other] = SECRETS.filter((each) => each !== name);
      const [rest, real] = [hex(24), hex(32)];
      const secret = `development-only-${rest}`;
      const expectRefused = async (when, value, sources) => {
        const { error } = await trySettings({ [other]: real, [name]: value }, sources);

        const advice = `${when}, which is production, \`loadSettings\` must throw a \`StartUpError\` for any ${name} that starts with development-only.`;
        const instead = error ? describeThrown('It threw', error) : 'It threw nothing.';
        if (!(error instanceof StartUpError)) throw new CheckFailure(lines(advice, instead));
        expect(error.message, 'The message must name the setting.').toContain(name);
        expect(error.message, `The message must not blame ${other}, which is fine.`).not.toContain(other);
        for (const text of [rest, real])
          expect(error.message, 'The message goes to a log, so it must not show the value.').not.toContain(text);
      };

      for (const [when, sources] of Object.entries(PRODUCTIONS)) await expectRefused(when, secret, sources);
      await expectRefused('With no NODE_ENV', `development-only${rest}`);
      await expectRefused('With the value in a flag and no NODE_ENV', real, { args: [`--${name}`, secret] });
      await expectRefused('With the value in a file and no NODE_ENV', undefined, { folder: aFolderWith(name, secret) });
      if (name === 'jwt.secret') {
        const { error } = await trySettings({ [name]: secret });
        expect(error instanceof StartUpError, 'The secret must be refused when there is no `admin.apiKey` too.').toBe(
          true,
        );
      }
    });
  }

  test('production takes real secrets, and needs no admin key', alreadyTrue, async () => {
    for (const value of [hex(32), `${hex(16)}-development-only`, `development-${hex(24)}`]) {
      for (const name of SECRETS) {
        const { error } = await trySettings({ [name]: value });
        if (error)
          throw new CheckFailure(
            lines(
              `${name} is ${value}, which does not start with development-only, so production must take it.`,
              describeRefusal(error),
            ),
          );
      }
    }
  });

  test('development still takes them', alreadyTrue, async () => {
    const byFlag = { env: { NODE_ENV: 'production' }, args: ['--environment', 'development'] };

    for (const sources of [{ env: { NODE_ENV: 'development' } }, byFlag]) {
      const { error } = await trySettings({ 'jwt.secret': undefined }, { ...ownFiles, ...sources });
      if (error)
        throw new CheckFailure(
          lines('In development, the settings must load with their own secrets.', describeRefusal(error)),
        );
    }
  });
});
