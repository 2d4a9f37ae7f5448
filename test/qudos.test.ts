/** Qudos HDL: the Fairisle fabric, the meaning of each construct, and each error. */
import { join } from 'node:path';
import { readDesign, simulate, toVerilog } from '@decksmith/pipeline';
import { decksmith, succeed } from './support/command.ts';
import { csvOf, randomRows, refusal, source, traceOf } from './support/decks.ts';
import { file, folder, lines, read } from './support/files.ts';
import { icarus } from './support/icarus.ts';
import { describeWith, fixture, root, shared } from './support/needs.ts';
import { prove, verify } from './support/proof.ts';

const corpus = (name) => join(shared, 'corpus/qudos', name);
const [fabric, tally] = [corpus('fairisle.qudos'), join(root, 'fixtures/qudos/tally.qudos')];
const designOf = (text, options = {}) => readDesign(source(text, 'deck.qudos'), { from: 'qudos', ...options });
const definition = (ports, locals, body) => `DEF M (${ports});\n${locals}\nBEGIN\n${body}\nEND;\n`;

function rowsOf(name) {
  const [header, ...rows] = lines(read(corpus(name))).map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(header.map((column, at) => [column, row[at]])));
}

function synthesized(path, ...options) {
  const output = join(folder(), 'netlist.v');
  const summary = JSON.parse(succeed('synth', path, '-o', output, '--effort', 'fast', '--json', ...options));
  expect(summary.check).toBe('proved');
  return { ...summary, verilog: read(output) };
}

describeWith(['corpus'], 'the Fairisle fabric', () => {
  test.each([
    ['fairisle', []],
    ['arbiter', ['--top', 'ARBITER']],
  ])('gives the trace of %s', (name, options) => {
    const expected = read(corpus(`${name}.expected.csv`));
    const run = [
      'sim',
      fabric,
      '--stimulus',
      corpus(`${name}.stimulus.csv`),
      '--watch',
      lines(expected)[0],
      ...options,
    ];
    for (const engine of ['reference', 'compiled'])
      expect(decksmith(...run, '--engine', engine)).toEqual({ status: 0, out: expected, err: '' });
  });

  test("has the arbiter's table", () => {
    const rows = rowsOf('arbiter.table.csv');
    const stateOf = ({ x, y, outputDisable }) => [x, y, outputDisable].join();
    const text = read(fabric);
    // The trace takes every transition, and --set reaches the flip-flops behind the outputs.
    const inputs = rowsOf('arbiter.stimulus.csv');
    const trace = traceOf(designOf(text, { top: 'ARBITER' }), inputs);
    const keyOf = (state, { req, routeEnable, fs }) => [stateOf(state), req, routeEnable, fs].join();
    const taken = new Map(trace.slice(1).map((next, at) => [keyOf(trace[at], inputs[at]), stateOf(next)]));
    const nextOf = (row) => [row.next_x, row.next_y, row.next_outputDisable].join();
    expect(rows.map((row) => taken.get(keyOf(row, row)))).toEqual(rows.map(nextOf));
    const set = Object.fromEntries(Object.entries(rows[487]).slice(0, 6));
    const [final] = simulate(designOf(text, { top: 'ARBITER', set }), { cycles: 1, final: true })[0].rows;
    expect(final.values.join()).toBe(nextOf(rows[487]));
  });

  describeWith(['iverilog'], 'in Icarus', () => {
    test.each([[[]], [['--modular']]])('its netlist gives the trace, with the options %j', (options) => {
      const { verilog, flipFlops, modules } = synthesized(fabric, ...options);
      const rows = rowsOf('fairisle.stimulus.csv');
      for (const row of rows) delete row.clockEXT;
      const expected = rowsOf('fairisle.expected.csv').map((row) => [row.dOutEXT, row.ackOutEXT].join());
      expect([flipFlops, icarus(verilog, designOf(read(fabric)), rows)]).toEqual([190, expected]);
      const uses = modules?.filter(({ name }) => /^ARBITER|^DATASWITCH/.test(name)).map((one) => one.uses);
      expect(uses).toEqual(options.length > 0 ? [4, 4] : undefined);
    });
  });

  test('its arbiter is the round robin of a specification in DDL, and of no other', () => {
    const specification = fixture('roundrobin.ddl');
    expect(verify(fabric, specification, '--top', 'ARBITER').verdict).toBe('proved');
    expect(verify(specification, fabric, '--top', 'ARBITER').verdict).toBe('proved');
    const unfair = read(specification).replace(
      '?REQ(3)? GRANT <- 3D2; ?REQ(0)? GRANT <- 0D2;',
      '?REQ(0)? GRANT <- 0D2; ?REQ(3)? GRANT <- 3D2;',
    );
    expect(verify(fabric, file('unfair.ddl', unfair), '--top', 'ARBITER')).toMatchObject({ status: 1, cycle: 2 });
    expect(decksmith('verify', fabric, specification, '--top', 'ARBITOR').status).toBe(2);
  });
});

