/** `synth --modular`. */
import { expectYosysToEquate } from '../packages/formats/netlist/test/judges.ts';
import { decksmith, succeed } from './support/command.ts';
import { file } from './support/files.ts';
import { runBench } from './support/icarus.ts';
import { describeWith, fixture } from './support/needs.ts';
import { instancesIn, produce } from './support/synthesis.ts';

const BUTTONS = `<DM> EDGE <IO> ($ROSE: $LINE). <RE> BEFORE. <BO> $ROSE = $LINE * ^BEFORE. <AU> WATCH: BEFORE <- $LINE. <ENDDM>
  <SY> BUTTONS: <TI> P. <TE> UP, DOWN, MORE, LESS, BOTH. <BO> BOTH = MORE*LESS.
    <MO> EDGE: P $LINE=UP, ROSE=MORE$. <MO> EDGE: P $LINE=DOWN, ROSE=LESS$. <ENDSY>`;

/** The sums take turns, so one adder could make both. But then Y would read B, which the caller makes of Y. */
const FEEDBACK = `<DM> PAIR <IO> ($Y, $Z: $A, $B, $C, $G). <TE> S(8), T(8), CS(8), CT(8).
    <BO> CS = $A*$C + CS(2:8)"0D1*($A @ $C), S = $A @ $C @ CS(2:8)"0D1,
         CT = $B*$C + CT(2:8)"0D1*($B @ $C), T = $B @ $C @ CT(2:8)"0D1,
         $Y = $G*S, $Z = ^$G*T. <ENDDM>
  <SY> ROUND: <TE> A(8), B(8), C(8), E(8), G, Y(8), Z(8). <BO> B = Y @ E.
    <MO> PAIR $A=A, B=B, C=C, G=G, Y=Y, Z=Z$. <ENDSY>`;

const CHASE = `<SY> CHASE: <TI> P. <TE> A(2), D(2), G, Y(2), Z(2). <ME> M(4:2).
  <BO> Y = M(A), Z = M(Y @ D) @ M(M(D)). <AU> K: P: ?G? M(Z) <- D.. <ENDSY>`;

const modular = (path, names, ...options) =>
  produce('synth', path, names, '--modular', '--module-path', fixture('library'), ...options);

test('a module is synthesized once, and the totals count each use', () => {
  const { modules, cells, area, flipFlops, text } = modular(file('s.ddl', BUTTONS), ['cells.v']);
  expect(modules).toMatchObject([
    { name: 'BUTTONS', uses: 1 },
    { name: 'EDGE', uses: 2 },
  ]);
  const total = (figure) => modules.reduce((sum, module) => sum + module.uses * module[figure], 0);
  expect([cells, flipFlops]).toEqual([total('cells'), 2]);
  expect(area).toBeCloseTo(total('area'));
  expect(text('cells.v').match(/(?<=^module )[A-Z]+\b/gm)).toEqual(['BUTTONS', 'EDGE']);
  expect(instancesIn(text('cells.v')).filter((type) => type === 'EDGE')).toHaveLength(2);
});

test('the tables end with the connection lists', () => {
  const tables = modular(file('s.ddl', BUTTONS), ['cells.cadat']).text('cells.cadat');
  const [modules, byName, byCell] = tables.split(/CONNECTION LIST BY (?:IDENTIFIER|CELL)/);
  expect(modules.match(/DESCRIPTION OF MODULE/g)).toHaveLength(3);
  for (const name of ['UP', 'DOWN', 'MORE', 'LESS']) expect(byName).toContain(name);
  expect(byCell).toMatch(/\b2\d{3} +\d+ +1000 +\d/);
  expect(byCell).toMatch(/\b3\d{3} +\d+ +1000 +\d/);
});

test('an element or a --black-box is an empty module, whose pins are no ports', () => {
  const element = '<SY> S: <TE> A, Y. <EL> BOX(Q: D). <BO> D = ^A, Y = Q*A. <ENDSY>';
  for (const [text, name, ...options] of [
    [element, 'BOX'],
    [BUTTONS, 'EDGE', '--black-box', 'EDGE'],
  ]) {
    const path = file('s.ddl', text);
    const verilog = modular(path, ['cells.v'], ...options).text('cells.v');
    expect(verilog).toMatch(new RegExp(`blackbox[^;]*module ${name}\\w* \\([^;]*;\\s*endmodule`));
    expect(verilog.slice(0, verilog.indexOf(');'))).not.toMatch(/ [QD]\b|LINE|ROSE/);
    expect(decksmith('synth', path, '--modular', ...options, '--testbench', `${path}.v`)).toMatchObject({
      status: 2,
      err: expect.stringContaining('cannot run black boxes'),
    });
  }
});

describeWith(['yosys', 'berkeley-abc'], 'Yosys finds the netlist equal to the RTL', () => {
  test.each([
    ['BUTTONS', () => file('s.ddl', BUTTONS), 'dsec', 'fast'],
    ['MINUTE', () => fixture('modules.ddl'), 'dsec', 'fast'],
    ['ROUND', () => file('s.ddl', FEEDBACK), 'cec', 'default'],
  ])('of %s', (top, deck, compare, effort) => {
    const { place, path } = modular(deck(), ['cells.v', 'cells.json'], '--effort', effort);
    succeed('convert', deck(), '--module-path', fixture('library'), '-o', path('rtl.v'));
    const scripts = ['read_verilog rtl.v', 'read_verilog cells.v', 'read_json cells.json'];
    expectYosysToEquate(place, top, scripts, compare);
  });
});

describeWith(['iverilog'], 'a memory whose address comes from another read', () => {
  test.each([[[]], [['--modular']], [['--memory', 'flops']]])('passes its bench with %j', (options) => {
    const { path } = produce('synth', file('s.ddl', CHASE), ['cells.v', 'bench.v'], '--effort', 'default', ...options);
    expect(runBench(path('bench.v'), path('cells.v')).out).toMatch(/^PASS/);
  });
});

test('operators are not shared where that would close a loop through the caller', () => {
  const summary = (text) => succeed('synth', file('s.ddl', text), '--modular', '--effort', 'fast');
  expect(summary(FEEDBACK.replace('B = Y @ E', 'B = A @ E'))).toContain('Shared: 1 operator');
  expect(summary(FEEDBACK)).not.toContain('Shared');
});
