/** The machine with its names resolved. Bit 0 is the least significant. */
import type { Span } from '@decksmith/source';
import type { Token } from '../lexer.ts';
import type { AluFunction } from '../words.ts';

export const DEVICE_BITS = 32;

/** Something that has a value. */
export interface Net {
  readonly name: string;
  /** Only the bits that are wired or tested, of the 32 that a device has. */
  width: number;
  readonly span: Span;
}

export interface Wire {
  /** A device, or the level of GND or VCC. */
  readonly source: Device | 0 | 1;
  readonly from: number;
  readonly to: number;
  readonly width: number;
  readonly span: Span;
}

export interface Port extends Net {
  readonly wires: Wire[];
}

export type DeviceType =
  'BUS' | 'REGISTER' | 'POINTER' | 'DRIVER' | 'ALU' | 'ADDER' | 'INCREMENTER' | 'COMPARATOR' | 'MUX' | 'MEM' | 'PROM';

export interface Device extends Net {
  readonly kind: 'device';
  readonly type: DeviceType;
  readonly isTwoState: boolean;
  /** The words of a memory, or the ports of a multiplexer. */
  readonly size: number;
  /** Those that are named so far: `in`, `a`, `b`, `mar`, or a multiplexer's `port2`. */
  readonly ports: Map<string, Port>;
  /** The buses that it drives when it is enabled. */
  readonly outputs: { readonly bus: Device; readonly wire: Wire }[];
  /** Of a bus: its wires from VCC, which need no enable. */
  readonly raised: Wire[];
  /** At the start, by word. A register has only word 0. */
  readonly contents: Map<number, bigint>;
}

export interface Bit {
  readonly kind: 'bit';
  readonly name: string;
  readonly device: Device;
  readonly bit: number;
  readonly span: Span;
}

export interface Label {
  readonly kind: 'label';
  readonly name: string;
  place?: { readonly address: number; readonly span: Span };
  readonly span: Span;
}

export interface Field {
  readonly kind: 'field';
  readonly name: string;
  readonly low: number;
  readonly width: number;
  readonly span: Span;
}

/** What a group in FORTH does, as far as hardware can tell. */
export interface Outside {
  readonly reads: readonly Device[];
  readonly writes: readonly Device[];
  readonly prints: boolean;
  readonly takesKey: boolean;
}

export interface Group {
  readonly kind: 'group';
  readonly name: string;
  /** It is a CODE.GROUP, and not only a colon definition. */
  readonly hasStrobe: boolean;
  readonly body: readonly Action[];
  readonly outside?: Outside | undefined;
  /** The micro-operations that it comes to, itself among them. */
  readonly size: number;
  readonly span: Span;
}

/** A colon definition that is no microcode. */
export interface Forth {
  readonly kind: 'forth';
  readonly name: string;
  readonly body: readonly Token[];
  readonly span: Span;
}

export type Count = 'PRE.INC' | 'PRE.DEC' | 'POST.INC' | 'POST.DEC';

/** A micro-operation of the data flow. `name` is its one spelling. */
export type Action = { readonly name: string; readonly span: Span } & (
  | { readonly kind: 'ENB' | 'LD' | Count; readonly device: Device }
  | { readonly kind: 'TST'; readonly device: Device; readonly bit: number }
  | { readonly kind: 'function'; readonly device: Device; readonly function: AluFunction }
  | { readonly kind: 'port'; readonly device: Device; readonly port: Port }
  | { readonly kind: 'group'; readonly group: Group }
);

export interface Sequencing {
  readonly name: 'CONT' | 'JMP' | 'JTR' | 'JFS' | 'JSR' | 'JVCTR' | 'RTN' | 'RTN.TR' | 'RTN.FS';
  readonly target: number | undefined;
  readonly span: Span;
}

export interface Instruction {
  readonly actions: readonly Action[];
  readonly sequencing: Sequencing;
  readonly span: Span;
}

export const isMemory = ({ type }: Device): boolean => type === 'MEM' || type === 'PROM';
export const isRegister = ({ type }: Device): boolean => type === 'REGISTER' || type === 'POINTER';

export function portOf(device: Device, key: string): Port {
  const { name, width, span, ports } = device;
  if (!ports.has(key)) ports.set(key, { name: `${name}_${key}`, width, span, wires: [] });
  return ports.get(key)!;
}
