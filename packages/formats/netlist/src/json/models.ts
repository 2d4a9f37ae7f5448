import { NameTable, shapeWidth } from '@decksmith/ir';
import { foldFormula, type Formula } from '@decksmith/logic';
import type { PartType } from '../view/parts.ts';
import type { Bit, JsonCell, JsonModule, JsonPort } from './text.ts';

/**
 * A cell or a flip-flop as a module of Yosys's simple gates. A memory or an element is a black box.
 * @param resetsToOne The module is for the instances of a generic flip-flop whose INIT is 1.
 */
export function modelOf(type: PartType, name: string, resetsToOne: boolean): JsonModule {
  let next = 2;
  const bits = new Map<string, Bit[]>(
    type.pins.map((pin) => [pin.name, Array.from({ length: shapeWidth(pin.shape) }, () => next++)]),
  );
  const bitOf = (pin: string): Bit => bits.get(pin)![0]!;
  const taken = new NameTable(bits.keys());
  const cells: JsonCell[] = [];
  const place = (gate: string, inputs: Record<string, Bit>, output = 'Y', net: Bit = next++): Bit => {
    const pins = [...Object.entries(inputs), [output, net] as const].map(([pin, bit]): JsonPort => ({
      name: pin,
      shape: [],
      direction: pin === output ? 'output' : 'input',
      bits: [bit],
    }));
    cells.push({ name: taken.numbered('gate'), type: `$_${gate}_`, pins });
    return net;
  };
  const build = (formula: Formula, pins: readonly string[]): Bit =>
    foldFormula<Bit>(formula, {
      pin: (pin) => bitOf(pins[pin]!),
      constant: (value) => (value ? '1' : '0'),
      not: (A) => place('NOT', { A }),
      gate: (op, operands) => operands.reduce((A, B) => place(op.toUpperCase(), { A, B })),
    });

  if (type.kind === 'cell') bits.set(type.cell.output, [build(type.cell.formula, type.cell.inputs)]);
  if (type.kind === 'flip-flop') {
    const { cell } = type;
    const pins = [...cell.inputs, cell.output];
    const [C, D, Q] = [bitOf(cell.clock), build(cell.next, pins), bitOf(cell.output)];
    const [R, S] = [cell.clear, cell.preset].map((when) => when && build(when, pins));
    const only = R ?? S;
    if (R !== undefined && S !== undefined) place('DFFSR_PPP', { C, S, R, D }, 'Q', Q);
    else if (only !== undefined) place(`DFF_PP${+(resetsToOne || only === S)}`, { C, R: only, D }, 'Q', Q);
    else place('DFF_P', { C, D }, 'Q', Q);
    if (cell.inverted !== undefined) place('NOT', { A: Q }, 'Y', bitOf(cell.inverted));
  }
  const ports = type.pins.map((pin) => ({ ...pin, bits: bits.get(pin.name)! }));
  return { type: name, flag: 'cell' in type ? undefined : 'blackbox', ports, cells, nets: ports };
}
