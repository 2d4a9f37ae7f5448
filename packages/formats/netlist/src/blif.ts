import type { Netlist, Port } from '@decksmith/logic';
import { UsageError } from '@decksmith/source';
import { memoryBits, NetlistNames } from './names.ts';

/** Mapped BLIF: `.gate` lines with the library's names, `.latch` lines, and a black box for each memory. */
export function writeBlif(netlist: Netlist): string {
  const { shell, instances } = netlist;
  if (shell.reset?.style === 'async') {
    throw new UsageError('BLIF has no asynchronous reset', 'use --reset sync or --reset none, or write Verilog');
  }
  const { nets, clock } = new NetlistNames(netlist);
  const bitsOf = (ports: readonly Port[]): string[] =>
    ports.flatMap(({ bits }) => bits.toReversed().map((net) => nets[net]!));
  const controls = [...(shell.clocked ? [clock] : []), ...(shell.reset ? [nets[shell.reset.signal]!] : [])];
  const memories = shell.memories.map((memory) => ({
    model: `${shell.name}_${memory.name}`,
    pins: memoryBits(memory),
  }));

  const lines = [
    `.model ${shell.name}`,
    ...list('.inputs', [...controls, ...bitsOf(shell.inputs)]),
    ...list('.outputs', bitsOf(shell.outputs)),
    ...shell.flops.map(({ next, output, initial }) => `.latch ${nets[next]!} ${nets[output]!} re ${clock} ${+initial}`),
    ...instances.map(({ cell, inputs, output }) =>
      [
        '.gate',
        cell.name,
        ...cell.inputs.map((pin, index) => `${pin}=${nets[inputs[index]!]!}`),
        `${cell.output}=${nets[output]!}`,
      ].join(' '),
    ),
    ...memories.flatMap(({ model, pins }) =>
      list(`.subckt ${model}`, [`clk=${clock}`, ...pins.map(({ name, net }) => `${name}=${nets[net]!}`)]),
    ),
    '.end',
    ...memories.flatMap(({ model, pins }) => {
      const named = (direction: string): string[] =>
        pins.filter((pin) => pin.direction === direction).map(({ name }) => name);
      return [
        '',
        `.model ${model}`,
        ...list('.inputs', ['clk', ...named('input')]),
        ...list('.outputs', named('output')),
        '.blackbox',
        '.end',
      ];
    }),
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
