/** Liberty's syntax, and what its cells do. */
import { DiagnosticList } from '@decksmith/source';
import { read } from '../../../../test/support/files.ts';
import { expectAtMark, unmarked } from '../../../../test/support/marks.ts';
import { errorsOf, gate, liberty, libraryOf, located, named, namesOf, SAMPLE, truth } from './support.ts';

const INVERTER = gate('inv', ['A'], '"!A"');

describe('functions', () => {
  test.each([
    ['"A B C"', (a, b, c) => a & b & c],
    ['"A*B | C"', (a, b, c) => (a & b) | c],
    ['"A + B&C"', (a, b, c) => a | (b & c)],
    ['"A B ^ C"', (a, b, c) => a & (b ^ c)],
    ['"A ^ B * C"', (a, b, c) => (a ^ b) & c],
    ['"A + B ^ C"', (a, b, c) => a | (b ^ c)],
    [`"A'B'' + !C'"`, (a, b, c) => (~a & b) | c],
    [`"(A+B)'(C)"`, (a, b, c) => ~(a | b) & c],
    ['"A !B + C 1 + 0"', (a, b, c) => (a & ~b) | c],
    ['"A \\\n B \\\r\n C"', (a, b, c) => a & b & c],
    ['"\\"A\\" & B & C"', (a, b, c) => a & b & c],
    ['!(A B+C)', (a, b, c) => ~((a & b) | c)],
    ["A (B + C')", (a, b, c) => a & (b | ~c)],
    ['A \\\n B (C)', (a, b, c) => a & b & c],
    ['A /* or D */ + // then\n B C', (a, b, c) => a | (b & c)],
  ])('%j', (text, expected) => {
    const [cell] = libraryOf(liberty(gate('g', ['A', 'B', 'C'], text))).cells;
    expect(truth(cell.formula, 3)).toBe(truth(expected, 3));
  });

  test('pins keep the order of their declarations', () => {
    const [cell] = libraryOf(liberty(gate('g', ['B', 'A'], '"A !B"'))).cells;
    expect([cell.inputs, truth(cell.formula, 2)]).toEqual([['B', 'A'], '0010']);
  });
});

