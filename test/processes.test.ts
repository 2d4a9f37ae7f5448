import { join } from 'node:path';
import { bitBlast } from '@decksmith/bitblast';
import { readDesign, synthesize } from '@decksmith/pipeline';
import { load } from '@decksmith/pipeline/internal';
import { scheduleProcesses } from '@decksmith/schedule';
import { Random, SourceFile } from '@decksmith/source';
import { translate } from '@decksmith/translate';
import { checkProcesses } from '@decksmith/verify';
import { compareSchedule, compareSchedules } from '../tools/decks/compare-schedules.ts';
import { randomProcesses } from '../tools/decks/random-processes.ts';
import { decksmith, run, succeed } from './support/command.ts';
import { file, folder, lines, read } from './support/files.ts';
import { runBench } from './support/icarus.ts';
import { describeWith, shared } from './support/needs.ts';

const text = (declarations, body) =>
  `T := BEGIN ** State ** ${declarations}, ** Code ** Go {MAIN} := BEGIN ${body} END END`;
const deck = (...parts) => file('t.isp', text(...parts));
const synth = (path, ...options) => JSON.parse(succeed('synth', path, '--effort', 'fast', '--json', ...options));
const imageOf = (words) => ({ name: 'image', data: words });
const MEMORIES = 'M[0:15]<3:0>, N[0:15]<3:0>, A<3:0>, B<3:0>, C<>';

describe('random processes', () => {
  test.each([{}, { readPorts: 2 }, { isExact: true }])('are scheduled to the same behaviour with %j', (options) => {
    for (let seed = 0; seed < 40; seed++)
      expect([seed, ...compareSchedule(randomProcesses(seed), options, seed)]).toEqual([seed]);
  });

  // In the last, a choice has no way that does anything.
  test.each([20, 25, 505])('go through the listing, synthesis and proof with seed %d', (seed) => {
    expect(compareSchedules(randomProcesses(seed), seed)).toEqual([]);
  });
});

describe('clock cycles', () => {
  test.each([
    ['steps on registers are chained', 'A = A + 1 NEXT B = A + A NEXT IF B EQL 2 => A = B XOR A', [], 1],
    ['a word is read and written at once', 'M[A] = M[A] + 1 NEXT A = A + 1', [], 1],
    ['a word that is sign-extended is read once', 'A@B <= M[A]', [], 1],
    ['a second read waits', 'A = M[A] + M[B]', [], 2],
    ['unless there is a port for it', 'A = M[A] + M[B]', ['--read-ports', '2'], 1],
    ['a read waits for a write', 'M[A] = B NEXT B = M[B]', ['--read-ports', '2'], 2],
    ['a second write waits', 'M[A] = B NEXT M[B] = A NEXT A = 1', [], 2],
    ['memories do not wait for each other', 'A = N[M[A]] NEXT M[A] = 1 NEXT N[A] = 2', [], 1],
    ['a path that is not taken costs nothing', 'A = M[A] NEXT IF A EQL 5 => A = M[M[A]]', [], 1],
  ])('%s', (_, body, options, clocks) => {
    const { check, processes } = synth(deck(MEMORIES, `${body} NEXT B = B + 1`), ...options);
    expect(check).toBe('proved');
    expect(processes.program).toEqual({ cycles: 1, clocks, stopped: true });
  });

  test('memories that address each other on different paths close no loop', () => {
    const path = deck(MEMORIES, 'REPEAT DECODE C => (0 := A = N[M[A]], 1 := A = M[N[A]])');
    expect(synth(path).check).toBe('proved');
    expect(succeed('synth', path, '--effort', 'fast')).toMatch(
      /Memory M: 16 x 4, 1 read port.*\nMemory N: 16 x 4, 1 read port/,
    );
  });
});

describe('a procedure with several calls', () => {
  const declarations = 'A<7:0>, B<7:0>, D<7:0>, K<1:0>, F(X<7:0>, Y<7:0>)<7:0> := (F = X * {US} Y + 1)';
  const areaOf = (body) => synth(deck(declarations, `REPEAT (${body})`));

  test('is built once', () => {
    const one = areaOf('A = F(A, D)');
    const four = areaOf('DECODE K => (0 := A = F(A, D), 1 := B = F(D, B), 2 := A = F(B, A) + 1, 3 := B = F(D, D))');
    expect(four.area).toBeLessThan(2.5 * one.area);
    expect(four.processes.program.clocks).toBe(four.processes.program.cycles);
  });

  test('takes a clock cycle for each call on one path', () => {
    const { program } = areaOf('A = F(A, D) NEXT B = F(A, B) NEXT A = F(B, D) + 1').processes;
    expect(program.clocks).toBe(3 * program.cycles);
  });
});

