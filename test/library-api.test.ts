/** What the package exports. Programs depend on all of it, so a change here is a break. */
import * as library from '@decksmith/pipeline';
import { csvOf, fixtureDesign, randomRows, source } from './support/decks.ts';
import { read } from './support/files.ts';
import { fixture } from './support/needs.ts';

const { DecksmithError, generatePla, minimize, optimize, readDesign, simulate, synthesize } = library;
const MAJORITY = source(read(fixture('../netlists/majority.bench')), 'majority.bench');
const FAST = { effort: 'fast' };

test('the exports', () => {
  const functions = [
    'assembleRom',
    'convert',
    'createSimulator',
    'generatePla',
    'minimize',
    'optimize',
    'prove',
    'readDesign',
    'runPasses',
    'simulate',
    'synthesize',
    'toHol',
    'toVerilog',
    'translate',
    'verify',
    'verifyCircuit',
  ];
  expect(Object.keys(library).sort()).toEqual(['DecksmithError', ...functions]);
});

test('the keys of the results', () => {
  const design = fixtureDesign('gcd');
  const keys = (result) => Object.keys(result).sort().join(' ');
  expect(keys(design)).toBe('inputs name outputs warnings');
  expect(keys(simulate(design, { cycles: 1 })[0])).toBe('columns dumps errors listing rows warnings');
  const netlist = synthesize(design, FAST);
  expect(keys(netlist)).toBe(
    'area cells check coverage criticalPath delay flipFlopArea flipFlops testBench warnings write',
  );
  expect(keys(netlist.criticalPath)).toBe('from steps to');
  expect(keys(optimize(design, FAST))).toBe(
    'ands andsBefore check coverage flipFlops levels levelsBefore warnings write',
  );
  expect(keys(synthesize(fixtureDesign('modules'), { ...FAST, modular: true }).modules[0])).toBe(
    'area cells name uses',
  );
  expect(keys(library.verify(design, design))).toBe('verdict warnings waveform');
  expect(keys(library.verify(design, fixtureDesign('gcd', { set: { A: 1 } })))).toBe(
    'cycle differences set shortest stimulus stimulusFor verdict warnings waveform',
  );
  expect(keys(library.prove(design))).toBe('claims deadTransfers diagnostics unreachableStates verdict waveform');
  const proofs = library.prove(design, { never: ['READY'], reach: true });
  expect(keys(proofs)).toBe('claims depth diagnostics exact layers states verdict waveform');
  expect(keys(proofs.claims[0])).toBe('cycle kind property set shortest stimulus verdict');
  expect(keys(netlist.coverage)).toBe('connections cycles missed patterns states transfers');
  expect(keys(generatePla(design))).toBe('arrays check coverage depth files flipFlops splits warnings');
  expect(keys(generatePla(design).arrays[0])).toBe('file inputs outputs terms');
  const control = generatePla(design, { device: '82S100', scope: 'control' });
  expect(keys(control)).toBe('arrays check coverage depth device files flipFlops leftOut pairOrder splits warnings');
  expect(keys(control.arrays[0])).toBe('cupl file inputs jedec outputs registers terms');
  expect(keys(minimize(source('.i 1\n.o 1\n1 1')))).toBe(
    'check connections inputs inverted literals lowerBound minimum outputs phase terms termsBefore warnings write',
  );
});

