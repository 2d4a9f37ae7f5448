import { MalformedError } from '@decksmith/logic';
import { flattenModules, splitModules } from '@decksmith/modules';
import { checked, registersOf } from './checked.ts';
import { designOf, flatten, mismatchOf, NO_FACTS } from './flow.ts';

const DECK = `
  <DM> CELL <IO> ($Q: $A, $B). <RE> H(2), IDLE. <ME> M(2:2). <DE> LAG.
    <BO> LAG = $A(1), $Q = M(LAG) @ H. <AU> STEP: H <- $A * ^$B, M(H(1)) <- $B, IDLE <- ^IDLE. <ENDDM>
  <DM> PAIR <IO> ($Q: $A, $B). <TE> MID(2). <MO> CELL $A=$A, B=$B, Q=MID$. <MO> CELL $A=MID, B=$B, Q=$Q$. <ENDDM>
  <SY> TOP: <TE> X(2), Y(2), OUT(2). <MO> PAIR $A=X, B=Y, Q=OUT$. <ENDSY>`;

const idOf = ({ facilities }, name) => facilities.findIndex((facility) => facility.name === name);
const withBox = (netlist, change) => ({ ...netlist, boxes: [{ ...netlist.boxes[0], ...change(netlist.boxes[0]) }] });

test.each(['sync', 'async', 'none'])('levels with no storage pass on the clock and the reset: %s', (reset) => {
  const { netlist } = checked(DECK, { reset });
  for (const { shell, clock, netCount } of [netlist, netlist.boxes[0].module]) {
    expect([shell.flops, shell.clocked, shell.reset?.style ?? 'none']).toEqual([[], true, reset]);
    expect(clock).toBeLessThan(netCount);
  }
});

test('storage has the ids and names of the design, and generated registers have fresh ones', () => {
  const { design, netlist, flat } = checked(DECK);
  expect(netlist.boxes[0].module.boxes[0].module.shell.memories.map(({ name }) => name)).toEqual(['M']);
  expect(registersOf(flat)).toEqual(['CELL_2_H', 'CELL_H', 'PAIR_CELL_2_LAG_line', 'PAIR_CELL_LAG_line']);
  const count = design.facilities.length;
  const ids = new Set(flat.shell.flops.map(({ facility }) => facility));
  expect(ids).toEqual(new Set([idOf(design, 'CELL_H'), idOf(design, 'CELL_2_H'), count, count + 1]));
  expect(registersOf(checked(DECK, { memory: 'flops' }).flat)).toEqual(
    expect.arrayContaining(['CELL_M_0', 'CELL_M_1', 'CELL_2_M_0', 'CELL_2_M_1']),
  );
});

test("a unit's facts hold for each instance, except those about registers that it leaves unwritten", () => {
  const { design, hierarchy, netlist, flat } = checked(DECK);
  const cell = hierarchy.units.find((unit) => unit.design.name === 'CELL');
  const [held, idle] = ['H', 'IDLE'].map((name) => idOf(cell.design, name));
  const line = netlist.boxes[0].module.boxes[0].module.shell.flops.find(({ facility }) => facility !== held).facility;
  const factsOf = (facility, register) => ({
    ties: [{ bit: { facility, offset: 1 }, source: { facility: register, offset: 0 }, inverted: true }],
    ranges: [{ facility, mask: 3n, values: [0n, 1n] }],
    recodings: [{ facility, register, codes: new Map([[0n, 1n]]) }],
  });
  const together = (a, b) => Object.fromEntries(Object.keys(a).map((key) => [key, [...a[key], ...b[key]]]));
  const given = together(factsOf(held, line), factsOf(idle, line));
  const { facts } = flattenModules(
    hierarchy,
    netlist,
    hierarchy.units.map((unit) => (unit === cell ? given : NO_FACTS)),
  );
  const expected = (name) => {
    const { facility } = flat.shell.flops.find(({ register }) => register.name === `PAIR_${name}_LAG_line`);
    return factsOf(idOf(design, `${name}_H`), facility);
  };
  expect(facts).toEqual(together(expected('CELL'), expected('CELL_2')));
});

test('a miswired box fails the check', () => {
  const { design, hierarchy, netlist } = checked(DECK);
  const swapped = ({ inputs: [a, b] }) => ({
    inputs: [
      { ...a, bits: b.bits },
      { ...b, bits: a.bits },
    ],
  });
  const reversed = ({ outputs: [port] }) => ({ outputs: [{ ...port, bits: port.bits.toReversed() }] });
  const deeper = ({ module }) => ({
    module: { ...module, boxes: [withBox(module, swapped).boxes[0], module.boxes[1]] },
  });
  for (const change of [swapped, reversed, deeper])
    expect(mismatchOf(design, flatten(hierarchy, withBox(netlist, change)))).toBeDefined();
});

test('a miswired element fails the check', () => {
  const { design, hierarchy, netlist } = checked('<SY> TOP: <TE> A(2). <EL> BOX(: D(2)). <BO> D = ^A. <ENDSY>');
  const reversed = ({ inputs: [port] }) => ({ inputs: [{ ...port, bits: port.bits.toReversed() }] });
  expect(mismatchOf(design, flatten(hierarchy, withBox(netlist, reversed)))).toMatchObject({ signal: 'D' });
});

test('a box that lacks a port or a clock is no circuit', () => {
  const { hierarchy, netlist } = checked(DECK);
  const short = withBox(netlist, ({ inputs }) => ({ inputs: inputs.slice(1) }));
  expect(() => flatten(hierarchy, short)).toThrow(MalformedError);
  expect(() => flatten(hierarchy, { ...netlist, clock: undefined })).toThrow(/the clock/);
});

test('splitting leaves the design alone', () => {
  const design = designOf(DECK);
  splitModules(design);
  expect(design).toEqual(designOf(DECK));
});
