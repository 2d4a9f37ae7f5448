/** What every bundler's plug-in shares: which files are decks, how they are read, and what is written beside them. */
import { cpSync, existsSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { createSimulator } from '@decksmith/pipeline';
import { compile } from '../packages/apps/unplugin/src/compile.ts';
import { Deck } from '../packages/apps/unplugin/src/deck.ts';
import transform from '../packages/apps/unplugin/src/jest.ts';
import { Project } from '../packages/apps/unplugin/src/project.ts';
import { isForUs } from '../packages/apps/unplugin/src/request.ts';
import { simulatorFor } from '../packages/apps/unplugin/src/runtime.ts';
import { decksmith } from './support/command.ts';
import { randomRows } from './support/decks.ts';
import { file, folder, read } from './support/files.ts';
import { fixture, root } from './support/needs.ts';

const fixtures = join(root, 'fixtures');
const compiled = (place, name, query = '', options = {}) =>
  compile(join(place, name), query, new Project(place, { effort: 'fast', ...options }));
const withCounter = () => join(file('counter.ddl', read(fixture('counter.ddl'))), '..');

test.each([
  'ddl/computer.ddl',
  'ddlp/gcd.ddlp',
  'cdl/gcd.cdl',
  'ahpl/gcd.ahpl',
  'isps/wren.isp',
  'lidex/gcd.lidex',
  'fmsim/gcd.fmsim',
  'ella/crossing.ella',
  'qudos/tally.qudos',
  'bolt/shifter.bolt',
  'cmos/nand.cmos',
  'kiss/turnstile.kiss2',
  'pla/segments.pla',
  'netlists/tally.blif',
])('the runtime runs %s as the library does, and its declarations have its ports', (name) => {
  const place = folder();
  cpSync(join(fixtures, name, '..'), join(place, name, '..'), { recursive: true });
  const deck = new Deck(join(place, name), new Project(place, { declarations: true }));
  const design = deck.design();
  const traces = [simulatorFor(...deck.saved())(), createSimulator(design)].map((simulator) =>
    randomRows(
      name.endsWith('.ella') ? { inputs: design.inputs.map(({ name }) => ({ name, width: 1 })) } : design,
      30,
    ).map((row) => {
      simulator.set(row);
      return [design.outputs.map((port) => simulator.text(port.name)), simulator.step()];
    }),
  );
  expect(traces[0]).toEqual(traces[1]);

  deck.writeDeclarations();
  const [, settable, readable] = read(join(place, name.replace(/\.(\w+)$/, '.d.$1.ts'))).split('export type');
  for (const port of design.inputs) expect(settable).toContain(`| "${port.name}"`);
  for (const port of design.outputs) expect(settable + readable).toContain(`| "${port.name}"`);
});

test('the loose types know every extension', () => {
  const project = new Project(fixtures, {});
  const known = read(join(root, 'packages/apps/unplugin/client.d.ts')).match(/(?<=module '\*)\.\w+/g);
  expect(known.filter((extension) => !project.isDeck(`a${extension}`))).toEqual([]);
  expect(known).toEqual(expect.arrayContaining(project.registry.languages.flatMap(({ extensions }) => extensions)));
});

test('included files and images are watched, and the code is the same in any folder', () => {
  const options = { decks: { 'wren.isp': { load: { MB: 'wren.hex' } } } };
  const results = [folder(), folder()].map((place) => {
    cpSync(join(fixtures, 'isps'), place, { recursive: true });
    const { code, files, errors } = compiled(place, 'wren.isp', '', options);
    return { code, errors, files: files.map((path) => relative(place, path)).sort() };
  });
  expect(results[0]).toMatchObject({ errors: [], files: ['wren-codes.isp', 'wren.hex', 'wren.isp'] });
  expect(results[1]).toEqual(results[0]);
});

test('a fault in a module library is placed there, and a library that is missing is waited for', () => {
  const place = join(file('modules.ddl', read(fixture('modules.ddl'))), '..');
  expect(compiled(place, 'modules.ddl').files).toContain(join(place, 'stepper.ddl'));
  file('stepper.ddl', read(fixture('library/stepper.ddl')).replace('C = $FROM', 'C = FRAM'), place);
  const { errors, files, code } = compiled(place, 'modules.ddl');
  expect([errors[0], code]).toMatchObject([{ file: 'stepper.ddl', line: 4, column: 12 }, '']);
  expect(files).toContain(join(place, 'stepper.ddl'));
});

test('values given as the deck is read reach the runtime', () => {
  const deck = new Deck(fixture('counter.ddl'), new Project(fixtures, { set: { STEP: 1, Q: 5 } }));
  const counter = simulatorFor(...deck.saved())();
  counter.step(2);
  expect(counter.get('Q')).toBe(7n);
});

test('the options of synthesis count, and a library is a path', () => {
  const netlist = (options) => new Deck(fixture('counter.ddl'), new Project(fixtures, options)).netlist('verilog').text;
  expect(netlist({ effort: 'fast' })).toMatch(/\brst\b/);
  const text = netlist({ effort: 'fast', reset: 'none', library: 'lib/sample.lib', cellModels: false });
  expect([/\brst\b/.test(text), text.match(/^module /gm).length]).toEqual([false, 1]);
});

test("a plug-in's language can be imported", () => {
  const language = new Project(fixtures, {}).registry.language('ddl');
  const plugin = { name: 'old', languages: [{ name: 'old', extensions: ['.old'], read: language.read }] };
  const place = join(file('counter.old', read(fixture('counter.ddl'))), '..');
  const isDeck = (options) => new Project(place, options).isDeck(join(place, 'counter.old'));
  expect([{}, { plugins: [plugin] }, { extensions: ['old'] }, { decks: { 'counter.old': {} } }].map(isDeck)).toEqual([
    false,
    true,
    true,
    true,
  ]);
  expect(compiled(place, 'counter.old', '?netlist', { plugins: [plugin] }).code).toContain('module COUNTER');
});

test('declarations are written where there is a tsconfig.json, only when they change, and over no file of the user', () => {
  const place = withCounter();
  const types = join(place, 'counter.d.ddl.ts');
  compiled(place, 'counter.ddl');
  expect(existsSync(types)).toBe(false);
  file('tsconfig.json', '{}', place);
  compiled(place, 'counter.ddl');
  const { ino } = statSync(types);
  expect(decksmith('types', join(place, 'counter.ddl')).status).toBe(0);
  expect(statSync(types).ino).toBe(ino);

  file('counter.d.ddl.ts', 'mine', place);
  expect(compiled(place, 'counter.ddl')).toMatchObject({
    errors: [],
    warnings: [{ text: expect.stringContaining('is not replaced') }],
  });
  expect([decksmith('types', join(place, 'counter.ddl')).status, read(types)]).toEqual([2, 'mine']);
});

test("jest's key changes with the options, the kind of module and a module library, and with nothing else", () => {
  const deck = file('modules.ddl', read(fixture('modules.ddl')));
  const [rootDir, library] = [join(deck, '..'), read(fixture('library/stepper.ddl'))];
  const key = (options = {}, supportsStaticESM = false) =>
    transform.createTransformer(options).getCacheKey('', deck, { config: { rootDir }, supportsStaticESM });
  file('stepper.ddl', library, rootDir);
  const keys = [key(), key({ set: { ONES: 1n } }), key({ set: { ONES: 2n } }), key({}, true)];
  file('unrelated.ddl', library, rootDir);
  expect(key()).toBe(keys[0]);
  file('stepper.ddl', `${library}\n`, rootDir);
  expect(new Set([...keys, key()]).size).toBe(keys.length + 1);
});

test("the bundler's own queries are left to it", () => {
  expect(['', '?netlist', '?import&t=1', '?raw', '?import&url'].map(isForUs)).toEqual([true, true, true, false, false]);
});

test.each([
  ['?netlsit', {}, 'a deck has no query ?netlsit'],
  ['?netlist=vhdl', {}, 'vhdl'],
  ['?netlist=aiger', {}, 'write aiger-ascii'],
  ['?netlist', { library: 'none.lib' }, 'there is no such file'],
  ['', { set: { Q: 99 } }, '99 does not fit Q'],
])('%s with %j is an error that names the deck', (query, options, message) => {
  const [{ text }, ...others] = compiled(withCounter(), 'counter.ddl', query, options).errors;
  expect([text.startsWith('counter.ddl: '), text, others]).toEqual([true, expect.stringContaining(message), []]);
});

test.each([
  [{ efort: 'fast' }, 'efort is not one of the options'],
  [{ modulePath: 'library' }, 'modulePath must be a list'],
  [{ decks: { 'none.ddl': {} } }, 'there is no such file'],
  [{ decks: { 'ddl/gcd.ddl': { plugins: [] } } }, 'plugins is not one of the options for ddl/gcd.ddl'],
  [{ plugins: ['./none.js'] }, 'cannot load the plug-in ./none.js'],
])('%j is refused', (options, message) => expect(() => new Project(fixtures, options)).toThrow(message));
