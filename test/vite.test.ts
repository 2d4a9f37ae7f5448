/** examples/vite against the packed product, in Chromium. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launch, watchedPage } from './support/browser.ts';
import { read } from './support/files.ts';
import { describeWith } from './support/needs.ts';
import { userEnv } from './support/packed.ts';
import { run } from './support/run.ts';
import { example, toolIn } from './support/tools.ts';

describeWith(['chromium'], 'the Vite page', () => {
  let project, browser, options;
  beforeAll(async () => {
    project = example('vite', 'vite', 'typescript');
    options = { cwd: project, env: { ...userEnv, NO_COLOR: '1', NODE_ENV: undefined } };
    browser = await launch();
  });
  afterAll(() => browser.close());

  /** Opens the page that a command of Vite's serves on loopback. */
  async function served(command, steps) {
    const server = spawn(toolIn(project, 'vite'), [command, '--host', '127.0.0.1'], options);
    const closed = once(server, 'close');
    const { page, faults, visit } = await watchedPage(browser);
    try {
      const address = await new Promise((resolve, reject) => {
        let printed = '';
        server.stdout.on('data', (text) => /http:\S+\s/.exec((printed += text))?.forEach((url) => resolve(url.trim())));
        server.stderr.on('data', (text) => (printed += text));
        closed.then(() => reject(new Error(printed)));
      });
      await visit(address);
      await steps(page, faults);
    } finally {
      await page.close();
      server.kill();
      await closed;
    }
  }

  async function statusAfter(page, ...buttons) {
    await page.locator('#status', { hasText: 'Cycle' }).waitFor();
    for (const button of buttons) await page.click(`#${button}`);
    return page.textContent('#status');
  }

  test('is built, checks against its own types, and runs as its buttons are clicked', async () => {
    run(toolIn(project, 'vite'), ['build'], options);
    expect(existsSync(join(project, 'src/turnstile.d.ddl.ts'))).toBe(true);
    run(toolIn(project, 'tsc'), [], options);
    const assets = join(project, 'dist/assets');
    expect(readdirSync(assets).reduce((sum, name) => sum + statSync(join(assets, name)).size, 0)).toBeLessThan(320_000);

    await served('preview', async (page, faults) => {
      expect(await statusAfter(page, 'push', 'coin')).toBe('Cycle 2: HALF, 0 passed');
      expect(await statusAfter(page, 'coin', 'push')).toBe('Cycle 4: LOCKED, 1 passed');
      expect(await statusAfter(page, 'reset')).toBe('Cycle 0: LOCKED, 0 passed');
      expect(await page.textContent('#netlist')).toMatch(/ cells and 6 flip-flops, proved/);
      expect(faults).toEqual([]);
    });
  });

  test('is served with the place of a fault, and runs once the deck is corrected', async () => {
    const deck = join(project, 'src/turnstile.ddl');
    const text = read(deck);
    writeFileSync(deck, text.replace('->HALF', '->HALFWAY'));
    await served('dev', async (page) => {
      expect(await page.locator('vite-error-overlay .file').textContent()).toContain('src/turnstile.ddl:8:');
      writeFileSync(deck, text.replace('->HALF', '->OPEN'));
      await page.getByText('Cycle 0:').waitFor();
      expect(await statusAfter(page, 'coin')).toBe('Cycle 1: OPEN, 0 passed');
    });
  });
});
