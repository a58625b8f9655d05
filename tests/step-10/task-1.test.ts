import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../../scripts/files/text.ts';
import { freePort } from '../../scripts/system/ports.ts';
import {
  expectSetting,
  ownFilesIn,
  refusalOf,
  settingFrom,
  settingsFrom,
  waysToSet,
} from '../support/configuration.ts';
import { alreadyTrue, between, describe, eventually, expect, hex, load, test } from '../support/index.ts';
import { aHome, Server } from '../support/server.ts';
import { inWorkspace } from '../support/settings.ts';
import { expectSettingsFilesInPlace } from '../support/settings-files.ts';
import { expectAppToRunIn, spy } from '../support/spy.ts';

const aPort = (thousands) => thousands * 1000 + between(0, 999);

/** A folder to start the service in, where one settings file has this text. */
function aHomeWith(file, text) {
  expectSettingsFilesInPlace();
  const home = aHome();
  writeFileSync(join(home, 'config', file), text);
  return home;
}

describe('10.1 Layer the configuration', () => {
  test('each layer overrides the ones before it', async () => {
    const ports = [2, 3, 4, 5, 6].map(aPort);
    const files = { 'settings.json': { server: { port: ports[0] } } };
    const both = { ...files, 'settings.development.json': { server: { port: ports[1] } } };
    const [PORT, CATALOG__SERVER__PORT] = [String(ports[2]), String(ports[3])];
    const env = { PORT, CATALOG__SERVER__PORT };
    const layers = [
      [0, { files }, 'The first layer is settings.json in `folder`.'],
      [1, { files: both }, "The environment's file overrides settings.json."],
      [2, { files: both, env: { PORT } }, 'The variable PORT overrides the files.'],
      [3, { files: both, env }, 'CATALOG__SERVER__PORT overrides PORT and the files.'],
      [3, { env: { CATALOG__SERVER__PORT, PORT } }, 'CATALOG__SERVER__PORT overrides PORT, whichever comes first.'],
      [4, { files: both, env, args: ['--server.port', String(ports[4])] }, 'A flag overrides everything else.'],
    ];

    for (const [index, sources, rule] of layers) await expectSetting('server.port', sources, ports[index], rule);
  });

  test('a layer overrides single settings, and leaves the rest', async () => {
    const [host, port] = [`host-${hex(6)}`, aPort(2)];
    const base = { 'settings.json': { server: { host }, logging: { level: 'warn' } } };
    const ways = [...waysToSet('server.port', port).slice(1), ['PORT', { env: { PORT: String(port) } }]];

    for (const [way, sources] of ways) {
      const all = { ...sources, files: { ...base, ...sources.files } };
      const rule = `Here ${way} gives only the port. A setting that a later layer does not give keeps its value.`;
      for (const [name, value] of Object.entries({ 'server.port': port, 'server.host': host, 'logging.level': 'warn' }))
        await expectSetting(name, all, value, rule);
    }
  });

  test('every layer can give every setting', async () => {
    const known = await load('src/config/parse.ts', 'settingNames');
    const values = { 'server.host': `Host-${hex(6)}`, 'server.keepAliveSeconds': 61, 'logging.level': 'error' };

    for (const [name, value] of Object.entries(values).filter(([name]) => known.includes(name))) {
      for (const [way, sources] of waysToSet(name, value))
        await expectSetting(name, sources, value, `\`${name}\` must have the value from ${way}.`);
    }
  });

  test('NODE_ENV chooses the file, and the environment', async () => {
    const port = aPort(2);
    const others = { logging: { level: 'error' } };

    for (const name of ['development', 'production', 'test', 'development-2', `stage${hex(4)}`]) {
      const files = { 'settings.development.json': others, 'settings.production.json': others };
      files[`settings.${name}.json`] = { server: { port } };
      const sources = { files, env: { NODE_ENV: name } };

      const second = `With NODE_ENV=${name} in \`env\`, the second file is settings.${name}.json.`;
      await expectSetting('server.port', sources, port, second);
      const { logging, environment } = await settingsFrom(sources);
      expect(logging.level, `With NODE_ENV=${name}, no other environment's file counts.`).not.toBe('error');
      const advice = `NODE_ENV is ${name}. \`environment\` is development for that name, and production for any other.`;
      expect(environment, advice).toBe(name === 'development' ? name : 'production');
    }
  });

  test('with no NODE_ENV, or an empty one, the name is the default', async () => {
    // Task 10.2 changes the default, and is known by its flag.
    const flagged = { env: { NODE_ENV: 'production' }, args: ['--environment', 'development'] };
    const name = (await settingFrom('environment', flagged)) === 'development' ? 'production' : 'development';
    const files = { [`settings.${name}.json`]: { logging: { level: 'error' } } };

    for (const NODE_ENV of [undefined, '']) {
      const rule = `NODE_ENV is ${NODE_ENV === '' ? 'empty, which does not count' : 'missing'}, so the name is development. With the flag of task 10.2, it becomes production.`;
      await expectSetting('logging.level', { files, env: { NODE_ENV } }, 'error', rule);
      await expectSetting('environment', { files, env: { NODE_ENV } }, name, rule);
    }
  });

  test('a variable works in any letter case, and only with a value and its exact name', async () => {
    const [port, other] = [aPort(2), aPort(3)];
    const files = { 'settings.json': { server: { port } } };

    for (const variable of ['catalog__server__port', 'Catalog__Server__Port']) {
      const env = { [variable]: String(other), CATALOG_OTHER: 'x' };
      await expectSetting(
        'server.port',
        { env },
        other,
        `A variable works in any letter case, so ${variable} must too.`,
      );
    }
    for (const variable of ['PORT', 'CATALOG__SERVER__PORT', 'CATALOG__LOGGING__LEVEL']) {
      const rule = `${variable} is empty, and an empty variable does not count.`;
      await expectSetting('server.port', { files, env: { [variable]: '' } }, port, rule);
    }
    const behindEmpty = { env: { PORT: String(other), CATALOG__SERVER__PORT: '' } };
    await expectSetting('server.port', behindEmpty, other, 'CATALOG__SERVER__PORT is empty, so PORT counts.');
    for (const variable of ['CATALOG', 'SERVER__PORT', 'BILLING__SERVER__PORT', 'MY_CATALOG__SERVER__PORT']) {
      const rule = `${variable} belongs to another program, and must not count. Yours start with CATALOG__.`;
      await expectSetting('server.port', { files, env: { [variable]: String(other) } }, port, rule);
    }
  });

  test('docs.enabled is an optional boolean, and false means false in every layer', async () => {
    for (const enabled of [false, true]) {
      const below = { 'settings.json': { docs: { enabled: !enabled } } };
      for (const [way, sources] of waysToSet('docs.enabled', enabled)) {
        const rule = `\`docs.enabled\` must be ${enabled} if ${way} says so. A file gives a boolean, and the other layers give text.`;
        await expectSetting('docs.enabled', { ...sources, files: { ...below, ...sources.files } }, enabled, rule);
      }
    }

    await expectSetting('docs.enabled', {}, undefined, '`docs.enabled` is optional, and has no default.');
    const refusal = await refusalOf({ env: { CATALOG__DOCS__ENABLED: 'perhaps' } });
    expect(refusal, '`docs.enabled` is a boolean, so the text "perhaps" must be refused.').toBeDefined();
  });

  test('a file loads however it was saved, and a broken one is named with the place', async () => {
    const port = aPort(2);
    const text = `\uFEFF{\r\n  "server": { "port": ${port} }\r\n}\r\n`;
    const broken = Buffer.from('{\n  "server": {\n    "port" 80\n  }\n}');

    for (const file of ['settings.json', 'settings.development.json']) {
      for (const encoding of ['utf8', 'utf16le']) {
        const rule = `This ${file} has a byte-order mark and is in ${encoding}, as Windows editors save it. \`readSettingsFile\` can read that.`;
        await expectSetting('server.port', { files: { [file]: Buffer.from(text, encoding) } }, port, rule);
      }
      const refusal = String((await refusalOf({ files: { [file]: broken } })) ?? 'no error');
      expect(
        refusal,
        `A broken ${file} must stop start-up, with the error of \`readSettingsFile\`, which names that file and the line. \`loadSettings\` threw ${refusal}.`,
      ).toContain(`${file}:3`);
    }
  });

  test('the settings files are in config/', alreadyTrue, expectSettingsFilesInPlace);

  test('the service starts with its settings', async () => {
    for (const name of ['development', 'production'])
      await expectSetting(
        'environment',
        ownFilesIn(name),
        name,
        `The files in config/ must load with NODE_ENV=${name}.`,
      );
    const home = aHomeWith('settings.development.json', '{ "logging": { "level": "silent" } }');
    const [port, PORT] = [await freePort(), String(await freePort())];
    const [development, staging, misplaced, broken] = await Promise.all([
      Server.launch({
        home,
        port,
        preload: spy,
        env: { NODE_ENV: 'development', PORT },
        args: [`--server.port=${port}`],
      }),
      Server.launch({ preload: spy, env: { NODE_ENV: 'staging', CATALOG__LOGGING__LEVEL: 'warn' } }),
      // This address is kept for documentation, so no machine has it.
      Server.launch({ args: ['--server.host=192.0.2.1'] }),
      Server.launch({ home: aHomeWith('settings.json', 'broken') }),
    ]);

    // The error spells the path as the code does, also on a system that ignores letter case.
    const folder = "src/server.ts must load the settings from the folder 'config', spelled exactly so.";
    await staging.listening('It was started with its port in the variable PORT.');
    await broken.refused(`config/settings.json was broken, and the service started all the same. ${folder}`);
    const named = broken.explain('config/settings.json was broken, and the error does not name that file.', folder);
    expect(broken.output(), named).toMatch(/\bconfig[\\/]settings\.json:1/);

    await development.listening(
      'It was started in development, with its port in the flag --server.port. The flags are `process.argv.slice(2)`.',
    );
    expect(await development.api.get('/health')).toHaveStatus(200);
    await expectAppToRunIn(development, 'development');
    const silent =
      'The file in config/ sets `logging.level` to silent, and the service logged all the same. src/server.ts must give that setting to `createLogger`.';
    expect(development.output(), silent).not.toContain('"level":');

    const samples =
      'NODE_ENV is staging, so the `environment` of the settings is production, which has no sample courses.';
    expect((await staging.api.get('/api/courses')).body, samples).toEqual([]);
    const warn =
      '`logging.level` is warn, so the log must have a 404, and no 200. src/server.ts must give that setting to `createLogger`.';
    await staging.api.get('/nowhere');
    await eventually(() => staging.output().includes('/nowhere'), warn);
    expect(staging.output(), warn).not.toContain('"/api/courses"');
    await expectAppToRunIn(staging, 'production');

    await misplaced.refused(
      'The service started, although `server.host` is an address that this machine does not have. It must listen on that setting.',
    );
  });

  test('package.json lists jsonc-parser', () => {
    const { dependencies } = JSON.parse(readText(inWorkspace('package.json')));

    expect(dependencies?.['jsonc-parser'], 'Add jsonc-parser to the `dependencies` in package.json.').toBeDefined();
  });
});
