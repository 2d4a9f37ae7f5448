import { NameTable } from '@decksmith/ir';
import { evaluateFormula, type Netlist, type Signal } from '@decksmith/logic';
import type { Boundary } from '../view/boundary.ts';
import { constantOf } from '../view/parts.ts';
import { GateBuilder, gateLine, type Value, valueOf } from './gates.ts';
import { blifText, latchLine } from './text.ts';

/**
 * Mapped BLIF: `.gate` lines with the library's names, and `.latch` lines. ABC reads `.subckt` beside mapped gates, but
 * neither `.names` nor a black box, so whatever else is needed is spelt with the library's gates.
 */
export function writeBlif(netlist: Netlist): string {
  return blifText(netlist, (module) => {
    const { names, inputs, view } = module;
    const added = new GateBuilder(view.netlist.library, new NameTable(names), names[inputs[0] ?? 0] ?? '');
    const lines = [...latchLines(module, added), ...gateLines(module, added)];
    const comment = '# Spelt out: ties that the library lacks, and what flip-flops do beyond a .latch';
    return added.lines.length ? [...lines, comment, ...added.lines] : lines;
  });
}

/**
 * A `.latch` has only D and Q, so the rest of a flip-flop becomes gates. ABC ignores a latch's clock, so a gated one
 * becomes an enable: with the clock at 0, it is 1 just in the cycles with no transfer.
 */
function latchLines(module: Boundary, added: GateBuilder): string[] {
  const { names, view } = module;
  const { shell, instances, flipFlops, clock } = view.netlist;
  const ties = new Map<Signal | undefined, Value>([[clock, false]]);
  for (const { cell, inputs, output } of instances)
    if (!inputs.length) ties.set(output, evaluateFormula(cell.formula, () => 0) !== 0);
  const value = (net: Signal): Value => ties.get(net) ?? valueOf(names[net]!);

  flipFlops.forEach(({ inverted }, index) => {
    if (inverted !== undefined) added.invert(names[shell.flops[index]!.output]!, names[inverted]!);
  });
  const parts = view.parts.filter(({ flop }) => flop);
  return flipFlops.map(({ cell, clock: edge, inputs }, index) => {
    const flop = shell.flops[index]!;
    const pins = [...inputs, flop.output];
    if (edge === clock && cell.next.op === 'pin') return latchLine(module, flop, names[pins[cell.next.pin]!]!);
    added.stem = parts[index]!.name;
    const next = added.mux(value(edge), value(flop.output), added.build(cell.next, pins.map(value)));
    return latchLine(module, flop, added.net(next));
  });
}

/** The gates of a gated clock read 0 in place of the clock. */
function gateLines({ names, inputs: ports, view }: Boundary, added: GateBuilder): string[] {
  const { instances, library, clock } = view.netlist;
  added.stem = `${view.name}_tie`;
  return instances.flatMap(({ cell, inputs, output }, index) => {
    const constant = ports.length ? constantOf(view.parts[index]!.type, library) : undefined;
    if (constant !== undefined) {
      added.invert(added.net(!constant), names[output]!);
      return [];
    }
    const nets = inputs.map((net) => (net === clock ? added.net(false) : names[net]!));
    return [gateLine(cell, nets, names[output]!)];
  });
}
