import type { Flop, Netlist, Signal } from '@decksmith/logic';
import { type BitFormat, boundariesOf, type Boundary, outsideNotes } from '../view/boundary.ts';
import { viewOf } from '../view/design.ts';

/** A backslash at the end of a line continues it. */
const BLIF: BitFormat = { name: 'BLIF', illegal: /^$|[\s\p{Cc}#]|\\$/u };

/** A model for each module, the top first. `logic` gives the lines of a module's cells and flip-flops. */
export function blifText(netlist: Netlist, logic: (module: Boundary) => readonly string[]): string {
  const boundaries = boundariesOf(viewOf(netlist), BLIF);
  const models = [...boundaries.values()].reverse().map((module) => {
    const named = (nets: readonly Signal[]): string[] => Array.from(new Set(nets), (net) => module.names[net]!);
    const subcircuits = [...module.wiring].flatMap(([{ type }, nets]) => {
      if (type.kind !== 'module') return [];
      const { inputs, outputs, names } = boundaries.get(type.module)!;
      const pins = [...inputs, ...outputs].map((net) => `${names[net]!}=${module.names[nets.get(net)!]!}`);
      return list('.subckt', [type.name, ...pins]);
    });
    return [
      `.model ${module.view.name}`,
      ...list('.inputs', named(module.inputs)),
      ...list('.outputs', named(module.outputs)),
      ...subcircuits,
      ...logic(module),
      '.end\n',
    ].join('\n');
  });
  const notes = outsideNotes(boundaries.get(netlist)!).map((note) => `# ${note}\n`);
  return notes.join('') + models.join('\n');
}

export function latchLine({ names, view }: Boundary, { output, initial, uninitialized }: Flop, next: string): string {
  return `.latch ${next} ${names[output]!} re ${names[view.netlist.clock!]!} ${uninitialized ? 3 : +initial}`;
}

/** A directive with its items, continued over several lines; nothing if it has none. */
function list(directive: string, items: readonly string[]): string[] {
  const lines: string[] = [];
  for (let at = 0; at < items.length; at += 8) {
    lines.push(`${at ? ' ' : directive} ${items.slice(at, at + 8).join(' ')}${at + 8 < items.length ? ' \\' : ''}`);
  }
  return lines;
}
