import type { Flop, Netlist, Signal } from '@decksmith/logic';
import { type BitFormat, type FlatView, flatViewOf, outsideNotes } from '../view/flat.ts';

/** A backslash at the end of a line continues it. */
const BLIF: BitFormat = { name: 'BLIF', illegal: /^$|[\s\p{Cc}#]|\\$/u };

/**
 * One flat model. ABC takes a `.subckt` for logic from all its inputs to all its outputs, and so finds a loop wherever
 * a module's register feeds it back. `logic` gives the lines of the cells and flip-flops.
 */
export function blifText(netlist: Netlist, logic: (flat: FlatView) => readonly string[]): string {
  const view = flatViewOf(netlist, BLIF);
  const flat = netlist.shell.isClockImplicit
    ? { ...view, inputs: view.inputs.filter((net) => net !== netlist.clock) }
    : view;
  const named = (nets: readonly Signal[]): string[] => Array.from(new Set(nets), (net) => flat.names[net]!);
  return [
    ...outsideNotes(flat).map((note) => `# ${note}`),
    `.model ${flat.top.name}`,
    ...list('.inputs', named(flat.inputs)),
    ...list('.outputs', named(flat.outputs)),
    ...logic(flat),
    '.end\n',
  ].join('\n');
}

export function latchLine({ names, top }: FlatView, flop: Flop, data: string, state: Signal): string {
  const { shell, clock } = top.netlist;
  const edge = shell.isClockImplicit ? '' : ` re ${names[clock!]!}`;
  return `.latch ${data} ${names[state]!}${edge} ${flop.uninitialized ? 3 : +flop.initial}`;
}

/** A directive with its items, continued over several lines; nothing if it has none. */
function list(directive: string, items: readonly string[]): string[] {
  const lines: string[] = [];
  for (let at = 0; at < items.length; at += 8) {
    lines.push(`${at ? ' ' : directive} ${items.slice(at, at + 8).join(' ')}${at + 8 < items.length ? ' \\' : ''}`);
  }
  return lines;
}
