/** What `decksmith build` finds wrong before it starts. */
import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Random, SourceFile } from '@decksmith/source';
import Ajv from 'ajv';
import { parseLocated } from '../packages/apps/cli/src/build/config/json.ts';
import { Problems } from '../packages/apps/cli/src/build/config/problems.ts';
import { isConfig } from '../packages/apps/cli/src/build/config/shape.ts';
import { CONFIG_SCHEMA, configSchemaText } from '../tools/schemas/config.ts';
import { lines, read } from './support/files.ts';
import { root } from './support/needs.ts';
import { CONFIG, gate, project } from './support/project.ts';
import { within } from './support/within.ts';

const schema = JSON.parse(read(join(root, CONFIG_SCHEMA)));
const FULL = {
  $schema: 'schema.json',
  version: 1,
  plugins: ['p.mjs'],
  decks: ['*.ddl', { files: ['a.ddl'], name: 'a', pipelines: ['one'], options: { top: 'S' } }],
  pipelines: {
    one: { command: 'check' },
    two: [{ command: 'synth', input: ['x'], output: 'y', stdout: 'z', options: { a: true, b: 1.5, c: ['d', 2] } }],
  },
};

test('the schema is current', () => expect(schema).toEqual(JSON.parse(configSchemaText())));

test('ajv and our reader agree on damaged configurations', () => {
  const validate = new Ajv().compile(schema);
  const random = new Random(1);
  const VALUES = [null, true, 1, 2, '', 'a', 'a b', [], ['a'], [[]], [1], {}, { command: 'c' }, { files: 'f' }];
  const KEYS = ['constructor', '__proto__', 'prototype', 'a b', 'name', 'options', 'stdout', 'extra'];
  const containers = (value) => (value instanceof Object ? [value, ...Object.values(value).flatMap(containers)] : []);
  const verdicts = new Set();
  for (let trial = 0; trial < 1000; trial++) {
    const config = JSON.parse(JSON.stringify(FULL));
    const owner = random.pick(containers(config));
    const key = random.pick(Array.isArray(owner) || random.chance(0.7) ? Object.keys(owner) : KEYS);
    if (random.chance(0.2)) delete owner[key];
    else Object.defineProperty(owner, key, { value: random.pick(VALUES), enumerable: true });
    const text = JSON.stringify(config);
    const verdict = validate(JSON.parse(text));
    expect([text, isConfig(JSON.parse(text), new Problems(CONFIG))]).toEqual([text, verdict]);
    verdicts.add(verdict);
  }
  expect(verdicts.size).toBe(2);
});

test('the reader of JSON takes just what JSON.parse takes', () => {
  const random = new Random(2);
  const outcome = (parse) => {
    try {
      return parse();
    } catch (error) {
      return error.name === 'SyntaxError' ? 'refused' : error.diagnostics[0].code.replace('syntax', 'located');
    }
  };
  const whole = JSON.stringify(FULL, undefined, 1);
  for (let trial = 0; trial < 1000; trial++) {
    const at = random.below(whole.length);
    const text = whole.slice(0, at) + random.pick([...'"\\,:[]{}0-.e/\n', '']) + whole.slice(at + random.below(2));
    const expected = outcome(() => JSON.parse(text));
    expect(outcome(() => parseLocated(new SourceFile('', text)).value)).toEqual(
      expected === 'refused' ? 'located' : expected,
    );
  }
});

const step = (fields) => ({ pipelines: { p: { command: 'convert', output: 'out/{name}.v', ...fields } } });
const decks = (...list) => ({ decks: list });

