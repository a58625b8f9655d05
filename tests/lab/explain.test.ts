import { describe, expect, test } from 'vitest';
import { check, lab, unwrapped, workspaceAfter } from './support/lab.ts';

const LONG = 'x'.repeat(9000);
const keepsTheOldCourse = {
  file: 'src/courses/routes.ts',
  find: 'const course = await courses.replace(req.params.id, validCourse.get(req));',
  replace: `console.log('${LONG} is all'); const course = await courses.find(req.params.id);`,
};

describe('explain', () => {
  test('repeats the latest failure with its seed, and shows all that the check did', async () => {
    const workspace = workspaceAfter('4.2', [keepsTheOldCourse]);
    const { json, checks } = await check('4.2', { workspace });
    const { title } = JSON.parse(checks[0].exchange.request.body);

    const { code, stdout } = await lab(['explain'], { workspace });

    expect(code).toBe(0);
    expect(stdout).toMatch(new RegExp(`^Task 4\\.2 .* seed ${json.seed}\\n`));
    expect(stdout).toMatch(/The check called\n +courses\.add\(/);
    expect(stdout).toContain(`\n  >   "title": "${title}",\n`);
    expect(stdout).toMatch(/3 +PUT \/api\/courses\/:id +src\/courses\/routes\.ts:\d+ +answered 204\n +courses\.find\(/);
    expect(stdout).toContain(`${LONG} is all`);
    expect(stdout).toContain(`✗ ${checks[0].name}`);
  });

  test('shows any failing check, by its number or by words of its name', async () => {
    const workspace = workspaceAfter('4.2', [keepsTheOldCourse]);
    const explain = (...words) => lab(['explain', '4.2', ...words], { workspace });

    for (const words of [['2'], ['in', 'FULL']])
      expect((await explain(...words)).stdout).toContain('✗ replaces in full');
    const refused = await explain('5');
    expect(refused.code).toBe(2);
    expect(unwrapped(refused.stderr)).toMatch(/No failing check of task 4\.2 fits "5"\..* 2 replaces in full/);
  });

  test('and check give the same trace as JSON, with the SQL', async () => {
    const file = 'src/courses/sql-repository.ts';
    const workspace = workspaceAfter('11.1', [{ file, find: 'numDeletedRows > 0n', replace: 'numDeletedRows > 1n' }]);
    const removals = ({ tasks }) =>
      tasks[0].checks
        .flatMap(({ trace }) => trace?.events ?? [])
        .flatMap((event) => (event.kind === 'call' ? event : (event.path?.steps ?? []).flatMap(({ calls }) => calls)))
        .filter(({ name }) => name.endsWith('.remove'))
        .map(({ value, sql }) => [value, ...sql.map(({ sql, outcome }) => `${sql} → ${outcome}`)]);

    const checked = (await check('11.1', { workspace })).json;
    const explained = JSON.parse((await lab(['explain', '--json'], { workspace })).stdout);

    expect(removals(explained)).toContainEqual(['false', 'delete from "courses" where "id" = ? → 1 row']);
    expect(removals(explained)).toEqual(removals(checked));
    expect(explained).toMatchObject({ seed: checked.seed, types: { errors: [] } });
  });

  test('says so if nothing fails, and shows code that does not load', async () => {
    const broken = workspaceAfter('1.1', [{ find: 'return app;', replace: 'return app(;' }]);

    expect((await lab(['explain', '1.1'], { workspace: workspaceAfter('1.1') })).stdout).toContain(
      'Every check passes',
    );
    expect((await lab(['explain', '1.1'], { workspace: broken })).stdout).toMatch(/does not load.*src\/app\.ts:\d+/s);
  });
});
