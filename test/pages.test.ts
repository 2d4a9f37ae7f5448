/** The report and the playground in Chromium, as an installed package gives them. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { largeDeck } from '../tools/decks/large-deck.ts';
import { launch, watchedPage } from './support/browser.ts';
import { file, folder, read } from './support/files.ts';
import { ATTACK, HOSTILE } from './support/hostile.ts';
import { describeWith, fixture, root } from './support/needs.ts';
import { commandIn, packedProject } from './support/packed.ts';
import { blocks } from './support/pages.ts';
import { run } from './support/run.ts';

let project, command, browser, page, faults, visit;
beforeAll(() => {
  project = packedProject();
  command = commandIn(project);
});

async function serve() {
  const server = spawn(command, ['playground', '--port', '0']);
  const [line] = await Promise.race([once(server.stdout, 'data'), once(server.stderr, 'data')]);
  expect(`${line}`).toMatch(/^The playground is at /);
  return { server, url: /http\S+/.exec(line)[0] };
}

test("the manual's example prints what its comments say", () => {
  const [program] = blocks('docs/report.md', 'js');
  const printed = run(process.execPath, ['--input-type=module', '--eval', program], { cwd: project });
  expect(printed.trimEnd().split('\n')).toEqual(program.match(/(?<=\/\/ ).*/g));
});

test('the server gives only its own files, refuses a port in use, and ends on Ctrl-C', async () => {
  const { server, url } = await serve();
  try {
    const { hostname, port } = new URL(url);
    const statusOf = async (path, method = 'GET') => {
      const [response] = await once(request({ hostname, port, path, method }).end(), 'response');
      return response.resume().statusCode;
    };
    expect(hostname).toBe('127.0.0.1');
    const paths = ['/', '/page.js?v=1', '/../command.cjs', '/%2e%2e/command.cjs', '/__proto__', '/%'];
    expect(await Promise.all(paths.map((path) => statusOf(path)))).toEqual([200, 200, 404, 404, 404, 404]);
    expect(await statusOf('/', 'POST')).toBe(405);
    const second = spawnSync(command, ['playground', '--port', port], { encoding: 'utf8' });
    expect([second.status, second.stderr]).toEqual([2, expect.stringContaining(`port ${port}: it is in use`)]);
  } finally {
    server.kill('SIGINT');
  }
  expect(await once(server, 'exit')).toEqual([0, null]);
});