test.each([
  [{ version: 2 }, '2', /reads version 1/],
  [{ pipeline: {} }, '"pipeline"', /did you mean pipelines\?/],
  [{ decks: 'a.ddl' }, '"a.ddl"', /decks must be a list, but is a string/],
  [decks('aa.ddl'), '"aa.ddl"', /no file aa.ddl[^]*did you mean a.ddl\?/],
  [decks('sub'), '"sub"', /is a folder/],
  [decks({ files: 'a.ddl', pipelines: ['pp'] }), '"pp"', /did you mean p\?/],
  [decks({ files: 'a.ddl', options: { tpo: 'S' } }), '"tpo"', /no step that reads these decks/],
  [decks({ files: '*.ddl', name: 'same' }), '"same"', /both named same/],
  [{ plugins: ['./none.mjs'] }, '"./none.mjs"', /no file/],
  [step({ command: 'convrt' }), '"convrt"', /did you mean convert\?/],
  [step({ command: 'build' }), '"build"', /not a command that a step can run/],
  [step({ command: 'verify' }), '"verify"', /takes 2 files, and is given 1/],
  [step({ command: 'check' }), '"output"', /use "stdout"/],
  [step({ command: 'pla', output: undefined }), '"pla"', /needs "output"/],
  [step({ options: { modulePath: 'sub' } }), '"modulePath"', /did you mean module-path\?/],
  [step({ options: { ['__proto__']: 1 } }), '"__proto__"', /has no option/],
  [step({ options: { reset: 'asink' } }), '"asink"', /did you mean async\?/],
  [step({ options: { reset: ['sync', 'none'] } }), '"none"', /takes one value/],
  [step({ options: { unroll: -1 } }), '-1', /whole number/],
  [step({ options: { top: true } }), 'true', /takes a value/],
  [step({ options: { handshake: 'yes' } }), '"yes"', /true or false/],
  [step({ output: '{nme}.v' }), '"{nme}.v"', /did you mean \{name\}\?/],
  [step({ input: '{previous}' }), '"{previous}"', /no earlier step/],
  [step({ input: '-' }), '"-"', /takes files/],
  [step({ output: 'out/one.v' }), '"out/one.v"', /p:a.ddl and p:b.ddl both write out\/one.v/],
  [step({ output: ['sub/{name}.v', 'link/{name}.v'] }), '"link/{name}.v"', /twice/],
  [step({ stdout: './{deck}' }), '"./{deck}"', /a.ddl is a deck/],
  [{ ...decks('a.ddl'), ...step({ stdout: CONFIG }) }, `"${CONFIG}"`, /input of the build/],
  [step({ options: { load: 'M=out/b.v' } }), '"out/{name}.v"', /out\/b.v is an input of p:a.ddl/],
])('%j is refused at %s', async (fields, marked, message) => {
  const config = { version: 1, decks: ['*.ddl'], ...step({}), ...fields };
  const place = project({ 'a.ddl': gate(), 'b.ddl': gate(), 'sub/c.ddl': gate(), [CONFIG]: config });
  symlinkSync('sub', join(place, 'link'));
  const { status, out, err } = await within(place, 'build', '--diagnostics', 'json');
  const [{ line, column, endColumn, text }, ...others] = JSON.parse(err).diagnostics;
  expect(lines(read(join(place, CONFIG)))[line - 1].slice(column - 1, endColumn - 1)).toBe(marked);
  expect(text).toMatch(message);
  expect([status, out, others, existsSync(join(place, 'out'))]).toEqual([2, '', [], false]);
});

test.each([
  ['{\n  "version": 1,\n}', /^decksmith.config.json:3:1: error\[syntax\][^]*no comma after/],
  ['{ "decks": [], "decks": [] }', /:1:16: error\[duplicate-name\]/],
  ['['.repeat(100_000), /error\[limit\]/],
  ['', /the file ends/],
])('malformed JSON is located (%#)', async (text, message) => {
  expect(await within(project({ [CONFIG]: text }), 'build')).toEqual({
    status: 2,
    out: '',
    err: expect.stringMatching(message),
  });
});

test('a folder must have one configuration', async () => {
  expect((await within(project({}), 'build')).err).toMatch(/this folder has no decksmith.config.json/);
  expect((await within(project({ [CONFIG]: '', 'decksmith.config.js': '' }), 'build')).err).toMatch(/name the one/);
});

test('a number that is too large for JavaScript is called that', async () => {
  const text = '{"version":1,"decks":["a.ddl"],"pipelines":{"p":{"command":"synth","options":{"seed":1e999}}}}';
  const { status, err } = await within(project({ 'a.ddl': gate(), [CONFIG]: text }), 'build');
  expect([status, err]).toEqual([2, expect.stringContaining('the number for seed is too large')]);
});