describe('the check', () => {
  const rare = (value) => `REPEAT (A = M[B] NEXT B = B + 1 NEXT IF W EQL "5A5A5A5A => M[A] = M[A] + ${value})`;
  const designOf = (body, images = []) =>
    load(new SourceFile('t.isp', text(`${MEMORIES}, W<31:0>`, body)), { language: 'isps', images }).design;
  const against = (source, other) => {
    const design = scheduleProcesses(other).output;
    return checkProcesses(source, design, bitBlast(translate(design).output, { reset: 'none' }).output, {});
  };

  test('finds a fault behind a wide comparison', () => {
    expect(against(designOf(rare(2)), designOf(rare(2))).mismatch).toBeUndefined();
    expect(against(designOf(rare(2)), designOf(rare(3))).mismatch.signal).toMatch(/^M\(\d+\)$/);
  });

  test("runs the user's program on the result", () => {
    const images = [['M', imageOf('1 2 3 4 5 6 7 8 9 0')]];
    const sum = (step) =>
      designOf(`REPEAT (A = M[A] NEXT IF A EQL 7 => B = ${step} NEXT IF A EQL 0 => STOP())`, images);
    expect(against(sum(1), sum(1)).program).toEqual({ cycles: 10, clocks: 10, stopped: true });
    expect(against(sum(1), sum(2)).mismatch).toMatchObject({ signal: 'B', cycle: 6, expected: 1n, actual: 2n });
  });
});

test("an input's value lets the check's program get past a wait, and the port stays", () => {
  const [path, netlist] = [deck(MEMORIES, 'WAIT(C) NEXT A = M[M[A]]'), join(folder(), 't.v')];
  expect(synth(path).processes.program.stopped).toBe(false);
  expect(synth(path, '--set', 'C=1', '-o', netlist).processes.program).toEqual({ cycles: 1, clocks: 2, stopped: true });
  expect(decksmith('verify', path, netlist).status).toBe(0);
});

describe('proofs', () => {
  const swap = 'REPEAT (A = A + 1 NEXT M[A] = M[M[A]] NEXT B = A)';

  test('never see a value that is half way', () => {
    expect(succeed('prove', deck(MEMORIES, swap), '--assert', 'A == B')).toMatch(/^Proved/);
  });

  test('give a run in cycles of the processes', () => {
    const [path, stimulus] = [deck(MEMORIES, swap), join(folder(), 'run.csv')];
    expect(decksmith('prove', path, '--never', 'B == 5', '-o', stimulus).status).toBe(1);
    expect(lines(succeed('sim', path, '--stimulus', stimulus, '--watch', 'B')).at(-1)).toBe('5');
  });

  test('compare two descriptions whatever clock cycles they would take', () => {
    const other = (last) =>
      deck(
        MEMORIES,
        `REPEAT (B = M[A + 1] NEXT B = M[A + 1] NEXT A = A + 1 NEXT ${last})`.replaceAll('[A + 1]', '[(A + 1)<3:0>]'),
      );
    expect(decksmith('verify', deck(MEMORIES, swap), other('M[A] = M[B] NEXT B = A'), '--observe', 'A,B').status).toBe(
      0,
    );
    expect(decksmith('verify', deck(MEMORIES, swap), other('M[A] = M[B]'), '--observe', 'A,B').status).toBe(1);
  });

  test('compare a description with its netlist', () => {
    const [path, netlist] = [deck(MEMORIES, 'REPEAT (A = M[M[A]] NEXT M[B] = A; B = B + 1)'), join(folder(), 't.v')];
    synth(path, '--handshake', '-o', netlist);
    expect(decksmith('verify', path, netlist, '--handshake').status).toBe(0);
  });
});

test('a listing has the outputs of --handshake', () => {
  const listing = join(folder(), 't.ddl');
  decksmith('convert', deck(MEMORIES, 'A = M[M[B]] NEXT STOP()'), '--handshake', '-o', listing);
  const trace = decksmith('sim', listing, '--cycles', '3', '--watch', 'cycle_start,stopped');
  expect(lines(trace.out).slice(1)).toEqual(['1,0', '0,0', '1,1']);
});

