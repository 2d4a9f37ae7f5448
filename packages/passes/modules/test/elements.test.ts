import { wholeOf } from '@decksmith/ir';
import { checked, portsOf, typesOf } from './checked.ts';
import { designOf, mismatchOf, synthesize } from './flow.ts';

const DECK = `<SY> TOP: <TE> A(2), OUT(2). <EL> BOX(Q(2): D(2), STROBE). <BO> D = ^A, OUT = Q @ A. <ENDSY>`;

test('an element is a black box, and its pins are no ports unless nothing drives them', () => {
  const { netlist, flat } = checked(DECK);
  expect(netlist.boxes).toMatchObject([{ name: 'BOX', type: 'BOX', module: undefined }]);
  expect(portsOf(netlist.boxes[0])).toBe('D(1:2) STROBE -> Q(1:2)');
  expect(portsOf(netlist.shell)).toBe('A(1:2) STROBE -> OUT(1:2)');
  expect(portsOf(flat.shell)).toBe('A(1:2) Q(1:2) STROBE -> D(1:2) OUT(1:2)');
});

test('a pin that is observed is a port', () => {
  expect(portsOf(checked(DECK, { observe: ['D'] }).netlist.shell)).toBe('A(1:2) STROBE -> D(1:2)');
  const plain = designOf(DECK);
  const id = plain.elements[0].outputs[0];
  const design = { ...plain, outputs: [{ ...plain.facilities[id], value: wholeOf(plain, id) }] };
  const { netlist, flat } = synthesize(design);
  expect([portsOf(netlist.shell), portsOf(flat.shell)]).toEqual(['A(1:2) STROBE -> Q(1:2)', 'A(1:2) Q(1:2) STROBE ->']);
  expect(mismatchOf(design, flat)).toBeUndefined();
});

test('a register of the system stays an output, and one element may feed another', () => {
  const { netlist } = checked(`<SY> TOP: <RE> R. <EL> ONE(U: R), TWO(V: U). <AU> STEP: R <- V. <ENDSY>`);
  expect(portsOf(netlist.shell)).toBe('-> R');
});

test('elements within alike modules stay there', () => {
  const { netlist, flat } = checked(`
    <DM> WRAP <IO> ($Y: $X). <EL> PAD(Q: D). <BO> D = ^$X, $Y = Q * $X. <ENDDM>
    <SY> TOP: <TE> A(2), B(2). <MO> WRAP $X=A(1), Y=B(1)$. <MO> WRAP $X=A(2), Y=B(2)$. <ENDSY>`);
  expect([typesOf(netlist), typesOf(netlist.boxes[0].module)]).toEqual([['WRAP', 'WRAP'], ['PAD']]);
  expect(portsOf(netlist.shell)).toBe('A(1:2) -> B(1:2)');
  expect(portsOf(flat.shell)).toBe('A(1:2) WRAP_2_Q WRAP_Q -> B(1:2) WRAP_2_D WRAP_D');
});

describe('modules as black boxes', () => {
  const deck = (calls) => `<DM> GATE <IO> ($Y: $A, $B). <BO> $Y = $A * $B. <ENDDM>
    <SY> TOP: <TE> I(2), T(2), U(3), OUT(3). <BO> T = ^I, OUT = ^U. ${calls} <ENDSY>`;
  const options = { blackBoxes: ['GATE'] };

  test('share a type and the formal names, whether they are given bits or expressions', () => {
    const calls = `<MO> GATE $A=T(1), B=T(2), Y=U(1)$. <MO> GATE $A=(I(1)@I(2)), B=1, Y=U(2)$.
      <MO> GATE $A=U(1), B=U(2), Y=U(3)$.`;
    const { netlist } = checked(deck(calls), options);
    expect(typesOf(netlist)).toEqual(['GATE', 'GATE', 'GATE']);
    expect(netlist.boxes.map(portsOf)).toEqual(Array(3).fill('A B -> Y'));
    expect(portsOf(netlist.shell)).toBe('I(1:2) -> OUT(1:3)');
  });

  test('have a type for each width', () => {
    const calls = '<MO> GATE $A=T, B=I, Y=U(1:2)$. <MO> GATE $A=T(1), B=I(1), Y=U(3)$.';
    expect(typesOf(checked(deck(calls), options).netlist)).toEqual(['GATE_W2', 'GATE_W1']);
  });

  test('leave as ports the facilities that their pins take only in part', () => {
    const { netlist } = checked(deck('<MO> GATE $A=T(1), B=I(1), Y=U(2)$.'), options);
    expect(portsOf(netlist.shell)).toBe('I(1:2) U_1(1:1) U_3(3:3) -> OUT(1:3) T(1:2)');
  });
});
