/** A netlist with names. The writers of netlists see it so too, and so a sheet has the names of the Verilog. */
import type { Cell, FlipFlopCell, Flop, Label, Memory, Netlist, Origin, Signal } from '@decksmith/logic';

export interface NamedPin extends Origin {
  readonly direction: 'input' | 'output';
}

export interface NamedPart {
  readonly name: string;
  /** Storage has its clock as the first pin. */
  readonly type: { readonly name: string; readonly pins: readonly NamedPin[] } & (
    | { readonly kind: 'cell'; readonly cell: Cell }
    | { readonly kind: 'flip-flop'; readonly cell: FlipFlopCell }
    | { readonly kind: 'memory'; readonly memory: Memory }
    | { readonly kind: 'module'; readonly module: Netlist }
    | { readonly kind: 'element' }
  );
  /** For each pin, rightmost first. */
  readonly nets: readonly (readonly Signal[])[];
  readonly flop?: Flop;
}

export interface NamedModule {
  readonly name: string;
  readonly ports: readonly (NamedPin & { readonly bits: readonly Signal[] })[];
  readonly parts: readonly NamedPart[];
  /** For each net. */
  readonly names: readonly string[];
  /** For each net: the bit of the source that it is, inverts or feeds. */
  readonly sources: readonly ((Label & { readonly relation: 'is' | 'inverts' | 'feeds' }) | undefined)[];
}

export interface NamedNetlist {
  /** Each module once, after those that it uses. */
  readonly modules: ReadonlyMap<Netlist, NamedModule>;
}

export const netsOf = ({ type, nets }: NamedPart, direction: NamedPin['direction']): Signal[] =>
  nets.flatMap((bits, pin) => (type.pins[pin]!.direction === direction ? bits : []));
