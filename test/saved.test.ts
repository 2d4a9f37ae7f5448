import { cpSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { faultOf, looksSaved, saveStage } from '@decksmith/format-saved';
import { gate, not, ref } from '@decksmith/ir';
import { flatNetlist } from '@decksmith/logic';
import { synthesize } from '@decksmith/pipeline/internal';
import { portableNames, SourceFile } from '@decksmith/source';
import Ajv from 'ajv';
import { randomDesign } from '../tools/decks/random-design.ts';
import { randomProcesses } from '../tools/decks/random-processes.ts';
import { savedSchema } from '../tools/schemas/saved.ts';
import { decksmith, succeed } from './support/command.ts';
import { file, folder, read } from './support/files.ts';
import { describeWith, fixture, root, shared } from './support/needs.ts';
import {
  deckOf,
  differenceOf,
  inputAt,
  inputsUnder,
  loadText,
  SAVED,
  savedFixtures,
  savedText,
  stagesOf,
  unlessRefused,
} from './support/saved.ts';

const FIXTURES = join(root, 'fixtures');
const MODULE_PATH = ['--module-path', fixture('library')];
const schema = JSON.parse(read(join(root, 'schemas/saved-1.schema.json')));
const conforms = new Ajv({ inlineRefs: false, code: { optimize: false } }).compile(schema);
const mapped = (input, options = {}) => synthesize(input, { effort: 'fast', check: false, ...options });

function expectRoundTrip(stage) {
  const text = saveStage(stage);
  const loaded = loadText(text);
  expect(differenceOf(stage, loaded)).toBeUndefined();
  expect(saveStage(loaded) === text).toBe(true);
  return text;
}

describe('a round trip', () => {
  const decks = inputsUnder(FIXTURES).filter(
    (name) => !/errors|library|proof|codes|datapath\.v|memories\.v/.test(name),
  );
  test.each(decks)('keeps %s in each form', (name) => {
    const input = inputAt(join(FIXTURES, name));
    const stages = stagesOf(input);
    const { network } = stages.at(-1);
    if (network && network.aig.size < 60) stages.push({ form: 'netlist', netlist: mapped(input).netlist });
    for (const stage of stages) expect(conforms(JSON.parse(expectRoundTrip(stage))) || conforms.errors).toBe(true);
  });

  test('keeps random designs and processes', () => {
    for (let seed = 0; seed < 10; seed++) {
      for (const design of [randomDesign(seed), randomProcesses(seed)]) {
        const text = saveStage({ form: 'design', design, diagnostics: [] });
        expect(saveStage(loadText(text))).toBe(text);
      }
    }
  });

  test.each(['modules.ddl', 'matrix.ddl'])('keeps the boxes of %s', (name) => {
    const { netlist } = mapped(inputAt(fixture(name)), { modular: true });
    expect(netlist.boxes.length).toBeGreaterThan(0);
    expectRoundTrip({ form: 'netlist', netlist });
  });

  test('keeps a port that a netlist file lists twice', () => {
    const input = inputAt(file('twice.bench', 'INPUT(a)\nOUTPUT(a)\nOUTPUT(y)\nOUTPUT(y)\ny=NOT(a)\n'));
    expectRoundTrip({ form: 'netlist', netlist: mapped(input).netlist });
  });

  test('writes a shared expression once', () => {
    const stage = loadText(savedText('averager-ddl.design.dsir'));
    let stop = ref(0, 1);
    for (let level = 0; level < 19; level++) stop = gate('xor', [stop, not(stop)]);
    const text = expectRoundTrip({ ...stage, design: { ...stage.design, stop } });
    expect(text.split('\n').length - saveStage(stage).split('\n').length).toBe(2 * 19 + 2);
  });

  test('gives the same bytes in any folder, and leaves the text of a library out', () => {
    const texts = ['a', 'b/c d'].map((name) => {
      const place = join(folder(), name);
      cpSync(fixture('counter.ddl'), join(place, 'counter.ddl'));
      const library = join(FIXTURES, 'lib/sample.lib');
      succeed('synth', join(place, 'counter.ddl'), '--lib', library, '--effort', 'fast', '-o', join(place, 'x.dsir'));
      return read(join(place, 'x.dsir'));
    });
    expect(texts[1]).toBe(texts[0]);
    expect(JSON.parse(texts[0]).files).toMatchObject([{ name: 'counter.ddl' }, { name: 'sample.lib', lines: [] }]);
  });
});

describeWith(['corpus'], 'a round trip of the corpus', () => {
  test('keeps every deck, and the later forms of the short ones', () => {
    const place = join(shared, 'corpus');
    const paths = inputsUnder(place).map((name) => join(place, name));
    let count = 0;
    for (const path of paths.filter((one) => statSync(one).size < 20_000)) {
      const input = unlessRefused(() => inputAt(path));
      if (!input?.design) continue;
      (statSync(path).size < 600 ? stagesOf(input) : [deckOf(input)]).forEach(expectRoundTrip);
      count++;
    }
    expect(count).toBeGreaterThan(20);
  });
});

describe('the files of version 1', () => {
  const sourceOf = (name) => {
    const [, stem, extension] = /^(\w+)-(\w+)/.exec(name);
    return join(FIXTURES, extension === 'isp' ? 'isps' : extension, `${stem}.${extension}`);
  };

  test('have a current schema', () => expect(schema).toEqual(savedSchema()));

  test.each(savedFixtures)('%s conforms, opens, and holds its deck', (name) => {
    const text = savedText(name);
    expect(conforms(JSON.parse(text)) || conforms.errors).toBe(true);
    const stage = loadText(text);
    expect(faultOf(stage)).toBeUndefined();
    expect(saveStage(stage)).toBe(text);
    const both = [join(SAVED, name), sourceOf(name)];
    if (stage.form !== 'design') return expect(decksmith('verify', ...both, ...MODULE_PATH).status).toBe(0);
    const jobs = [['sim', '--cycles', '12'], ['translate'], ...(stage.microprogram ? [['rom']] : [])];
    for (const job of jobs) {
      const [saved, source] = both.map((path) => decksmith(...job, path));
      expect([saved.status, saved.out]).toEqual([source.status, source.out]);
    }
  });

  test('may have their keys and their expressions in any order, and no spans', () => {
    const json = JSON.parse(savedText('averager-ddl.equations.dsir'), (key, value) => {
      if (key === 'span') return undefined;
      return value?.constructor?.name === 'Object' ? Object.fromEntries(Object.entries(value).reverse()) : value;
    });
    const { expressions, transfers } = json.equations;
    const { source } = transfers[0];
    const old = expressions[source];
    expressions[source] = { op: 'not', width: old.width, operand: expressions.length };
    expressions.push({ op: 'not', width: old.width, operand: expressions.length + 1 }, old);
    const text = JSON.stringify({ ...json, files: [] });
    expect(looksSaved(text)).toBe(true);
    expect(saveStage(loadText(text))).not.toContain('span');
    expect(decksmith('verify', file('x.dsir', text), fixture('averager.ddl')).status).toBe(0);
  });

  test('are told from other JSON', () => {
    expect(looksSaved(JSON.stringify({ creator: '{"format": "decksmith"}', modules: {} }))).toBe(false);
  });
});

describe('flatNetlist', () => {
  test('has the ports and the behaviour of the flat netlist of synthesis', () => {
    const { netlist, flat } = mapped(inputAt(fixture('modules.ddl')), { modular: true });
    const own = flatNetlist(netlist);
    const portsOf = ({ shell }) =>
      [shell.inputs, shell.outputs].map((ports) => ports.map(({ name, shape }) => [name, shape]));
    expect([own.boxes, portsOf(own)]).toEqual([[], portsOf(flat)]);
    expect(flatNetlist(own)).toBe(own);
    const saved = file('x.dsir', saveStage({ form: 'netlist', netlist: own }));
    expect(decksmith('verify', saved, fixture('modules.ddl'), ...MODULE_PATH).status).toBe(0);
  });

  test('refuses a black box', () => {
    const { netlist } = mapped(inputAt(fixture('matrix.ddl')), { modular: true });
    expect(() => flatNetlist(netlist)).toThrow('the black box PARITY');
  });
});

test.each([
  ['/a/b/x.ddl', ['/a/b/lib/y.ddl', '/a/lib/y.ddl', '/usr/y.ddl'], ['x.ddl', 'lib/y.ddl', 'y.ddl', 'y.ddl (2)']],
  ['x.ddl', ['./lib/../lib/y.ddl', '../up/z.ddl', '/abs/w.ddl'], ['x.ddl', 'lib/y.ddl', 'z.ddl', 'w.ddl']],
  ['C:\\decks\\x.ddl', ['C:\\decks\\lib\\y.ddl', 'D:\\decks\\lib\\z.ddl'], ['x.ddl', 'lib/y.ddl', 'z.ddl']],
])('files beside %s have portable names', (main, others, expected) => {
  const files = [main, ...others].map((name) => new SourceFile(name, ''));
  expect([...portableNames(files[0], files).values()]).toEqual(expected);
});