test('the options are refused where they mean nothing', () => {
  const ddl = file('a.ddl', '<SY> S: <TE> A, B. <BO> A = B. .');
  expect(decksmith('synth', ddl, '--handshake')).toMatchObject({ status: 2, err: expect.stringMatching(/has none/) });
  expect(decksmith('synth', deck(MEMORIES, 'A = M[A]'), '--read-ports', '0').status).toBe(2);
});

test('the library takes the same options', () => {
  const source = { name: 't.isp', text: text(MEMORIES, 'A = M[A] + M[B] + 1') };
  const netlist = synthesize(readDesign(source, { from: 'isps', readPorts: 2, handshake: true }), { effort: 'fast' });
  expect(netlist.processes.program.clocks).toBe(1);
  expect(netlist.write('verilog')).toMatch(/output wire cycle_start/);
  expect(() => readDesign({ name: 'a', text: '<SY> S: <TE> A, B. <BO> A = B. .' }, { readPorts: 2 })).toThrow(
    /processes/,
  );
});

describeWith(['corpus', 'iverilog', 'pdp8'], "the PDP-8's netlist", () => {
  const corpus = (name) => join(shared, 'corpus/isps', name);
  const [header, row] = lines(read(corpus('pdp8-sort.final.csv')));
  const columns = header.split(',');
  const words = columns.slice(3).map((name) => Number(/\d+/.exec(name)[0]));
  const netlist = () => join((netlist.place ??= folder()), 'pdp8.v');

  /** The clock cycles, the instructions and the final state. */
  function inIcarus(changes) {
    const bench = `module bench;
      reg clk = 0; integer clocks = 0, instructions = 0; wire [12:0] LAC; wire [11:0] PC; wire cycle_start, stopped;
      PDP8 dut (.clk(clk), .rst(1'b0), .INTERRUPT_REQUEST(1'b0), .SWITCHES(12'd0), .LAC(LAC), .PC(PC),
        .cycle_start(cycle_start), .stopped(stopped));
      initial begin
        #1 ${changes.map(([address, value]) => `dut.M.words[${address}] = ${value};`).join(' ')}
        #1 while (stopped !== 1 && clocks < 50000) begin
          clocks = clocks + 1; instructions = instructions + cycle_start; clk = 1; #1 clk = 0; #1;
        end
        $display("%0d %0d ${columns.map(() => '%0d')}", clocks, instructions, PC, LAC[11:0], LAC[12],
          ${words.map((address) => `dut.M.words[${address}]`)});
      end
    endmodule`;
    return runBench(file('bench.v', bench), netlist()).out.trim().split(' ');
  }

  test('runs the sort in Icarus at under six clock cycles an instruction', () => {
    const image = `M=${corpus('pdp8-sort.M.hex')}`;
    const summary = synth(corpus('pdp8-real.isp'), '--load', image, '--set', 'PC=128', '--handshake', '-o', netlist());
    const [clocks, instructions, state] = inIcarus([]);
    expect([summary.check, instructions, state]).toEqual(['proved', '2714', row]);
    expect(summary.processes.program).toEqual({ cycles: 2714, clocks: Number(clocks), stopped: true });
    expect(clocks / 2714).toBeLessThan(6);
  });

  test('sorts other data as SIMH does', () => {
    const random = new Random(8);
    const data = words.filter((address) => address >= 256).map((address) => [address, random.below(4096)]);
    const images = [['M', imageOf(read(corpus('pdp8-sort.M.hex')))]];
    const { design } = load(new SourceFile('deck', read(corpus('pdp8-real.isp'))), { language: 'isps', images });
    const { contents } = design.facilities.find(({ name }) => name === 'M');
    const script = [
      ...[...contents, ...data].map(([address, value]) => `d ${address.toString(8)} ${value.toString(8)}`),
      'go 200',
      ...['PC', 'AC', 'L', ...words.map((address) => address.toString(8))].map((name) => `e ${name}`),
      'quit\n',
    ];
    const shown = run('pdp8', [file('sort.sim', script.join('\n'))], { stdio: ['ignore', 'pipe', 'pipe'] });
    const expected = [...shown.matchAll(/^\w+:\t([0-7]+)/gm)].map(([, value]) => parseInt(value, 8));
    expect(inIcarus(data)[2]).toBe(expected.join());
  });
});
