import type { Netlist, Port } from '@decksmith/logic';
import { UsageError } from '@decksmith/source';
import { memoryBits, NetlistNames } from './names.ts';

/**
 * Mapped BLIF: `.gate` lines with the library's names, and `.latch` lines. ABC cannot read a black box beside mapped
 * gates, so a memory stays outside: the nets on its pins become ports, and a comment lists them.
 */
export function writeBlif(netlist: Netlist): string {
  const { shell, instances } = netlist;
  if (shell.reset?.style === 'async') {
    throw new UsageError('BLIF has no asynchronous reset', 'use --reset sync or --reset none, or write Verilog');
  }
  const { nets, clock, ports } = new NetlistNames(netlist);
  const bitsOf = (group: readonly Port[]): string[] =>
    group.flatMap(({ bits }) => bits.toReversed().map((net) => nets[net]!));
  const controls = [...(shell.clocked ? [clock] : []), ...(shell.reset ? [nets[shell.reset.signal]!] : [])];
  const pins = shell.memories.flatMap((memory) => memoryBits(memory).map((pin) => ({ ...pin, memory })));
  const fromMemories = new Set(pins.filter(({ direction }) => direction === 'output').map(({ net }) => net));
  const toMemories = new Set(pins.map(({ net }) => net).filter((net) => !ports.has(net) && !fromMemories.has(net)));
  const named = (signals: Iterable<number>): string[] => Array.from(signals, (net) => nets[net]!);

  const lines = [
    ...pins.map(({ memory, name, net }) => `# memory ${memory.name} ${name}=${nets[net]!}`),
    `.model ${shell.name}`,
    ...list('.inputs', [...controls, ...bitsOf(shell.inputs), ...named(fromMemories)]),
    ...list('.outputs', [...bitsOf(shell.outputs), ...named(toMemories)]),
    ...shell.flops.map(({ next, output, initial }) => `.latch ${nets[next]!} ${nets[output]!} re ${clock} ${+initial}`),
    ...instances.map(({ cell, inputs, output }) =>
      [
        '.gate',
        cell.spelling,
        ...cell.inputs.map((pin, index) => `${pin}=${nets[inputs[index]!]!}`),
        `${cell.output}=${nets[output]!}`,
      ].join(' '),
    ),
    '.end',
  ];
  return `${lines.join('\n')}\n`;
}

/** A directive with its items, continued over several lines; nothing if it has none. */
function list(directive: string, items: readonly string[]): string[] {
  const lines: string[] = [];
  for (let at = 0; at < items.length; at += 8) {
    lines.push(`${at ? ' ' : directive} ${items.slice(at, at + 8).join(' ')}${at + 8 < items.length ? ' \\' : ''}`);
  }
  return lines;
}
