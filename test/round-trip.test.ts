/** Whatever the command both writes and reads comes back with the same ports and the same behaviour. */
import { join } from 'node:path';
import { Random } from '@decksmith/source';
import { abc } from './support/abc.ts';
import { run, succeed } from './support/command.ts';
import { csvOf } from './support/decks.ts';
import { file, folder, lines, read } from './support/files.ts';
import { describeWith, fixture, OSU018, root } from './support/needs.ts';

const SAMPLE = join(root, 'fixtures/lib/sample.lib');
const WHOLE = ['v', 'json'];
const FLAT = ['blif', 'aig', 'aag', 'bench'];
const ALL = [...WHOLE, ...FLAT];
const CYCLES = 48;

const deckOf = (text, ...options) => [file('deck.ddl', text), ...options];

/** Three states, two registers that start with some ones, and an output that copies an input. */
const MACHINE = deckOf(
  `<SY> S: <TI> P. <TE> GO, D(2:0), BUSY, COPY. <RE> A(3), B(0:1).
   <BO> COPY = GO.
   <AU> K: P: <ST> IDLE: ?GO? A <- D, ->TURN..
                   TURN: BUSY = 1, A <- A(2:3)"(^A(1)), ->KEEP.
                   KEEP: ?D(0)? B <- B @ A(1:2), ->IDLE; ->TURN.....`,
  ...['--set', 'A=5', '--set', 'B=1'],
);
/** Addresses beyond the last word, writes that meet, and first contents. */
const STORE = deckOf(
  `<SY> S: <TI> P. <TE> A(3), B(3), U, V, D(2), E(2), Y(2), Z(2). <ME> M(5:2).
   <BO> Y = M(A), Z = M(U).
   <AU> K: P: ?U? M(B) <- D., ?V? M(A) <- E...`,
  ...['--load', `M=${file('m.hex', '1\n2\n3\n0\n2\n')}`],
);
const MODULES = [fixture('modules.ddl'), '--module-path', fixture('library')];

/** Runs a job, and returns the path of its file in each format. */
function written(job, source, formats, ...options) {
  const place = folder();
  const paths = formats.map((format) => join(place, `out.${format}`));
  const effort = job === 'convert' ? [] : ['--effort', 'fast', '--no-check'];
  succeed(job, ...source, ...effort, ...options, ...paths.flatMap((path) => ['-o', path]));
  return paths;
}

/** The ports that the command finds in a deck or a netlist, as it declares them in Verilog. */
function portsOf(source, ...options) {
  const [head] = /^module[^;]*;/m.exec(read(written('convert', source, ['v'], ...options)[0]));
  return Array.from(head.matchAll(/(input|output|inout) \w+ +(?:\[(\d+):(\d+)\] )?(\w+)/g), (match) => {
    const [, direction, left = 0, right = 0, name] = match;
    return { direction, name, left: Number(left), right: Number(right) };
  });
}

function traceOf(source, ports, rows) {
  const watch = ports.filter(({ direction }) => direction === 'output').map(({ name }) => name);
  const stimulus = file('in.csv', csvOf(rows));
  return lines(succeed('sim', ...source, '--stimulus', stimulus, '--watch', watch.join(), '--format', 'csv')).slice(1);
}

function randomRows(ports) {
  const random = new Random(3);
  const inputs = ports.filter(({ direction, name }) => direction === 'input' && !['clk', 'rst'].includes(name));
  return Array.from({ length: CYCLES }, () =>
    Object.fromEntries(inputs.map(({ name, left, right }) => [name, random.bits(Math.abs(left - right) + 1)])),
  );
}

/** Each file has the deck's ports and its trace. With `restarts`, a reset makes it give the trace again. */
function expectAsDeck(deck, paths, { reset = 'sync', lib = 'cadat', restarts = reset !== 'none' } = {}) {
  const ports = portsOf(deck, '--reset', reset);
  const rows = randomRows(ports);
  const trace = traceOf(deck, ports, rows);
  expect(new Set(trace).size).toBeGreaterThan(2);
  const calm = reset === 'none' ? rows : rows.map((row) => ({ ...row, rst: 0 }));
  const stimulus = restarts ? [...calm, { ...calm[0], rst: 1 }, ...calm] : calm;
  for (const path of paths) {
    const source = [path, '--lib', lib];
    expect({ path, ports: portsOf(source) }).toEqual({ path, ports });
    const got = traceOf(source, ports, stimulus).toSpliced(CYCLES, 1);
    expect({ path, got }).toEqual({ path, got: restarts ? [...trace, ...trace] : trace });
  }
}

const formatsFor = (reset) => (reset === 'async' ? WHOLE : ALL);

