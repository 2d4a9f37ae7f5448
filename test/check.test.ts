/**
 * The check can fail: results are corrupted between the pass that makes them and the check.
 * @jest-environment node
 */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Cover, netlistAsNetwork, signalsOf } from '@decksmith/logic';
import { copyInto, sourceImages, withInputs } from '@decksmith/optimize';
import { withSolver } from '@decksmith/sat';
import { withoutFlops } from '@decksmith/optimize';
import { Random } from '@decksmith/source';
import { corruptCell, corruptTerm } from '../tools/decks/corrupt.ts';
import { decksmith, succeed } from './support/command.ts';
import { file, folder } from './support/files.ts';
import { fixture } from './support/needs.ts';

const mockDamage = {};
function mockPass(module, name) {
  const actual = jest.requireActual(module);
  const pass = (...args) => {
    const result = actual[name](...args);
    return { ...result, output: mockDamage[name]?.(result.output) ?? result.output };
  };
  return { ...actual, [name]: pass };
}
function mockResult(module, ...names) {
  const actual = jest.requireActual(module);
  const damaged =
    (name) =>
    (...args) =>
      (mockDamage[name] ?? ((result) => result))(actual[name](...args));
  return { ...actual, ...Object.fromEntries(names.map((name) => [name, damaged(name)])) };
}
jest.mock('@decksmith/translate', () => mockPass('@decksmith/translate', 'translate'));
jest.mock('@decksmith/cells', () => mockPass('@decksmith/cells', 'mapToCells'));
jest.mock('@decksmith/optimize', () => mockResult('@decksmith/optimize', 'reduceRegisters', 'optimizeNetwork'));
jest.mock('@decksmith/pla', () => mockPass('@decksmith/pla', 'partitionIntoArrays'));
jest.mock('@decksmith/minimize', () => mockResult('@decksmith/minimize', 'minimizePhased', 'minimizeEquations'));
jest.mock('@decksmith/format-pla', () => mockResult('@decksmith/format-pla', 'writeChip'));
afterEach(() => Object.keys(mockDamage).forEach((name) => delete mockDamage[name]));

const GCD = fixture('gcd.ddl');
const SEGMENTS = fixture('../pla/segments.pla');
const MISMATCH = /error\[check-failed\]: (?:in|at the end of) cycle \d+, .+ is (\d+) in the .+ but (?!\1 )\d+ in the/;

function differs(...netlists) {
  const networks = netlists.map(netlistAsNetwork).map(({ aig, shell }) => ({ aig, ...signalsOf(shell) }));
  const both = withInputs(networks[0].sources.length);
  const [first, second] = networks.map(({ aig, sources, sinks }) =>
    copyInto(both, aig, sinks, sourceImages(aig, sources)),
  );
  return withSolver(both, (solver) => first.some((sink, at) => solver.canDiffer(sink, second[at]) === 'yes'));
}

test.each([0, 17, 40, 63, 90])('a wrong cell %i hundredths along the list fails, and nothing is written', (share) => {
  mockDamage.mapToCells = (netlist) => {
    const [index, random] = [Math.floor((netlist.instances.length * share) / 100), new Random(share)];
    // Exchanged pins can happen to give the same function.
    return Array.from({ length: 8 }, () => corruptCell(netlist, index, random)).find((other) =>
      differs(netlist, other),
    );
  };
  const place = folder();
  const { status, out, err } = decksmith('synth', GCD, '-o', join(place, 'gcd.v'), '--json');
  expect([status, out, readdirSync(place)]).toEqual([1, '', []]);
  expect(err).toMatch(MISMATCH);
});

test.each([0, 1, 2, 3])('a wrong term in array %i fails, and nothing is written', (array) => {
  mockDamage.partitionIntoArrays = (program) => corruptTerm(program, array, 2 * array, new Random(array));
  const place = join(folder(), 'arrays');
  const { status, err } = decksmith('pla', GCD, '--out-dir', place);
  expect([status, existsSync(place)]).toEqual([1, false]);
  expect(err).toMatch(MISMATCH);
});

test.each([
  ['a lost term', (cover) => cover.pick(cover.indices().slice(1)), 1],
  [
    'a term that is too large',
    (cover) => Cover.fromRows(4, 7, ['---- 1111111', `${cover.inputText(0)} ${cover.outputText(0)}`]),
    0,
  ],
])('%s in a minimized cover fails, and nothing is written', (_, damage, expected) => {
  mockDamage.minimizePhased = (result) => ({ ...result, cover: damage(result.cover) });
  const place = folder();
  const { status, err } = decksmith('minimize', SEGMENTS, '--out-dir', place);
  expect([status, readdirSync(place)]).toEqual([1, []]);
  expect(err).toMatch(new RegExp(`check-failed.: for the inputs [01]{4}, the sum of [a-g] should be ${expected}`));
});

