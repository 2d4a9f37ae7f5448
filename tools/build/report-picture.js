// Makes docs/report.png from the built command. It needs `chromium` on the PATH; DECKSMITH_BUILT may name another build.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inRoot, root } from './workspace.js';

const { chromium } = createRequire(inRoot('test/package.json'))('playwright-core');
const executablePath = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find((path) => existsSync(path));
if (!executablePath) throw new Error('chromium is not on the PATH');

const browser = await chromium.launch({ executablePath });
const place = mkdtempSync(join(tmpdir(), 'decksmith-picture-'));
try {
  const command = resolve(root, process.env.DECKSMITH_BUILT ?? '.', 'dist/decksmith.cjs');
  const report = join(place, 'report.html');
  execFileSync(process.execPath, [command, 'report', inRoot('fixtures/ddl/counter.ddl'), '-o', report]);
  const page = await browser.newPage({ viewport: { width: 1440, height: 550 } });
  await page.goto(`${pathToFileURL(report).href}#schematic`);
  await page.click('[data-zoom="0"]:visible');
  await page.locator('.ds-part:has-text("_reg")').first().dispatchEvent('click');
  await page.screenshot({ path: inRoot('docs/report.png') });
} finally {
  await browser.close();
  rmSync(place, { recursive: true });
}