describe.each(['sync', 'async', 'none'])('with the reset %s', (reset) => {
  test.each(['convert', 'optimize'])('%s', (job) => {
    // Verilog from `convert` is RTL, which is for Yosys to read.
    const formats = formatsFor(reset).slice(job === 'convert' ? 1 : 0);
    expectAsDeck(MACHINE, written(job, MACHINE, formats, '--reset', reset), { reset });
  });

  describe.each([
    ['CADAT', 'cadat', []],
    ['the sample library', SAMPLE, []],
    ['osu018', OSU018, ['osu018']],
  ])('synth on', (title, lib, needs) => {
    describeWith(needs, title, () => {
      test.each(['enable', 'gated'])('with --clocking %s', (clocking) => {
        const options = ['--reset', reset, '--lib', lib, '--clocking', clocking, '--inverted-outputs'];
        const paths = written('synth', MACHINE, formatsFor(reset), ...options);
        const bare = written('synth', MACHINE, ['v'], ...options, '--no-cell-models');
        expectAsDeck(MACHINE, [...paths, ...bare], { reset, lib });
      });
    });
  });

  test.each(['enable', 'gated'])('synth --modular --clocking %s', (clocking) => {
    const paths = written('synth', MODULES, formatsFor(reset), '--modular', '--reset', reset, '--clocking', clocking);
    expect(read(paths[0])).toMatch(/^module DIGIT/m);
    expectAsDeck(MODULES, paths, { reset });
  });

  test.each([
    ['optimize', []],
    ['synth', []],
    ['synth', ['--clocking', 'gated', '--no-cell-models']],
  ])('a memory stays one: %s %j', (job, options) => {
    expectAsDeck(STORE, written(job, STORE, WHOLE, '--reset', reset, ...options), { reset, restarts: false });
  });
});

test.each(['optimize', 'synth'])('%s --encoding one-hot', (job) => {
  expectAsDeck(MACHINE, written(job, MACHINE, ALL, '--encoding', 'one-hot'));
});

test('a memory as flip-flops', () => {
  expectAsDeck(STORE, written('synth', STORE, ALL, '--memory', 'flops'), { restarts: false });
});

test('a memory of one word, and one that is never written', () => {
  const deck = deckOf(
    `<SY> S: <TI> P. <TE> A(2), W, Y(2), Z(2). <ME> M(1:2), R(4:2). <BO> Y = M(0), Z = R(A). <AU> K: P: ?W? M(0) <- A...`,
    ...['--load', `R=${file('r.hex', '3\n1\n0\n2\n')}`],
  );
  expectAsDeck(deck, written('synth', deck, WHOLE), { restarts: false });
});

describe('a clock that goes to no flip-flop directly', () => {
  test.each([
    ['beside inputs that are named like clocks', 'CLK', 'CLOCK'],
    ['beside a plain input', 'HOLD', 'D'],
  ])('%s', (_, hold, data) => {
    const deck = deckOf(`<SY> S: <TI> P. <TE> ${hold}, ${data}(2). <RE> Q(2). <AU> K: P: ?^${hold}? Q <- ${data}...`);
    const paths = written('synth', deck, ALL, '--clocking', 'gated', '--reset', 'none');
    expectAsDeck(deck, paths, { reset: 'none' });
  });

  test('with any name', () => {
    const text =
      'module m(input hold, input phi, input d, output reg q); always @(posedge phi) if (!hold) q <= d; endmodule';
    const source = [file('m.v', text)];
    for (const path of written('synth', source, WHOLE, '--clocking', 'gated'))
      expect(read(written('convert', [path], ['blif'])[0])).toMatch(/^\.latch \S+ q re phi /m);
  });

  test('because no flip-flop is left', () => {
    const deck = deckOf(
      '<SY> S: <TI> P. <TE> A(2), Y(2). <RE> R. <BO> Y = ^A. <AU> K: P: R <- A(1)..',
      '--observe',
      'Y',
    );
    for (const path of written('synth', deck, WHOLE, '--reset', 'none'))
      expect(lines(read(written('convert', [path], ['bench'])[0])).filter((line) => /^INPUT/.test(line))).toEqual([
        'INPUT(A[1])',
        'INPUT(A[2])',
      ]);
  });
});