test('a wrong minimized equation fails, even if it reaches no output', () => {
  mockDamage.minimizeEquations = (result) => ({
    ...result,
    output: { ...result.output, terminals: result.output.terminals.filter(({ source }) => source.op !== 'xor') },
  });
  const deck = file('s.ddl', '<SY> S: <TI> P. <TE> A, B, Y. <BO> Y = A*B. <AU> K: P: <TE> T. <BO> T = A @ B...');
  expect(decksmith('translate', '--minimize', deck)).toMatchObject({
    status: 1,
    out: '',
    err: expect.stringContaining('T is 1 in the deck'),
  });
});

/** Changes one fuse of a JEDEC file, and makes its checksums right again. */
function withFuseChanged(text, fuse) {
  const fuses = [...text.match(/(?<=^L\d+ )[01]+/gm).join('')].map((digit, at) => +digit ^ +(at === fuse));
  const sum = fuses.reduce((total, bit, at) => total + (bit << (at % 8)), 0) & 0xffff;
  return `\x02*QF${fuses.length}*L0 ${fuses.join('')}*C${sum.toString(16).padStart(4, '0')}*\x030000`;
}

test.each([
  ['82S100', 'an input of a term', 0],
  ['82S100', 'a connection', 32],
  ['82S100', 'a polarity', 1920],
  ['GAL16V8', 'a polarity', 2048],
  ['GAL16V8', 'the mode', 2192],
  ['GAL22V10', 'an enable', 48],
  ['GAL22V10', 'the kind of a cell', 5809],
])('the check starts from the fuses: on the %s, %s fails for a table and for a deck', (device, _, fuse) => {
  const statusOf = (path) => decksmith('pla', path, '--device', device, '--reset', 'sync', '--out-dir', folder());
  mockDamage.writeChip = (text) => withFuseChanged(text, -1);
  expect(statusOf(SEGMENTS).status).toBe(0);
  mockDamage.writeChip = (text) => withFuseChanged(text, fuse);
  for (const path of [SEGMENTS, fixture('counter.ddl')])
    expect(statusOf(path)).toMatchObject({ status: 1, err: expect.stringContaining('check-failed') });
});

test('a wrong checksum in a written file fails', () => {
  mockDamage.writeChip = (text) => text.replace('N Device', 'N device');
  expect(decksmith('pla', SEGMENTS, '--device', 'GAL22V10', '--out-dir', folder()).err).toMatch(
    /check-failed.*bytes add up/,
  );
});

test('a wrong translation fails, since the check starts from the deck', () => {
  mockDamage.translate = (equations) => ({ ...equations, transfers: equations.transfers.slice(1) });
  expect(decksmith('synth', GCD).err).toMatch(MISMATCH);
  expect(decksmith('synth', GCD, '--keep-registers').err).toMatch(
    /at the end of cycle \d+, A is \d+ in the deck but 0 in the netlist/,
  );
});

test('a lost store to a memory fails', () => {
  mockDamage.translate = (equations) => ({ ...equations, stores: [] });
  expect(decksmith('synth', fixture('computer.ddl')).err).toMatch(/M\(\d+\) is \d+ in the deck but \d+ in the netlist/);
});

test('a fault that shows for one input in four billion is found by the proof', () => {
  mockDamage.optimizeNetwork = (result) => {
    const { aig, shell } = result.output;
    const needle = aig.all(
      'and',
      shell.inputs[0].bits.map((bit, at) => bit ^ ((0x5eed1234 >> at) & 1)),
    );
    const outputs = shell.outputs.map((port) => ({ ...port, bits: port.bits.map((bit) => aig.xor(bit, needle)) }));
    return { ...result, output: { ...result.output, shell: { ...shell, outputs } } };
  };
  const { status, err } = decksmith('optimize', file('parity.ddl', '<SY> S: <TE> X(32), Z. <BO> Z = @/X..'));
  expect([status, err]).toEqual([1, expect.stringMatching(/error\[check-failed\]: a proof found/)]);
});

test('a net with no driver fails', () => {
  mockDamage.mapToCells = (netlist) => ({ ...netlist, instances: netlist.instances.slice(1) });
  expect(decksmith('synth', GCD)).toMatchObject({ status: 1, err: expect.stringContaining('is no circuit') });
});