describeWith(['iverilog'], 'RTL', () => {
  test('has no wire that reads the clock of an inner module', () => {
    const design = designOf(`DEF BIT (d, clock: IN; q: IO); BEGIN Held := XiDFFd (d, clock, q); END;
      DEF TOP (d, clock: IN; q: IO); BEGIN Bit := BIT (d, clock, q); END;`);
    expect(icarus(toVerilog(design), design, [{ d: 1 }, { d: 0 }, { d: 0 }])).toEqual(['0', '1', '0']);
  });
});

describe('the tally', () => {
  const design = designOf(read(tally));
  const rows = randomRows(design, 60);
  let [total, shown] = [0, 0];
  const expected = rows.map(({ step, add, blank }) => {
    const sum = total + Number(step);
    const row = `${shown},${sum >> 4}`;
    [total, shown] = [add ? sum % 16 : total, blank ? 0 : total];
    return row;
  });

  test('adds, as its listing does, whatever its name and its line ends', () => {
    const paths = [
      tally,
      file('listing.ddl', succeed('translate', tally)),
      file('deck.txt', read(tally).replaceAll('\n', '\r\n')),
    ];
    for (const path of paths)
      expect(
        lines(succeed('sim', path, '--stimulus', file('in.csv', csvOf(rows)), '--watch', 'shown,full')).slice(1),
      ).toEqual(expected);
  });

  describeWith(['iverilog'], 'in Icarus', () => {
    test('so do its netlists and its RTL', () => {
      const rtl = join(folder(), 'rtl.v');
      succeed('convert', tally, '-o', rtl);
      for (const verilog of [synthesized(tally).verilog, synthesized(tally, '--modular').verilog, read(rtl)])
        expect(icarus(verilog, design, rows)).toEqual(expected);
    });
  });

  test('has names within its instances', () => {
    const watch = 'Adder.carry,Adder.Bit[2].cIn,Bit_1.odd,total[3]';
    expect(succeed('sim', tally, '--cycles', '1', '--set', 'total=11', '--set', 'step=1', '--watch', watch)).toBe(
      `${watch}\n3,1,1,1\n`,
    );
    expect(prove(tally, '--assert', '{full, next} == total + step').status).toBe(0);
    expect(
      succeed('debug', tally, '--commands', file('script', 'set step = 3, add = 1\nstep 2\nprint total\n')),
    ).toContain('total = 6');
  });

  test('is consistent, fits arrays, and has no black boxes', () => {
    expect(decksmith('check', tally)).toEqual({ status: 0, out: '', err: '' });
    expect(JSON.parse(succeed('pla', tally, '--out-dir', folder(), '--effort', 'fast', '--json')).check).toBe('proved');
    expect(decksmith('check', tally, '--black-box', 'ADD4').status).toBe(2);
  });
});

test("the manual's deck prints what the manual says", () => {
  const path = file('count.qudos', /```qudos\n([^]*?)```/.exec(read(join(root, 'docs/qudos.md')))[1]);
  expect(succeed('sim', path, '--cycles', '5', '--set', 'run=1')).toBe('q\n0\n1\n2\n3\n0\n');
});

describe('meaning', () => {
  const outputs = (text, rows) => traceOf(designOf(text), rows).map((row) => Object.values(row).join());
  const all = Array.from({ length: 8 }, (_, a) => ({ a }));

  test.each([
    ['XiAND3', '00000001'],
    ['XiNAND3', '11111110'],
    ['XiOR3', '01111111'],
    ['XiNOR3', '10000000'],
    ['XiXOR3', '01101001'],
    ['XiXNOR3', '10010110'],
  ])('%s', (name, expected) => {
    expect(outputs(definition('a[0..2]: IN; q: IO', '', `G := ${name} (a, q);`), all).join('')).toBe(expected);
  });

  test('ranges run as they are written, and element i has the weight 2^i', () => {
    const text = definition('a[0..2]: IN; q[5..7]: IO', '', 'B[0-2] := XiOBUF (a[2-0], q[5-7]);');
    expect(outputs(text, all).join('')).toBe('04261537');
  });

  test('each copy may have an enable of its own', () => {
    const text = definition('a[0..2], c: IN; q[0..1]: IO', '', 'F[0-1] := XiDFFce (a[2], c, a[0-1], q[0-1]);');
    expect(
      outputs(
        text,
        [5, 6, 0, 1, 0].map((a) => ({ a })),
      ).join(''),
    ).toBe('01332');
  });

  test('names differ by case, also in the listing, and a definition replaces a primitive', () => {
    const own = 'DEF XiINV (a: IN; q: IO); BEGIN B := XiIBUF (a, q); END;\n';
    const text =
      own +
      definition(
        'a: IN; q, r: IO',
        'x, X: IO',
        'x := XiINV (a, x); X := XiNOR2 (a, a, X); Q := XiOBUF (x, q); R := XiOBUF (X, r);',
      );
    expect(traceOf(designOf(text), [{ a: 1 }], ['x', 'X'])).toEqual([{ x: 1, X: 0 }]);
    const path = file('case.qudos', text);
    expect(verify(path, file('listing.ddl', succeed('translate', path)), '--observe', 'q,r').verdict).toBe('proved');
  });

  test('a clock named clk is the clock of the netlist', () => {
    const { verilog } = synthesized(
      file('f.qudos', definition('d, clk: IN; q: IO', '', 'F := XiDFFd (d, clk, q);')),
      '--reset',
      'none',
    );
    expect(verilog).toMatch(/^module M \(\s+input wire clk,\s+input wire d,\s+output wire q\s+\)/);
  });
});

