import { NameTable } from '@decksmith/ir';
import { evaluateFormula, type Netlist, type Signal } from '@decksmith/logic';
import type { Boundary } from '../view/boundary.ts';
import { GateBuilder, gateLine, type Value, valueOf } from './gates.ts';
import { blifText, latchLine } from './text.ts';

/**
 * Mapped BLIF: `.gate` lines with the library's names, and `.latch` lines. ABC reads `.subckt` beside mapped gates, but
 * neither `.names` nor a black box.
 */
export function writeBlif(netlist: Netlist): string {
  return blifText(netlist, (module) => {
    const { instances, clock } = module.view.netlist;
    const { latches, added, clockLevel } = spellFlipFlops(module);
    const gates = instances.map(({ cell, inputs, output }) => {
      const nets = inputs.map((net) => (net === clock && clockLevel !== undefined ? clockLevel : module.names[net]!));
      return gateLine(cell, nets, module.names[output]!);
    });
    const comment = '# What the flip-flop cells and gated clocks do beyond a .latch';
    return [...latches, ...gates, ...(added.length ? [comment, ...added] : [])];
  });
}

/**
 * A `.latch` has only D and Q, so the rest of a flip-flop becomes gates. ABC ignores a latch's clock, so a gated one
 * becomes an enable: the gates that read the clock read `clockLevel`, a 0, and then give 1 in a cycle with no transfer.
 */
function spellFlipFlops(module: Boundary): { latches: string[]; added: string[]; clockLevel?: string | undefined } {
  const { names, view } = module;
  const { shell, library, instances, flipFlops, clock } = view.netlist;
  if (!flipFlops.length) return { latches: [], added: [] };

  const gates = new GateBuilder(library, new NameTable(names), names[clock!]!);
  const ties = new Map<Signal, Value>([[clock!, false]]);
  for (const { cell, inputs, output } of instances)
    if (!inputs.length) ties.set(output, evaluateFormula(cell.formula, () => 0) !== 0);
  const value = (net: Signal): Value => ties.get(net) ?? valueOf(names[net]!);

  flipFlops.forEach(({ inverted }, index) => {
    if (inverted !== undefined) gates.invert(names[shell.flops[index]!.output]!, names[inverted]!);
  });
  const parts = view.parts.filter(({ flop }) => flop);
  const latches = flipFlops.map(({ cell, clock: edge, inputs }, index) => {
    const flop = shell.flops[index]!;
    const pins = [...inputs, flop.output];
    if (edge === clock && cell.next.op === 'pin') return latchLine(module, flop, names[pins[cell.next.pin]!]!);
    gates.stem = parts[index]!.name;
    const next = gates.mux(value(edge), value(flop.output), gates.build(cell.next, pins.map(value)));
    return latchLine(module, flop, gates.net(next));
  });
  gates.stem = `${view.name}_low`;
  const isGated = flipFlops.some(({ clock: edge }) => edge !== clock);
  return { latches, added: gates.lines, clockLevel: isGated ? gates.net(false) : undefined };
}
