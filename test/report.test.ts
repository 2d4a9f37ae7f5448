/** The report's job, its command and its library. pages.test.ts looks at the page in a browser. */
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DecksmithError, readDesign, simulate, synthesize } from '@decksmith/pipeline';
import { Random } from '@decksmith/source';
import { draw, report } from '../packages/apps/report/src/index.ts';
import { findingsOf, pageOf } from '../packages/apps/report/src/internal.ts';
import { equationsView } from '../packages/apps/report/src/page/equations.ts';
import { Figures } from '../packages/apps/report/src/page/figures.ts';
import { markup } from '../packages/apps/report/src/page/html.ts';
import { Links } from '../packages/apps/report/src/page/links.ts';
import { SCRIPT, SCRIPT_HASH } from '../packages/apps/report/src/page/script.ts';
import { largeDeck } from '../tools/decks/large-deck.ts';
import { decksmith, succeed } from './support/command.ts';
import { file, folder, read } from './support/files.ts';
import { root } from './support/needs.ts';

const pathOf = (name) => join(root, 'fixtures', name);
const sourceOf = (name) => ({ name: name.replace(/.*\//, ''), text: read(pathOf(name)) });
const all = (html, pattern) => [...html.matchAll(pattern)].map((match) => match[1]);
const verdicts = (html) => all(html, /<span class="verdict" data-verdict="(\w+)"/g);
const missing = (html) => all(html, /data-tab="(\w+)" data-state="(?!made)/g);
const panel = (html, name) => new RegExp(`id="view-${name}".*?</section>`, 's').exec(html)[0];
const FAST = { effort: 'fast' };

function command(path, ...args) {
  const output = join(folder(), 'page.html');
  const result = decksmith('report', path, '-o', output, '--effort', 'fast', ...args);
  return { ...result, html: existsSync(output) ? read(output) : undefined };
}

function expectLinksToHold(html) {
  const lines = new Set(all(html, /<div class="line" id="L([\d:]+)"/g));
  const links = all(html, / data-source="([\d: ]+)"/g).flatMap((link) => link.split(' '));
  expect(links.filter((link) => !lines.has(link))).toEqual([]);
}

test("the policy's hash is that of the script", () => {
  expect(SCRIPT_HASH).toBe(`sha256-${createHash('sha256').update(SCRIPT).digest('base64')}`);
});

test.each([
  ['ddlp/hanoi.ddlp', 'unchecked', ['equations', 'schematic', 'arrays', 'area']],
  ['bolt/adder.bolt', 'proved', ['states']],
  ['cmos/nand.cmos', 'unchecked', ['states', 'schematic', 'arrays', 'area']],
  ['kiss/turnstile.kiss2', 'proved', []],
  ['netlists/tally.blif', 'proved', ['states']],
])('%s is %s, and lacks %j', (name, verdict, lacking) => {
  const { status, out, html } = command(pathOf(name), '--json');
  expect([status, JSON.parse(out).verdict, verdicts(html)[0], missing(html)]).toEqual([0, verdict, verdict, lacking]);
  for (const view of lacking) expect(panel(html, view)).toMatch(/class="absent">[A-Z].{20}/);
  expectLinksToHold(html);
});

test('a fuse file, a binary netlist, a dump and a saved design have reports', () => {
  const place = folder();
  succeed('pla', pathOf('pla/segments.pla'), '--device', 'GAL16V8', '--effort', 'fast', '--out-dir', place);
  succeed('convert', pathOf('netlists/majority.bench'), '-o', join(place, 'majority.aig'));
  succeed('convert', pathOf('kiss/turnstile.kiss2'), '-o', join(place, 'turnstile.dsir'));
  file('dump.bin', Uint8Array.of(1, 0, 2, 3), place);
  const pages = ['array1.jed', 'majority.aig', 'dump.bin', 'turnstile.dsir'].map(
    (name) => command(join(place, name)).html,
  );
  expect(pages.map((html) => verdicts(html)[0])).toEqual(Array(4).fill('proved'));
  expect(pages.map((html) => html.includes('This file is binary'))).toEqual([false, true, true, false]);
  expect(panel(pages[0], 'arrays')).toContain('GAL16V8 in a DIP');
  pages.forEach(expectLinksToHold);
  const bytes = readFileSync(join(place, 'majority.aig'));
  expect(report({ name: 'majority.aig', bytes }, FAST).html).toBe(pages[1]);
});

test('a deck with errors gets a report with each under its line, and status 1', () => {
  const { status, err, html } = command(pathOf('ddl/errors.ddl'));
  expect([status, err, verdicts(html)]).toEqual([1, decksmith('check', pathOf('ddl/errors.ddl')).err, ['errors']]);
  expect(html).toMatch(
    /id="L0:6"[^/]*\/<mark class="error">CUONT<\/mark>,<\/code><\/div><div class="diagnostic error">/,
  );
});

test('a failed check is no pass, though the arrays are proved', () => {
  const spoil = (network) => {
    const outputs = network.shell.outputs.map((port) => ({ ...port, bits: port.bits.map((bit) => bit ^ 1) }));
    return { output: { ...network, shell: { ...network.shell, outputs } } };
  };
  const passes = [{ name: 'spoil', from: 'network', run: spoil }];
  const { html, verdict, diagnostics } = report(sourceOf('ddl/counter.ddl'), { ...FAST, passes });
  expect([verdict, diagnostics.map(({ code }) => code)]).toEqual(['failed', ['check-failed']]);
  expect([verdicts(html), missing(html)]).toEqual([
    ['failed', 'failed', 'proved'],
    ['states', 'schematic', 'area'],
  ]);
  expect(() => draw(sourceOf('ddl/counter.ddl'), 'schematic', { ...FAST, passes })).toThrow(/check-failed/);
});

test("a table's equations and terms lead to the line that names its outputs", () => {
  const { html } = report({ name: 'or.pla', text: '.i 2\n.o 1\n.ilb a b\n.ob y\n1- 1\n-1 1\n' }, FAST);
  expect(all(html, /class="(?:equation|ds-term)" data-source="(.*?)"/g)).toEqual(Array(3).fill('0:4'));
});

test('a fault in one drawing leaves the other views, and is no pass', () => {
  const found = findingsOf(sourceOf('pla/segments.pla'), FAST);
  const { html, findings } = pageOf({
    ...found,
    arrays: { result: { ...found.arrays.result, program: { ...found.arrays.result.program, arrays: null } } },
  });
  expect([findings.outcome, verdicts(html)[0], missing(html)]).toEqual(['broken', 'failed', ['states', 'arrays']]);
});

test('a skipped check is no pass', () => {
  expect(verdicts(command(pathOf('pla/segments.pla'), '--no-check').html)).toEqual(Array(3).fill('unchecked'));
});

test('logic that does not fit says so, and spoils nothing else', () => {
  const { status, out, html } = command(pathOf('pla/segments.pla'), '--limits', '4x4x2', '--max-arrays', '1');
  expect([status, verdicts(html)]).toEqual([0, ['proved', 'proved', 'unchecked']]);
  expect(out).toContain('no arrays. It cannot be fitted');
});

test('errors in a stimulus are shown in it', () => {
  const { status, html } = command(
    pathOf('ddl/gcd.ddl'),
    '--views',
    'waves',
    '--stimulus',
    file('in.csv', 'START\n7\n'),
  );
  expect([status, verdicts(html)[0]]).toEqual([1, 'errors']);
  expect(html).toMatch(/<summary>in\.csv.*id="L1:2"[^/]*<mark class="error">7/s);
});

test.each([
  ['--device', 'GAL99'],
  ['--watch', 'NOBODY'],
  ['--passes', 'nothing'],
  ['--cycles', '0'],
  ['--views', 'all'],
  ['--stimulus', 'absent.csv'],
  ['-o', 'page.v'],
])('%s %s is wrong usage, and writes nothing', (...args) => {
  expect(command(pathOf('ddl/counter.ddl'), ...args)).toMatchObject({ status: 2, out: '', html: undefined });
});

test('every file of the source is there, and the page is the same in any folder and from the library', () => {
  const [deck, codes] = ['isps/wren.isp', 'isps/wren-codes.isp'].map(sourceOf);
  const place = folder();
  file(codes.name, codes.text, place);
  const [here, there] = [pathOf('isps/wren.isp'), file(deck.name, deck.text, place)].map(
    (path) => command(path, '--views', 'waves').html,
  );
  expect(all(here, /<summary>(\S+isp) /g)).toEqual(['wren.isp', 'wren-codes.isp']);
  expect(there).toBe(here);
  const options = { include: () => codes, views: ['waves'] };
  expect(report(deck, options).html).toBe(here);
  expect(report(readDesign(deck, options), options).html).toBe(here);
});

test('the waveforms have the values of sim, and seeded stimulus reaches every state', () => {
  const deck = sourceOf('ddl/gcd.ddl');
  const wavesOf = (options) => findingsOf(deck, { views: ['waves'], ...options }).waves.result[0];
  const { columns, rows } = wavesOf({});
  const watch = columns.map(({ label }) => label);
  const text = ['START,X,Y', ...rows.map(({ values }) => values.slice(0, 3).join())].join('\n');
  expect(simulate(readDesign(deck), { stimulus: { name: 'in.csv', text }, watch })[0].rows).toEqual(rows);
  expect([...new Set(rows.map(({ values }) => columns[3].symbols[values[3]]))]).toEqual(['IDLE', 'STEP']);
  expect(wavesOf({ seed: 2 }).rows).not.toEqual(rows);
  expect(wavesOf({ set: { X: 9 } }).rows.every(({ values }) => values[1] === 9n)).toBe(true);
});

test.each([false, true])('the areas add up to that of synth (modular: %s)', (modular) => {
  const options = { ...FAST, modular, views: ['schematic'] };
  const design = readDesign(sourceOf('ddl/gcd.ddl'));
  const tables = all(panel(report(design, options).html, 'area'), /<tbody>(.*?)<\/tbody>/gs);
  const total = (table) => all(table, /<td>([\d.]+)<\/td><td><span/g).reduce((sum, area) => sum + Number(area), 0);
  const { area } = synthesize(design, options);
  expect([total(tables[0]), total(tables[2])]).toEqual([expect.closeTo(area), expect.closeTo(area)]);
});

test('a large input gives a bounded page that says what it lacks, and keeps the lines that are linked', () => {
  const text = `${'<CO> A line that only takes up room.\n'.repeat(21_000)}${largeDeck(300)}`;
  const { html } = report({ name: 'large.ddl', text }, { views: ['equations', 'waves'], cycles: 4 });
  expect(html.length).toBeLessThan(3e6);
  expect([...new Set(all(html, /Left out: \d+ ([a-z]+?)s\b/g))].sort()).toEqual(['line', 'signal']);
  expectLinksToHold(html);
});

test('equations past the bound are counted', () => {
  const groups = ['A', 'B', 'C'].map((title) => ({ title, equations: Array(2500).fill({ text: 'X = Y', spans: [] }) }));
  const { text } = markup`${equationsView({ remark: '', groups }, new Links([]))}`;
  expect([all(text, /class="(equation)"/g).length, all(text, /Left out: (.*?)\./g)]).toEqual([
    4000,
    ['3500 equations, of B and C'],
  ]);
});

test('drawings past the room are named, and after a few of them no more are laid out', () => {
  const laidOut = [];
  const figures = new Figures(100);
  const shown = [40, 90, 40, 40, 40, 1].map((size, at) =>
    figures.add({
      title: `${at}`,
      get svg() {
        laidOut.push(at);
        return 'x'.repeat(size);
      },
    }),
  );
  expect([shown.map(Boolean), laidOut]).toEqual([
    [true, false, true, false, false, false],
    [0, 1, 2, 3, 4],
  ]);
  expect(figures.leftOut('sheet').text).toMatch(/Left out: 4 sheets.*“1”.*“5”/);
});

test('damaged inputs always get a page whose verdict matches their diagnostics', () => {
  const random = new Random(1);
  const names = [
    'ddl/counter.ddl',
    'kiss/turnstile.kiss2',
    'cmos/nand.cmos',
    'ella/sampler.ella',
    'netlists/tally.blif',
  ];
  const seen = new Set();
  for (let round = 0; round < 16; round++) {
    const { name, text } = sourceOf(random.pick(names));
    const at = random.below(text.length);
    const damaged =
      text.slice(0, at) + random.pick(['', '<img>', '\r', '\ud800', '"']) + text.slice(at + random.below(4));
    const { html, verdict, diagnostics } = report({ name, text: damaged }, FAST);
    expect(verdict === 'errors').toBe(diagnostics.some(({ severity }) => severity === 'error'));
    expect(html).not.toMatch(/<img|\p{Cs}/u);
    expectLinksToHold(html);
    seen.add(verdict);
  }
  expect([...seen].sort()).toEqual(['errors', 'proved', 'unchecked']);
});

test('the library draws a view, and throws where it cannot', () => {
  const pinned = draw(sourceOf('pla/segments.pla'), 'arrays', { ...FAST, device: 'GAL16V8' });
  expect(pinned.map(({ svg }) => [svg.slice(0, 4), svg.includes('ds-term')])).toEqual([
    ['<svg', true],
    ['<svg', false],
  ]);
  for (const [name, view] of [
    ['cmos/nand.cmos', 'schematic'],
    ['ddl/errors.ddl', 'states'],
    ['ddl/gcd.ddl', undefined],
  ])
    expect(() => draw(sourceOf(name), view)).toThrow(DecksmithError);
  expect(() => report('a text')).toThrow(DecksmithError);
});