describeWith(['chromium'], 'in a browser', () => {
  beforeAll(async () => {
    browser = await launch();
    ({ page, faults, visit } = await watchedPage(browser));
  });
  afterAll(() => browser?.close());
  afterEach(() => expect(faults.splice(0)).toEqual([]));

  const tab = (name) => page.click(`[data-tab=${name}]`);
  const textsOf = (selector) => page.locator(selector).allTextContents();
  const verdict = () => page.getAttribute('header .verdict', 'data-verdict');
  const expectOnlyText = async (scripts) => {
    expect(await page.locator('img:not(.cm-widgetBuffer), [onerror], [onload], svg svg').count()).toBe(0);
    expect(await page.locator('script').count()).toBe(scripts);
  };

  describe('the report', () => {
    const open = (path, ...args) => {
      const output = join(folder(), 'page.html');
      spawnSync(command, ['report', path, '-o', output, '--effort', 'fast', ...args]);
      return visit(pathToFileURL(output).href);
    };
    const marked = () => page.locator('.marked').evaluateAll((lines) => lines.map((line) => Number(line.dataset.n)));

    test('an equation, a state, a cell and a term mark their lines, by mouse and by keyboard', async () => {
      await open(fixture('gcd.ddl'));
      expect(await verdict()).toBe('proved');
      await tab('equations');
      await page.click('.equation:has-text("A <- ")');
      expect(await marked()).toEqual([13, 14]);
      await tab('states');
      await page.click('.ds-state:has-text("STEP")');
      expect(await marked()).toEqual([14]);
      await tab('schematic');
      await page.click('.ds-part:has-text("A_reg") >> nth=0');
      expect(await marked()).toEqual([5]);

      await page.focus('[data-tab=schematic]');
      for (const key of ['Home', 'ArrowRight', 'Tab', 'Tab', 'ArrowDown', 'ArrowDown', 'Enter'])
        await page.keyboard.press(key);
      expect([await textsOf('.chosen'), await marked()]).toEqual([[expect.stringMatching(/^DIFF/)], [10]]);

      await tab('arrays');
      await page.click('.ds-term:has-text("feeds A_next") >> nth=0', { position: { x: 8, y: 5 } });
      expect(await marked()).toEqual([5]);
      const width = async () => (await page.locator('#view-arrays svg').first().boundingBox()).width;
      const before = await width();
      await page.click('#view-arrays [aria-label="Zoom in"] >> nth=0');
      expect(await width()).toBeGreaterThan(1.2 * before);
    });

    test('its policy stops any other script', async () => {
      await open(fixture('errors.ddl'));
      await page.evaluate(() => {
        document.body.append(Object.assign(document.createElement('script'), { text: 'document.title = "ran"' }));
      });
      expect([await page.title(), await verdict()]).toEqual(['errors.ddl: Decksmith report', 'errors']);
      expect(faults.splice(0)).toEqual([expect.stringContaining('Content Security Policy')]);
    });

    test('a large design starts folded, and a click brings a far line into sight', async () => {
      await open(file('ring.ddl', '\n'.repeat(1000) + largeDeck(120)), '--views', 'equations');
      await tab('equations');
      const last = page.locator('#view-equations details').last();
      expect(await last.locator('.equation').first().isVisible()).toBe(false);
      await last.locator('summary').click();
      await last.locator('.equation').first().click();
      expect((await marked())[0]).toBeGreaterThan(1000);
      await page.waitForFunction(() => {
        const { top } = document.querySelector('.marked').getBoundingClientRect();
        return top > 50 && top < innerHeight;
      });
    });

    test.each(Object.keys(HOSTILE).filter((name) => /pla$|ddl$/.test(name)))(
      'the text of %s stays text',
      async (name) => {
        await open(file(name, HOSTILE[name]));
        await expectOnlyText(1);
        expect((await textsOf('.line')).join('\n')).toBe(HOSTILE[name].trimEnd());
        expect(await page.textContent('#views')).toContain(name.endsWith('.ddl') ? name : ATTACK);
      },
    );
  });

  describe('the playground', () => {
    const settled = () => page.waitForSelector('#views[aria-busy=false]');
    const choose = async (id, value) => {
      await page.selectOption(id, value);
      await settled();
    };
    const upload = async (name, text) => {
      await page.setInputFiles('#picker', file(name, text));
      await page.waitForFunction((wanted) => document.getElementById('name').textContent === wanted, name);
    };
    const download = async (name) => {
      await page.selectOption('#results', name);
      const [saved] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
      return read(await saved.path());
    };
    let server;
    beforeAll(async () => {
      const served = await serve();
      server = served.server;
      await visit(served.url);
      await settled();
    });
    afterAll(() => server?.kill());

    test('a view leads to the editor, an edit gets lint marks, and undoing it clears them', async () => {
      await tab('states');
      await page.click('.ds-state:has-text("STEP")');
      expect(await textsOf('.from-view')).toEqual([expect.stringContaining('STEP(1):')]);
      await page.click('.cm-line:has-text("<TI> P.")');
      await page.keyboard.press('End');
      await page.keyboard.insertText(' <BO> READY = STRAT.');
      await settled();
      expect([await verdict(), await textsOf('.cm-lintRange-error')]).toEqual(['errors', ['STRAT']]);
      expect(await textsOf('#results option')).toEqual(['gcd.html', 'gcd.ddl']);
      await page.keyboard.press('Control+z');
      await settled();
      expect([await verdict(), await textsOf('.cm-lintRange-error')]).toEqual(['proved', []]);
      expect(await page.isVisible('.ds-state')).toBe(true);
    });

    test('every language has an example, and each example runs', async () => {
      const names = await page.locator('#example option').evaluateAll((options) => options.map(({ value }) => value));
      const languages = readdirSync(join(root, 'packages/parsers')).filter((name) => !/kit|property/.test(name));
      const extensions = languages.map((name) => (name === 'isps' ? 'isp' : name));
      expect(names.map((name) => name.split('.')[1])).toEqual(expect.arrayContaining(extensions));
      await tab('summary');
      for (const name of names.slice(1)) {
        await choose('#example', name);
        const expected = /bolt|cmos/.test(name) ? 'unchecked' : 'proved';
        expect([name, await verdict(), await page.locator('#view-waves svg').count()]).toEqual([name, expected, 1]);
      }
    });

    test("with a device and a stimulus, its downloads are the command's files", async () => {
      const csv = 'coin,token,push\n1,0,0\n0,1,0\n0,0,1\n';
      await choose('#example', 'turnstile.kiss2');
      await choose('#device', 'GAL16V8');
      if (!(await page.isVisible('#stimulus'))) await page.click('#source summary');
      await page.fill('#stimulus', csv);
      await settled();
      const place = folder();
      const args = [
        file('turnstile.kiss2', await download('turnstile.kiss2')),
        '--effort',
        'fast',
        '--device',
        'GAL16V8',
      ];
      run(command, ['pla', ...args, '--out-dir', place]);
      run(command, ['report', ...args, '--stimulus', file('in.csv', csv), '-o', join(place, 'page.html')]);
      expect(await download('array1.jed')).toBe(read(join(place, 'array1.jed')));
      expect(await download('turnstile.html')).toBe(read(join(place, 'page.html')));
      await choose('#device', '');
    });

    test('the text of a file that is opened stays text', async () => {
      for (const [name, text] of Object.entries(HOSTILE)) {
        await upload(name, text);
        await settled();
        await expectOnlyText(2);
        expect(await page.textContent('#views')).toContain(name.endsWith('.ddl') ? name : ATTACK);
      }
    });

    test('a run that is stale or too long ends with its worker', async () => {
      const startLongRun = async () => {
        await upload('ring.ddl', largeDeck(3000));
        await page.evaluate(() => new Promise((done) => setTimeout(done, 1)));
        return { ended: once(page.workers().at(-1), 'close') };
      };
      await page.clock.install();
      const stale = await startLongRun();
      await choose('#example', 'nand.cmos');
      await stale.ended;
      expect(await page.textContent('h1')).toBe('nand');
      const long = await startLongRun();
      await page.clock.fastForward(61_000);
      await long.ended;
      expect(await page.textContent('#views')).toMatch(/^The run was ended after 60 seconds/);
    });

    test('a copy works under a sub-path of another server', async () => {
      const site = folder();
      run(command, ['playground', '--out-dir', site]);
      const files = new Map(readdirSync(site).map((name) => [`/a/b/${name}`, readFileSync(join(site, name))]));
      const types = { html: 'text/html', css: 'text/css', js: 'text/javascript' };
      const host = createServer(({ url }, response) =>
        response
          .writeHead(files.has(url) ? 200 : 404, { 'content-type': types[url.split('.')[1]] ?? '' })
          .end(files.get(url)),
      );
      await once(host.listen(0, '127.0.0.1'), 'listening');
      try {
        await visit(`http://127.0.0.1:${host.address().port}/a/b/`, 'index.html');
        await choose('#example', 'segments.pla');
        expect(await verdict()).toBe('proved');
      } finally {
        host.close().closeAllConnections();
      }
    });
  });
});
