/** The Xilinx parts. The last port of each is its one output. */
import type { Gate } from '@decksmith/ir';

export type Primitive = { readonly inputs: number } & (
  | { readonly kind: 'buffer' }
  | { readonly kind: 'gate'; readonly gate: Gate; readonly inverts: boolean }
  /** Its inputs are the data, the clock, and perhaps a control. */
  | { readonly kind: 'flip-flop'; readonly control?: 'reset' | 'enable' }
);

const BUFFER: Primitive = { kind: 'buffer', inputs: 1 };
const FLIP_FLOP: Primitive = { kind: 'flip-flop', inputs: 2 };

const GATES = [
  ['AND', 'and', false],
  ['NAND', 'and', true],
  ['OR', 'or', false],
  ['NOR', 'or', true],
  ['XOR', 'xor', false],
  ['XNOR', 'xor', true],
] as const;

export const PRIMITIVES: ReadonlyMap<string, Primitive> = new Map<string, Primitive>([
  ...GATES.flatMap(([name, gate, inverts]) =>
    [2, 3, 4, 5, 6, 7, 8].map((inputs) => [`Xi${name}${inputs}`, { kind: 'gate', gate, inverts, inputs }] as const),
  ),
  ['XiINV', { kind: 'gate', gate: 'and', inverts: true, inputs: 1 }],
  ['XiIBUF', BUFFER],
  ['XiOBUF', BUFFER],
  ['XiGCLK', BUFFER],
  ['XiDFFd', FLIP_FLOP],
  ['XiINFFd', FLIP_FLOP],
  ['XiOUTFFd', FLIP_FLOP],
  ['XiDFFrd', { kind: 'flip-flop', inputs: 3, control: 'reset' }],
  ['XiDFFce', { kind: 'flip-flop', inputs: 3, control: 'enable' }],
]);

/** It asks for gates to be placed together, and drives nothing. */
export const isLayout = (module: string): boolean => /^(?:XiCLBMAP|XICLBMAP|xiclbmap)/.test(module);

/** A name has its own case, or else that of a file which is all in one case. */
export function primitiveNamed(name: string): Primitive | undefined {
  const isSpelling = (own: string): boolean => name === own.toLowerCase() || name === own.toUpperCase();
  return PRIMITIVES.get(name) ?? [...PRIMITIVES].find(([own]) => isSpelling(own))?.[1];
}