test('a flip-flop that holds the complement of its bit is named so', () => {
  const lib = file('clear.lib', read(SAMPLE).replace(/cell \(DFF(S|RS)\) \{/g, '$& dont_use : true;'));
  const options = ['--reset', 'async', '--lib', lib];
  const [verilog, json, names] = written('synth', MACHINE, ['v', 'json', 'csv'], ...options);
  const [bare] = written('synth', MACHINE, ['v'], ...options, '--no-cell-models');
  expectAsDeck(MACHINE, [verilog, json, bare], { reset: 'async', lib });
  expect(read(verilog)).toMatch(/DFFR A_bar_reg_1 .*\.Q\(A_1_bar\)/);
  expect(read(verilog)).toMatch(/DFFR A_reg_2 .*\.Q\(A\[2\]\)/);
  expect(read(names)).toContain('\nS,A_1_bar,inverts,A(1),');
  expect(read(bare)).toContain("(* init = 1'b0 *) wire A_1_bar;");
});

test("a generic flip-flop whose name is one of the library's", () => {
  const lib = file('none.lib', read(SAMPLE).replace(/cell \(DFF\w*\) \{/g, '$& dont_use : true;'));
  for (const reset of ['sync', 'async']) {
    const paths = written('synth', MACHINE, ['v'], '--lib', lib, '--reset', reset, '--no-cell-models');
    expect(read(paths[0])).toMatch(/^ {2}DFFR?_ /m);
    expectAsDeck(MACHINE, paths, { reset, lib });
  }
});

function expectEquivalent(commands) {
  expect(abc(commands.join('; '), folder()).match(/Networks are equivalent/g)).toHaveLength(commands.length);
}

describeWith(['berkeley-abc'], 'as ABC judges', () => {
  const asBench = (path) => written('convert', [path, '--lib', 'cadat'], ['bench'])[0];

  /** Each file comes back, as bench, equal to a file that ABC reads itself. Ports are matched by name. */
  function expectAsFile(reference, paths) {
    const compare = /DFF\(/.test(read(reference)) ? 'dsec' : 'cec';
    expectEquivalent(paths.map((path) => `${compare} ${reference} ${asBench(path)}`));
  }

  test.each(['convert', 'optimize', 'synth'])('%s keeps an input that is also an output', (job) => {
    const bench = file('both.bench', 'INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\nOUTPUT(a)\nOUTPUT(c)\ny = NAND(a, b)\n');
    const paths = written(job, [bench], ALL);
    expect(read(paths[0])).toContain('inout wire a');
    expectAsFile(bench, paths);
  });

  const BOXED = [
    ['an element', [fixture('matrix.ddl')]],
    ['a black box', [...MODULES, '--black-box', 'STEPPER']],
  ];

  test('the pins of a memory come back as the ports that the file has for them', () => {
    const paths = written('synth', [fixture('computer.ddl')], FLAT);
    const pins = Array.from(read(paths[0]).matchAll(/^# memory M \S+=(\S+)$/gm), ([, net]) => `PUT(${net})`);
    const copies = paths.map(asBench);
    expect(pins).toHaveLength(28);
    expect(pins.filter((pin) => !read(copies[0]).includes(pin))).toEqual([]);
    expectEquivalent(copies.map((copy) => `dsec -n ${paths.at(-1)} ${copy}`));
  });

  test.each(BOXED)('the pins of %s come back as ports', (_, deck) => {
    const paths = written('synth', deck, ALL);
    expectAsFile(paths.at(-1), paths);
  });

  test.each(BOXED)("around %s, a modular netlist gives the deck's outputs", (_, deck) => {
    const benches = written('synth', deck, ALL, '--modular').map((path) => read(asBench(path)));
    const [whole] = written('convert', deck, ['bench']).map(read);
    // Here the ports of a box are named for its pins, so inputs are matched by order, and outputs must be in every file.
    const isShared = (line) => !line.startsWith('OUTPUT') || benches.every((text) => lines(text).includes(line));
    const [reference, ...copies] = [whole, ...benches].map((text) =>
      file('cut.bench', `${lines(text).filter(isShared).join('\n')}\n`),
    );
    expect(read(reference)).toContain('OUTPUT(SEEN)');
    expectEquivalent(copies.map((copy) => `dsec -n ${reference} ${copy}`));
  });
});

describeWith(['yosys', 'berkeley-abc'], 'through Yosys', () => {
  const yosys = (script) => run('yosys', ['-q', '-e', '.*', '-p', script]);

  test('a memory in JSON equals the RTL', () => {
    const [rtl] = written('convert', STORE, ['v']);
    const netlists = ['convert', 'synth'].map((job) => written(job, STORE, ['json'])[0]);
    const toGates =
      'hierarchy -check -top S; proc; flatten; memory; techmap; setundef -undriven -zero; opt_clean; dffunmap; check -assert';
    const readers = [[rtl, 'read_verilog'], ...netlists.map((path) => [path, 'read_json'])];
    yosys(
      readers
        .map(([path, reader]) => `design -reset; ${reader} ${path}; ${toGates}; write_blif ${path}.blif`)
        .join('; '),
    );
    expectEquivalent(netlists.map((path) => `dsec ${rtl}.blif ${path}.blif`));
  });

  test.each([
    ['a machine', MACHINE, true],
    ['a memory', STORE, false],
  ])('the RTL of %s comes back', (_, deck, restarts) => {
    const [rtl] = written('convert', deck, ['v']);
    yosys(`read_verilog ${rtl}; prep -top S; write_json ${rtl}.json`);
    expectAsDeck(deck, [`${rtl}.json`], { restarts });
  });
});