test.each([
  ['a bare string as a deck', () => readDesign('<SY> S.')],
  ['a copy of a design', () => synthesize({ ...fixtureDesign('gcd') })],
  ['a misspelt choice', () => synthesize(fixtureDesign('gcd'), { reset: 'synchronous' })],
  ['an unknown format', () => synthesize(fixtureDesign('gcd'), FAST).write('vhdl')],
  ['a format that needs cells', () => optimize(fixtureDesign('gcd'), FAST).write('cadat')],
  ['a misspelt goal', () => optimize(fixtureDesign('gcd'), { goal: 'speed' })],
  ['a misspelt encoding', () => optimize(fixtureDesign('gcd'), { encoding: 'onehot' })],
  ['a misspelt clocking', () => synthesize(fixtureDesign('gcd'), { clocking: 'gate' })],
  ['a reset for a netlist', () => synthesize(readDesign(MAJORITY, { from: 'bench' }), { reset: 'sync' })],
  ['outputs for a netlist', () => readDesign(MAJORITY, { from: 'bench', observe: ['Y'] })],
  ['a test bench of a negative length', () => synthesize(fixtureDesign('gcd'), FAST).testBench({ cycles: -1 })],
  ['limits of zero', () => generatePla(fixtureDesign('gcd'), { limits: { inputs: 4, terms: 0, outputs: 4 } })],
  ['an unknown device', () => generatePla(fixtureDesign('gcd'), { device: 'PAL16L8' })],
  ['a misspelt effort', () => minimize(source('.i 1\n.o 1'), { effort: 'high' })],
  ['a negative number of cycles', () => simulate(fixtureDesign('gcd'), { cycles: -1 })],
  ['a faulty deck', () => readDesign(source('<SY>'))],
])('%s throws a DecksmithError', (_, job) => {
  expect(job).toThrow(DecksmithError);
});

test('synthesize takes its options', () => {
  const library = source(read(fixture('../lib/sample.lib')), 'sample.lib');
  const steps = [];
  const netlist = synthesize(fixtureDesign('gcd'), {
    ...FAST,
    library,
    reset: 'async',
    encoding: 'one-hot',
    clocking: 'gated',
    check: false,
    progress: (step) => steps.push(step),
  });
  expect(netlist).toMatchObject({
    check: 'skipped',
    flipFlops: 18,
    timeUnit: 'ns',
    warnings: [{ code: 'gated-clocks' }],
  });
  expect(netlist.write('verilog')).toContain('module DFFR');
  expect(netlist.write('verilog', { cellModels: false })).not.toContain('module DFFR');
  expect(netlist.write('edif')).toMatch(/^\(edif /);
  expect(netlist.testBench({ cycles: 3 })).toContain('PASS');
  expect(steps.length).toBeGreaterThan(3);
});

test.each(['verilog', 'blif', 'yosys-json', 'aiger', 'bench'])(
  'readDesign takes back the %s that is written',
  (from) => {
    const design = readDesign(MAJORITY, { from: 'bench' });
    const stimulus = source(csvOf(randomRows(design, 32)));
    for (const result of [optimize(design, FAST), synthesize(design, FAST)]) {
      const written = result.write(from);
      const back = readDesign(from === 'aiger' ? { name: 'majority', bytes: written } : source(written, 'majority'), {
        from,
      });
      expect([back.inputs, back.outputs]).toEqual([design.inputs, design.outputs]);
      expect(simulate(back, { stimulus })[0].rows).toEqual(simulate(design, { stimulus })[0].rows);
    }
  },
);

test('a starting value may be a plain number', () => {
  const [{ rows }] = simulate(fixtureDesign('gcd', { set: { A: 7 } }), { cycles: 1, watch: ['A'] });
  expect(rows[0].values).toEqual([7n]);
  expect(() => fixtureDesign('gcd', { set: { A: 1.5 } })).toThrow(DecksmithError);
});

test('an empty list of outputs or of watched names is refused', () => {
  expect(() => synthesize(fixtureDesign('gcd', { observe: [] }))).toThrow(DecksmithError);
  expect(() => simulate(fixtureDesign('gcd'), { cycles: 1, watch: [] })).toThrow(DecksmithError);
});

test('without `from`, any input is told as the command tells it, but DDL is DDL under any name', () => {
  const nameOf = (name, as = name) => readDesign(source(read(fixture(`../${name}`)), as)).outputs.length;
  for (const name of ['isps/gcd.isp', 'ddlp/gcd.ddlp', 'netlists/tally.blif', 'pla/segments.pla'])
    expect(nameOf(name, 'unknown')).toBe(nameOf(name));
  expect(nameOf('ddl/gcd.ddl', 'gcd.blif')).toBe(4);
  const bytes = library.convert(readDesign(MAJORITY), 'aiger');
  expect(readDesign({ name: 'unknown', bytes }).inputs).toHaveLength(readDesign(MAJORITY).inputs.length);
  expect(readDesign({ name: 'unknown', bytes: Uint8Array.of(1, 2, 3, 4) }).inputs).toHaveLength(2);
});
