import { evaluateFormula, type Netlist, type Signal } from '@decksmith/logic';
import type { FlatView } from '../view/flat.ts';
import { constantOf } from '../view/parts.ts';
import { GateBuilder, gateLine, type Value, valueOf } from './gates.ts';
import { blifText, latchLine } from './text.ts';

/**
 * Mapped BLIF: `.gate` lines with the library's names, and `.latch` lines. ABC reads no `.names` beside them, so
 * whatever else is needed is spelt with the library's gates.
 */
export function writeBlif(netlist: Netlist): string {
  return blifText(netlist, (flat) => {
    const { names, inputs } = flat;
    const added = new GateBuilder(netlist.library, names, names[inputs[0] ?? 0] ?? '');
    const lines = [...latchLines(flat, added), ...gateLines(flat, added)];
    const comment = '# Spelt out: ties that the library lacks, and what flip-flops do beyond a .latch';
    return added.lines.length ? [...lines, comment, ...added.lines] : lines;
  });
}

/**
 * A `.latch` has only D and Q, so the rest of a flip-flop becomes gates. ABC ignores a latch's clock, so a gated one
 * becomes an enable: with the clock at 0, it is 1 just in the cycles with no transfer.
 */
function latchLines(flat: FlatView, added: GateBuilder): string[] {
  const { names, parts, top } = flat;
  const { clock } = top.netlist;
  const ties = new Map<Signal | undefined, Value>([[clock, false]]);
  for (const { type, nets } of parts) {
    if (type.kind === 'cell' && !type.cell.inputs.length)
      ties.set(nets[0]![0], evaluateFormula(type.cell.formula, () => 0) !== 0);
  }
  const value = (net: Signal): Value => ties.get(net) ?? valueOf(names[net]!);

  return parts.flatMap(({ name, type, nets, flop }) => {
    if (type.kind !== 'flip-flop' || !flop) return [];
    const { next, inputs } = type.cell;
    const [edge, ...pins] = nets.flat() as [Signal, ...Signal[]];
    const [state, inverted] = pins.slice(inputs.length) as [Signal, Signal?];
    if (inverted !== undefined) added.invert(names[state]!, names[inverted]!);
    added.stem = name;
    const data =
      edge === clock && next.op === 'pin'
        ? names[pins[next.pin]!]!
        : added.net(added.mux(value(edge), value(state), added.build(next, pins.map(value))));
    return [latchLine(flat, flop, data, state)];
  });
}

/** The gates of a gated clock read 0 in place of the clock. */
function gateLines({ names, inputs, parts, top }: FlatView, added: GateBuilder): string[] {
  const { library, clock } = top.netlist;
  added.stem = `${top.name}_tie`;
  return parts.flatMap(({ type, nets }) => {
    if (type.kind !== 'cell') return [];
    const output = names[nets.at(-1)![0]!]!;
    const constant = inputs.length ? constantOf(type, library) : undefined;
    if (constant !== undefined) {
      added.invert(added.net(!constant), output);
      return [];
    }
    const pins = nets.slice(0, -1).map(([net]) => (net === clock ? added.net(false) : names[net!]!));
    return [gateLine(type.cell, pins, output)];
  });
}
