import { foldFormula, type Literal, type Network, type Signal } from '@decksmith/logic';
import { type BitFormat, flatViewOf, outsideNotes } from '../view/flat.ts';
import { networkAsNetlist } from './as-netlist.ts';

const AIGER: BitFormat = { name: 'AIGER', illegal: /^$|[\r\n]/, isNumbered: true };

/** AIGER 1.9, with a symbol for each input, latch and output. The clock is implicit. */
export function writeAiger(network: Network, kind: 'ascii'): string;
export function writeAiger(network: Network, kind: 'binary'): Uint8Array;
export function writeAiger(network: Network, kind: 'ascii' | 'binary'): string | Uint8Array {
  const netlist = networkAsNetlist(network);
  const flat = flatViewOf(netlist, AIGER);
  const { names, outputs } = flat;
  const { flops } = netlist.shell;
  const inputs = flat.inputs.filter((net) => net !== netlist.clock);
  const states = flops.map(({ output }) => output);

  // The binary form needs the variables in this order: inputs, latches, then each AND after its fanins.
  const literals = new Int32Array(netlist.netCount);
  let variables = 0;
  for (const net of [...inputs, ...states]) literals[net] = 2 * ++variables;
  const ands: [output: Literal, greater: Literal, lesser: Literal][] = [];
  const and = (a: Literal, b: Literal): Literal => {
    ands.push([2 * ++variables, Math.max(a, b), Math.min(a, b)]);
    return 2 * variables;
  };
  for (const { cell, inputs: pins, output } of netlist.instances) {
    literals[output] = foldFormula(cell.formula, {
      pin: (pin) => literals[pins[pin]!]!,
      constant: (value) => +value,
      not: (operand) => operand ^ 1,
      gate: (op, [a, b]) => (op === 'and' ? and(a!, b!) : and(a! ^ 1, b! ^ 1) ^ 1),
    });
  }

  const isAscii = kind === 'ascii';
  const literalLines = (nets: readonly Signal[]): string[] => nets.map((net) => `${literals[net]!}`);
  const symbols = (letter: string, nets: readonly Signal[]): string[] =>
    nets.map((net, index) => `${letter}${index} ${names[net]!}`);
  const head = textOf([
    [isAscii ? 'aag' : 'aig', variables, inputs.length, flops.length, outputs.length, ands.length].join(' '),
    ...(isAscii ? literalLines(inputs) : []),
    ...flops.map(({ output, next, initial, uninitialized }) => {
      const start = uninitialized ? [literals[output]!] : initial ? [1] : [];
      return [...(isAscii ? [literals[output]!] : []), literals[next]!, ...start].join(' ');
    }),
    ...literalLines(outputs),
  ]);
  const tail = textOf([
    ...symbols('i', inputs),
    ...symbols('l', states),
    ...symbols('o', outputs),
    'c',
    flat.top.name,
    ...outsideNotes(flat),
  ]);
  if (isAscii) return head + textOf(ands.map((node) => node.join(' '))) + tail;
  const deltas = ands.flatMap(([output, greater, lesser]) => [output - greater, greater - lesser]);
  return concatenate([new TextEncoder().encode(head), deltas.flatMap(sevenBitGroups), new TextEncoder().encode(tail)]);
}

const textOf = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join('');

/** The lowest first; all but the last have the eighth bit set. */
function sevenBitGroups(value: number): number[] {
  const bytes: number[] = [];
  for (; value > 0x7f; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value);
  return bytes;
}

function concatenate(pieces: readonly ArrayLike<number>[]): Uint8Array {
  const bytes = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}
