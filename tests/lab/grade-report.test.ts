import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { writeTree } from '../../scripts/files/tree.ts';
import { read, tempFolder } from './support/lab.ts';
import { browserTest, newPage, violationsIn } from './support/needs.ts';
import { grade, HEALTH, NO_404, serviceAfter } from './support/submissions.ts';

browserTest('the report shows the class, keeps text as text, and needs no other file', async () => {
  const folder = tempFolder();
  const markup = '<img src=x onerror=alert(1)>';
  const shouts = { find: HEALTH, replace: `console.log('\\x1b[2J\\0]]>'); res.status(500).json('${markup}');` };
  writeTree(join(folder, markup), serviceAfter('4.2', NO_404, shouts));
  writeTree(join(folder, 'other'), serviceAfter('4.2', NO_404));
  writeTree(join(folder, 'reference'), serviceAfter('4.4'));
  const { out } = await grade([folder, '--steps', '1,4']);
  const { page, troubles } = await newPage();

  await page.goto(pathToFileURL(join(out, 'report.html')).href);
  expect(await page.locator('.common tr').first().innerText()).toMatch(/4\.2\s+answers 404 as a problem.*\s2$/s);
  expect(await page.locator('.common').innerText()).toMatch(/1\.1\s+Report health: the whole task/);
  await page.getByRole('link', { name: '1.5' }).first().click();

  const first = page.locator('.submission').first();
  expect(await first.innerText()).toMatch(/<img src=x onerror=alert\(1\)>.*"<img src=x.*Expected status 404, got 204/s);
  expect(
    await first
      .locator('tr', { has: page.locator('del', { hasText: 'return noContent();' }) })
      .locator('ins')
      .innerText(),
  ).toContain('courseNotFound()');
  expect(await page.locator('.submission').last().textContent()).toMatch(
    /Equal to the reference: .*src\/courses\/routes\.ts/,
  );
  expect(await page.locator('img, script, link[rel=stylesheet]').count()).toBe(0);
  expect(await violationsIn(page)).toEqual([]);

  const parseXml = (xml) =>
    [...new DOMParser().parseFromString(xml, 'application/xml').querySelectorAll('parsererror, testsuites')].map(
      (node) => node.getAttribute('name'),
    );
  expect(await page.evaluate(parseXml, read(out, `results/${markup}.xml`))).toEqual([markup]);
  expect(troubles).toEqual([]);
});