test('--no-check lets a wrong cell through, and says so', () => {
  mockDamage.mapToCells = (netlist) => corruptCell(netlist, 0, new Random(1));
  expect(JSON.parse(succeed('synth', GCD, '--no-check', '--json')).check).toBe('skipped');
});

describe.each(['synth', 'optimize'])('a false claim about registers in %s', (command) => {
  const outcome = (deck) => decksmith(command, deck, '--effort', 'fast');
  const FAILED = { status: 1, out: '', err: expect.stringContaining('error[check-failed]') };
  // B differs from A, and C from 0, only after one value of KEY.
  const RARE = `<SY> S: <TI> P. <TE> X, KEY(20). <RE> A, B, C.
    <AU> K: P: A <- X, ?*/KEY'654321? B <- ^X, C <- X; B <- X...`;

  test.each([
    ['a bit is constant', 'C', undefined],
    ['a bit repeats another', 'B', 'A'],
  ])('that %s fails', (_, dropped, kept) => {
    const deck = file('rare.ddl', RARE);
    expect(outcome(deck).status).toBe(0);
    mockDamage.reduceRegisters = ({ output, stats }) => {
      const [bit, source] = [dropped, kept].map((name) =>
        output.shell.flops.find(({ register }) => register.name === name),
      );
      return {
        output: withoutFlops(output, new Map([[bit, { source, flip: 0 }]])),
        stats: { ...stats, ties: [{ bit, source, inverted: false }] },
      };
    };
    expect(outcome(deck)).toEqual(FAILED);
  });

  test('that a state is never reached fails', () => {
    const text = `<SY> S: <TI> P. <TE> KEY(20), Y.
      <AU> K: P: <ST> A(0): ->B. B(1): ?*/KEY'654321? ->C; ->A.. C(2): Y = 1, ->A....`;
    mockDamage.reduceRegisters = ({ output, stats }) => {
      expect(stats.ranges).toMatchObject([{ values: [0n, 1n, 2n] }]);
      return { output, stats: { ...stats, ranges: [{ ...stats.ranges[0], values: [0n, 1n] }] } };
    };
    expect(outcome(file('s.ddl', text))).toEqual(FAILED);
  });
});

test.each([GCD, fixture('../netlists/tally.blif')])('a wrong output of optimize fails, case %#', (path) => {
  mockDamage.optimizeNetwork = ({ output, stats }) => {
    const { outputs } = output.shell;
    const inverted = { ...outputs[0], bits: outputs[0].bits.map((bit) => bit ^ 1) };
    return { output: { ...output, shell: { ...output.shell, outputs: outputs.with(0, inverted) } }, stats };
  };
  const place = folder();
  const { status, err } = decksmith('optimize', path, '--effort', 'fast', '-o', join(place, 'small.aig'));
  expect([status, readdirSync(place), err]).toEqual([1, [], expect.stringContaining('error[check-failed]')]);
});

describe('the stimulus', () => {
  const LOCK = `<SY> LOCK: <TI> P. <TE> KEY(32). <RE> OPEN.
    <AU> K: P: <ST> A: */KEY'3735928559: ->B. B: ?*/KEY'19088743? ->C; ->A.. C: OPEN <- 1, ->A....`;

  test('opens a lock of two 32-bit keys through the inputs alone', () => {
    const { coverage } = JSON.parse(succeed('synth', file('lock.ddl', LOCK), '--json'));
    expect(coverage.states).toEqual({ total: 3, covered: 3, fromStart: 3 });
    expect(coverage.transfers).toEqual({ total: 5, covered: 5, fromStart: 5 });
  });

  test('finds a fault behind that lock', () => {
    mockDamage.translate = (equations) => ({
      ...equations,
      transfers: equations.transfers.filter(({ target }) => equations.facilities[target.facility].name !== 'OPEN'),
    });
    expect(decksmith('synth', file('lock.ddl', LOCK)).err).toContain('OPEN is 1 in the deck but 0 in the netlist');
  });

  test('reaches a state that only set storage leads to, and names what cannot happen', () => {
    const text = '<SY> S: <TI> P. <TE> X. <RE> R.\n<AU> K: P: <ST> A: R <- X. B: R <- 1,\n?X*^X? ->A.....';
    const out = succeed('synth', file('dead.ddl', text));
    expect(out).toContain('2 of 2 states covered, 1 of them after setting storage');
    expect(out).toMatch(/2 of 3 transfers covered.*\n {2}not covered: .*dead\.ddl:3:8\n/);
  });
});
