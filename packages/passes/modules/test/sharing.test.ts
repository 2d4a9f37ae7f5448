import { readFileSync } from 'node:fs';
import { splitModules } from '@decksmith/modules';
import { SourceFile } from '@decksmith/source';
import { fixture } from '../../../../test/support/needs.ts';
import { checked, portsOf, typesOf } from './checked.ts';

const ADD = `<DM> ADD <IO> ($S, $CO: $A, $B, $CI).
  <BO> $S = $A @ $B @ $CI, $CO = $A*$B + $CI*($A + $B). <ENDDM>`;
const HOLD = '<DM> HOLD <IO> ($Q: $D). <RE> H($N). <BO> $Q = ^H. <AU> STEP: H <- H @ $D. <ENDDM>';
const holds = (calls) => `${HOLD} <SY> TOP: <TI> P$2$. <TE> A(4), B(4), G(2), X(4), Y(4). ${calls} <ENDSY>`;

describe('alike instances are one unit', () => {
  test('the fixture has one stepper, in two digits that differ', () => {
    const text = (name) => readFileSync(fixture(name), 'utf8');
    const modules = () => [new SourceFile('stepper.ddl', text('library/stepper.ddl'))];
    const { design, netlist } = checked(text('modules.ddl'), { modules });
    expect(typesOf(netlist)).toEqual(['DIGIT_LAST9', 'DIGIT_LAST5']);
    const [first, second] = netlist.boxes.map(({ module }) => module.boxes[0]);
    expect([first.type, portsOf(first)]).toEqual(['STEPPER', 'FROM(1:4) -> TO(1:4)']);
    expect(second.module).toBe(first.module);
    expect(splitModules(design).stats).toEqual({ instances: 4, modules: 3, elements: 0 });
  });

  test('with other bits as arguments, even if one of them has an output that is not used', () => {
    const { netlist } = checked(
      `${ADD} <SY> TOP: <TE> X(3), Y(3), IN, C(3), SUM(3).
        <MO> ADD $A=X(3), B=Y(3), CI=IN, S=SUM(3), CO=C(3)$.
        <MO> ADD $A=X(2), B=Y(2), CI=C(3), S=SUM(2), CO=C(2)$.
        <MO> ADD $A=X(1), B=Y(1), CI=C(2), S=SUM(1), CO=C(1)$. <ENDSY>`,
      { observe: ['SUM'] },
    );
    expect(new Set(netlist.boxes.map(({ module }) => module)).size).toBe(1);
    expect(netlist.boxes.map(({ name }) => name)).toEqual(['ADD', 'ADD_2', 'ADD_3']);
    expect(portsOf(netlist.boxes[2])).toBe('A B CI -> CO S');
    expect(netlist.instances.filter(({ inputs }) => inputs.length > 1)).toEqual([]);
  });

  test.each([
    ['reversed bits', '<MO> HOLD $D=A, Q=X, N=4$. <MO> HOLD $D=B(4:1), Q=Y(4:1), N=4$.'],
    ['a concatenation', '<MO> HOLD $D=A, Q=X, N=4$. <MO> HOLD $D=(G"B(1:2)), Q=Y, N=4$.'],
    ['an expression', '<MO> HOLD $D=A, Q=X, N=4$. <MO> HOLD $D=(A * ^B), Q=Y, N=4$.'],
    ['other phases', '<MO> HOLD: P(1) $D=A, Q=X, N=4$. <MO> HOLD: P(2) $D=B, Q=Y, N=4$.'],
    ['other conditions', '<MO> HOLD: G(1): $D=A, Q=X, N=4$. <MO> HOLD: G(1)*G(2): $D=B, Q=Y, N=4$.'],
  ])('with %s', (_, calls) => expect(typesOf(checked(holds(calls)).netlist)).toEqual(['HOLD', 'HOLD']));

  test('with the insides of one observed', () => {
    const deck = holds('<MO> HOLD $D=A, Q=X, N=4$. <MO> HOLD $D=B, Q=Y, N=4$.');
    const { netlist } = checked(deck, { observe: ['X', 'HOLD_2.H'] });
    expect(netlist.boxes.map(portsOf)).toEqual(Array(2).fill('D(1:4) -> H(1:4) Q(1:4)'));
    expect(netlist.boxes[1].module).toBe(netlist.boxes[0].module);
  });
});

describe('instances that differ get types of their own', () => {
  test('by a constant', () => {
    const deck = holds('<MO> HOLD $D=A, Q=X, N=4$. <MO> HOLD $D=G, Q=Y(1:2), N=2$.');
    expect(typesOf(checked(deck).netlist)).toEqual(['HOLD_N4', 'HOLD_N2']);
  });

  test('by a width', () => {
    const { netlist } = checked(`<DM> NOT <IO> ($Y: $X). <BO> $Y = ^$X. <ENDDM>
      <SY> TOP: <TE> A(2), B(3), C(2), D(3). <MO> NOT $X=A, Y=C$. <MO> NOT $X=B, Y=D$. <ENDSY>`);
    expect(typesOf(netlist)).toEqual(['NOT_W2', 'NOT_W3']);
  });

  test('by a starting value', () => {
    const deck = holds('<MO> HOLD $D=A, Q=X, N=4$. <MO> HOLD $D=B, Q=Y, N=4$.');
    expect(typesOf(checked(deck, { set: [['HOLD_2.H', 5n]] }).netlist)).toEqual(['HOLD', 'HOLD_2']);
  });

  test('by what the same words mean in their callers', () => {
    const { netlist } = checked(`<DM> PASS <IO> (Y: X). <BO> Y = X. <ENDDM>
      <SY> TOP: <TE> A, B, U, V.
        <AU> ONE: <ID> X = A * B. <TE> Y. <BO> U = Y. <MO> PASS. <ENDAU>
        <AU> TWO: <ID> X = A + B. <TE> Y. <BO> V = Y. <MO> PASS. <ENDAU>
      <ENDSY>`);
    expect(typesOf(netlist)).toEqual(['PASS', 'PASS_2']);
  });

  test('from the top, if it has the same name', () => {
    const { netlist } = checked(`<DM> TOP <IO> ($Y: $X). <BO> $Y = ^$X. <ENDDM>
      <SY> TOP: <TE> A, B. <MO> TOP $X=A, Y=B$. <ENDSY>`);
    expect([netlist.shell.name, ...typesOf(netlist)]).toEqual(['TOP', 'TOP_2']);
  });
});
