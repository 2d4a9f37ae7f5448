/** What the names of a description stand for, before anything is instantiated. */
import { type Range, rangeLength } from '@decksmith/ir';
import type { Token } from '../lexer.ts';
import type { CarrierType, ModuleText, Step } from '../syntax.ts';
import type { Scope } from './scope.ts';

/** A register, a bus or a unit's variable, or an array of them. The first bit is the most significant. */
export interface Carrier {
  readonly kind: 'carrier';
  readonly name: Token;
  readonly type: CarrierType;
  readonly rows: Range | undefined;
  readonly bits: Range;
}

export interface Alias {
  readonly kind: 'alias';
  readonly name: Token;
  readonly bits: Range;
  readonly carrier: Carrier;
  /** How far its last bit is from the carrier's. */
  readonly low: number;
}

/** An element of type `mod`. */
export interface Part {
  readonly kind: 'part';
  readonly name: Token;
  readonly rows: Range | undefined;
  readonly module: Module;
}

export interface Algorithm {
  readonly steps: readonly Step[];
  /** The index of each labelled step. */
  readonly labels: ReadonlyMap<string, number>;
  readonly scope: Scope;
}

export interface Unit extends Algorithm {
  readonly kind: 'unit';
  readonly name: Token;
  readonly parameters: readonly Carrier[];
  readonly variables: readonly Carrier[];
  readonly result: Carrier;
}

export interface Module extends Algorithm, Pick<ModuleText, 'connections' | 'initializations'> {
  readonly name: Token;
  readonly ports: ReadonlySet<string>;
  readonly parts: readonly Part[];
  readonly carriers: readonly Carrier[];
  readonly aliases: readonly Alias[];
  /** The clock cycles in a machine cycle. */
  readonly cycle: number;
  /** Some step takes a clock cycle, and that is less than a machine cycle. */
  readonly hasPhases: boolean;
  /** The carriers to which some step assigns. */
  readonly assigned: ReadonlySet<Carrier>;
}

export type Entry =
  Carrier | Alias | Part | Unit | { readonly kind: 'constant'; readonly name: Token; readonly value: bigint };

export const countOf = ({ rows }: Carrier | Part): number => (rows ? rangeLength(rows) : 1);

export function nounOf(entry: Entry): string {
  if (entry.kind !== 'carrier')
    return { alias: 'an alias', part: 'a module', unit: 'a unit', constant: 'a constant' }[entry.kind];
  return entry.type === 'var' ? 'a register' : `a ${entry.type}`;
}