describe('syntax', () => {
  const PLAIN = liberty(`time_unit : "1ns";
    cell (nand) {
      area : 3;
      pin (A) { direction : input; capacitance : 2; }
      pin (B) { direction : input; capacitance : 2; }
      pin (Y) { direction : output; function : "!(A B)"; }
    }`);
  const inCell = (text) => PLAIN.replace('area', `${text}\narea`);
  const withoutSemicolons = inCell('size (1, 2)\nfootprint : nand\nrange (0, 1)').replaceAll(';', '');

  test('the plain form', () => {
    expect(libraryOf(PLAIN)).toMatchObject({
      name: 'cells',
      cells: [{ name: 'nand', spelling: 'nand', area: 3, inputs: ['A', 'B'], output: 'Y' }],
    });
  });

  test.each([
    ['no semicolons', withoutSemicolons],
    ['one line with no semicolons', PLAIN.replace(/[;\n]/g, ' ')],
    ['extra semicolons', PLAIN.replace(/[;}]/g, '$&;')],
    ['CR line ends', withoutSemicolons.replaceAll('\n', ' // }\r')],
    ['quotes everywhere', PLAIN.replace(/(?<=[(]|: )\w+(?=[);])/g, '"$&"')],
    ['no spaces', PLAIN.replace(/ (?!B\)")/g, '')],
    ['comments', PLAIN.replace(/[{:;]/g, ' /* " { */$& // } "\n')],
    ['continuations', PLAIN.replace(/[{:;]/g, '\\\n$& \\ \r\n')],
    ['other cases', PLAIN.replace(/direction|input|cell |area/g, (word) => word.toUpperCase())],
    ['pins in one group', PLAIN.replace(/pin \(A\).*\s*pin \(B\)/, 'pin (A, "B")')],
    ['a pin in two groups', PLAIN.replace('pin (A) { direction : input;', 'pin (A) { direction : input; } pin (A) {')],
    ['no directions', PLAIN.replace(/direction : \w+;/g, '')],
    ['power pins', inCell('pg_pin (VDD) { pg_type : primary_power; direction : inout; }')],
    ['an internal pin', inCell('pin (N) { direction : internal; function : "A B"; }')],
    ['a test cell', inCell('test_cell () { ff (IQ, IQN) { next_state : "D"; } pin (Q) { direction : output; } }')],
    ['attributes that we do not know', inCell('define (x, cell, string); vil : 0.3 * VDD; ccb (a:b); at : 12:00:01;')],
    ['signs within strings', inCell('note : "} /* \\" {"; leakage_power () { when : "} // \n"; /* } */ }')],
    ['deep groups that we do not need', inCell('x () {'.repeat(100_000) + '}'.repeat(100_000))],
  ])('%s', (_, text) => {
    expect(text).not.toBe(PLAIN);
    expect(libraryOf(text).cells).toEqual(libraryOf(PLAIN).cells);
  });

  test('libraries that were joined into one file', () => {
    expect(namesOf(libraryOf(PLAIN + liberty(INVERTER)))).toEqual(['nand', 'inv']);
  });

  test.each([
    ['syntax', '§'],
    ['syntax', '/* a cell */ §cell (a) {}'],
    ['syntax', `§library (a) { ${INVERTER}`],
    ['syntax', liberty(`§${INVERTER.slice(0, -1)}`, INVERTER)],
    ['syntax', liberty('§cell (a) { leakage_power () { }', INVERTER)],
    ['syntax', liberty(`${INVERTER} }`, `§${INVERTER}`)],
    ['syntax', 'library (a) { §wire_load (b) { slope : 1;'],
    ['syntax', liberty('§/* no end', INVERTER)],
    ['syntax', liberty('time_unit : §"1ns;', INVERTER)],
    ['syntax', liberty('cell (a §{ }')],
    ['syntax', liberty('cell (a) { §area 3; }')],
    ['syntax', liberty('cell (a) { §3; }')],
    ['syntax', liberty(gate('g', ['A'], '"A + §)"'))],
    ['limit', liberty(gate('g', ['A'], `${'('.repeat(401)}§${'('.repeat(9999)}A`))],
    ['unsupported', liberty('§include_file (more.lib);')],
    ['unsupported', `${liberty(INVERTER)}§${liberty('time_unit : 1ps;')}`],
    ['bad-constant', liberty('time_unit : §"1 day";')],
    ['bad-constant', liberty(gate('g', ['A'], 'A', { cell: 'area : §big;' }))],
    ['bad-constant', liberty(gate('g', ['A'], 'A', { cell: 'area : §1,5;' }))],
    ['bad-constant', liberty(gate('g', ['A'], 'A', { cell: 'area : §-1;' }))],
    ['bad-constant', liberty(gate('g', ['A'], 'A', { cell: 'dont_use : §maybe;' }))],
    ['bad-constant', liberty(gate('g', ['A'], 'A', { output: 'direction : §up;' }))],
    [
      'bad-constant',
      liberty(gate('g', ['A'], 'A', { output: 'timing () { related_pin : A; cell_rise (t) { values ("1, §x"); } }' })),
    ],
  ])('error %s, case %#', (code, text) => {
    expectAtMark(errorsOf(unmarked(text)), text, code);
  });
});

describe('cells', () => {
  test.each([
    ['three-state', gate('g', ['A'], 'A', { output: 'three_State : "A";' })],
    ['open-drain', gate('g', ['A'], 'A', { output: 'driver_type : open_drain;' })],
    ['with two outputs', gate('g', ['A'], 'A', { cell: 'pin (Z) { direction : output; function : "!A"; }' })],
    ['with an inout pin', gate('g', ['A'], 'A', { cell: 'pin (Z) { direction : inout; }' })],
    ['with an input that its function lacks', gate('g', ['A', 'SLEEP'], 'A')],
    ['with no function', 'cell (g) { pin (A) { direction : input; } pin (Y) { direction : output; } }'],
    ['with no pins', 'cell (fill) { area : 1; }'],
    ...[
      'latch (IQ, IQN) { enable : A; }',
      'statetable ("A", "N") { table : "L : - : L,\n H : - : H"; }',
      'bus (D) { direction : input; pin (D[0:3]) { } }',
      'bundle (D) { members (D0, D1); }',
      'clock_gating_integrated_cell : latch_posedge;',
      'pad_cell : true;',
      'is_level_shifter : true;',
      'is_isolation_cell : "true";',
    ].map((cell) => [`with ${cell}`, gate('g', ['A'], 'A', { cell })]),
  ])('one %j is passed over in silence', (_, text) => {
    const warnings = new DiagnosticList();
    expect([namesOf(libraryOf(liberty(text, INVERTER), 'a.lib', warnings)), warnings.all]).toEqual([['inv'], []]);
  });

  test.each([
    gate('g', ['A'], '"A §? 1 : 0"'),
    gate('g', ['A'], '§"A B"'),
    gate('§"a b"', ['A'], 'A'),
    gate('§inv', ['A'], 'A'),
  ])('one that is at fault is left out with a warning, case %#', (cell) => {
    const warnings = new DiagnosticList();
    const text = liberty(INVERTER, cell);
    expect(libraryOf(unmarked(text), 'a.lib', warnings).cells).toEqual(libraryOf(liberty(INVERTER)).cells);
    expectAtMark(warnings.all.map(located), text, 'ignored-cell');
  });

  test('dont_use is kept as a mark', () => {
    const { cells } = libraryOf(read(SAMPLE));
    expect(cells.filter(({ dontUse }) => dontUse).map(({ name }) => name)).toEqual(['NAND2_BANNED']);
  });

  test('a missing area is 0, or 1 if no cell has an area', () => {
    const areas = (cell) => libraryOf(liberty(INVERTER, gate('g', [], '1', { cell }))).cells.map(({ area }) => area);
    expect([areas('area : 2.5e1;'), areas('')]).toEqual([
      [0, 25],
      [1, 1],
    ]);
  });
});

describe('flip-flops', () => {
  const flipFlops = (ff, outputs, inputs = 'D') => {
    const pins = Object.entries(outputs).map(
      ([pin, logic]) => `pin (${pin}) { direction : output; function : "${logic}"; }`,
    );
    const cell = `cell (f) { ff (S, SN) { clocked_on : "(CK)"; ${ff} } pin (CK, ${inputs}) { direction : input; } ${pins.join(' ')} }`;
    return libraryOf(liberty(INVERTER, cell)).flipFlops;
  };

  test.each(
    [
      ['DFF', ['D'], (d) => d],
      ['DFFE', ['D', 'E'], (d, e, q) => (e ? d : q)],
      ['DFFSYNC', ['D', 'RN'], (d, rn) => d & rn],
      ['DFFSCAN', ['D', 'SI', 'SE'], (d, si, se) => (se ? si : d)],
      ['DFFR', ['D', 'RN'], (d) => d, (_, rn) => ~rn],
      ['DFFS', ['D', 'SN'], (d) => d, undefined, (_, sn) => ~sn],
      ['DFFRS', ['D', 'RN', 'SN'], (d) => d, (_, rn) => ~rn, (_, rn, sn) => ~sn],
    ].map(([name, inputs, next, clear, preset]) => [name, inputs, [next, clear, preset]]),
  )('%s of the sample', (name, inputs, expected) => {
    const cell = named(libraryOf(read(SAMPLE)).flipFlops, name);
    const truths = (logics) => logics.map((logic) => logic && truth(logic, inputs.length + 1));
    expect([cell.inputs, cell.clock, cell.output, cell.generic]).toEqual([inputs, 'CK', 'Q', undefined]);
    expect(truths([cell.next, cell.clear, cell.preset])).toEqual(truths(expected));
  });

  test.each([
    { X: 'SN', Y: 'S' },
    { X: '!S', Y: "SN'" },
    { Y: 'S', X: '!Y' },
  ])('outputs are known by their functions: %j', (outputs) => {
    expect(flipFlops('next_state : D;', outputs)).toMatchObject([{ output: 'Y', inverted: 'X' }]);
  });

  test.each(["D E + S E'", "D E + !SN E'", "D E + Q E'"])('the state in %j', (next) => {
    const [cell] = flipFlops(`next_state : "${next}";`, { Q: 'S' }, 'D, E');
    expect(truth(cell.next, 3)).toBe(truth((d, e, q) => (e ? d : q), 3));
  });

  test('where there is only an inverted output, that is the state', () => {
    const [cell] = flipFlops(`next_state : "D E + S E'"; clear : R;`, { QN: 'SN' }, 'D, E, R');
    expect([cell.output, cell.inverted, cell.clear]).toEqual(['QN', undefined, undefined]);
    expect(truth(cell.next, 4)).toBe(truth((d, e, r, qn) => (e ? ~d : qn), 4));
    expect(truth(cell.preset, 4)).toBe(truth((d, e, r) => r, 4));
  });

  test.each([
    ['a falling edge', 'next_state : D; clocked_on : "!CK";', { Q: 'S' }],
    ['a gated clock', 'next_state : D; clocked_on : "CK D";', { Q: 'S' }],
    ['a second clock', 'next_state : D; clocked_on_also : "!CK";', { Q: 'S' }],
    ['its clock in its next state', 'next_state : "D CK";', { Q: 'S' }],
    ['an input that does nothing', 'next_state : SN;', { Q: 'S' }],
    ['no next state', 'clear : D;', { Q: 'S' }],
    ['a gated output', 'next_state : D;', { Q: 'S', SO: 'S D' }],
    ['an output that is an input', 'next_state : D;', { Q: 'D' }],
    ['one output twice', 'next_state : D;', { Q: 'S', SO: 'S' }],
  ])('one with %s is passed over', (_, ff, outputs) => {
    expect(flipFlops(ff, outputs)).toEqual([]);
  });
});