describe('errors', () => {
  const INV = 'I := XiINV (a, q);';

  test.each([
    ['', 'I := XiINV (a q);', 'syntax', 'expected a comma or )'],
    ['', 'I := XiINV (a, q)', 'syntax', 'but found END'],
    ['', `${INV} (* open`, 'syntax', 'not closed'],
    ['s: OUT;', INV, 'syntax', 'IN or IO'],
    ['s: IN;', INV, 'bad-declaration', 'local signal'],
    ['s[0-3]: IO;', INV, 'bad-declaration', 's[0..3]'],
    ['a: IO;', INV, 'duplicate-name', 'a is declared twice'],
    ['s[0..5000]: IO;', INV, 'limit', '4096'],
    ['s: IO;', `${INV} I := XiINV (a, s);`, 'duplicate-name', 'label I'],
    ['', 'I[0..1] := XiINV (a, q);', 'bad-declaration', 'no bus'],
    ['', 'I := XiINV (A, q);', 'undeclared', 'did you mean a'],
    ['', 'I := XiINV (a[0], q);', 'out-of-range', 'no bus'],
    ['', 'I := XiINV (d[4], q);', 'out-of-range', 'd[0..3]'],
    ['', 'I := XiInv (a, q);', 'unknown-module', 'did you mean XiINV'],
    ['', 'I := XiAND2 (d[0..2], q);', 'argument-count', '3 pins, but this gives 4'],
    ['', 'I := XiAND2 (d[0-1], q);', 'argument-count', '2 copies'],
    ['', 'I := XiINV (q, a);', 'bad-target', 'input a'],
    ['', `${INV} J := XiINV (c, q);`, 'several-drivers', 'q has two'],
    ['s[0..1]: IO;', 'I := XiINV (s[1], q);', 'undriven', 'nothing drives s[1]'],
    ['s: IO;', 'I := XiINV (a, s);', 'undriven', 'nothing drives q'],
    ['s: IO;', 'I := XiINV (s, q); J := XiAND2 (a, q, s);', 'combinational-loop', 's <- q <- s'],
    ['s: IO;', 'I := XiIBUF (s, q); J := XiIBUF (q, s);', 'combinational-loop', 's <- q <- s'],
    ['', 'I := M (a, c, d[0..3], q);', 'recursion', 'M contains itself'],
    ['s: IO;', 'I := XiINV (c, s); F := XiDFFd (a, s, q);', 'unsupported-clock', 'comes from logic'],
    ['s: IO;', 'E := XiDFFd (d[0], a, s); F := XiDFFd (s, c, q);', 'unsupported-clock', 'second clock'],
    ['', 'F := XiDFFd (a, d[0], q);', 'unsupported-clock', 'part of a bus'],
    ['', 'F := XiDFFd (c, c, q);', 'unsupported-clock', 'as data'],
  ])('%s %s', (locals, body, code, words) => {
    const diagnostics = refusal(() => designOf(definition('a, c, d[0..3]: IN; q: IO', locals, body)));
    expect(diagnostics).toMatchObject([{ code, text: expect.stringContaining(words) }]);
  });

  const one = definition('a: IN; q: IO', '', INV);
  const level = (at) => `DEF L${at + 1} (a: IN; q: IO); s: IO; BEGIN A := L${at} (a, s); B := L${at} (s, q); END;\n`;
  const levels = (count) => one.replace('M', 'L0') + Array.from({ length: count }, (_, at) => level(at)).join('');

  test.each([
    ['no module', '(* nothing *)', 'no-system'],
    ['no END', one.replace('END;', ''), 'syntax'],
    ['text after END', `${one} more`, 'syntax'],
    ['a module twice', one + one, 'duplicate-name'],
    ['two tops', one + one.replace('M', 'N'), 'several-systems'],
    ['a primitive with other ports', `DEF XiINV (q: IO; a: IN); BEGIN END;${one}`, 'bad-declaration'],
    ['an unknown primitive', `DEF P (a: IN; q: IO); BEGIN END;${one.replace('XiINV', 'P')}`, 'unknown-module'],
    ['deep modules', levels(450), 'limit'],
    ['too many instances', levels(30), 'limit'],
  ])('%s', (_, text, code) => {
    expect(refusal(() => designOf(text))).toMatchObject([{ code }]);
  });
});
