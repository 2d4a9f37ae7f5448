/** The variables and memories of compiled code. The first are the design's facilities, with their own ids. */
import { type Facility, type Ref, ref } from '@decksmith/ir';

/** Who needs a variable's value decides whether it may live in a register of the processor. */
export type Lifetime =
  /** Set before it is read in each cycle, and never read from outside. */
  | 'scratch'
  /** The same, except in the code that settles terminals for someone to look at. */
  | 'terminal'
  /** Lasts from call to call. */
  | 'kept'
  /** An alarm's handler reads or changes it. */
  | 'shared';

export interface Variable {
  readonly kind: 'variable';
  readonly width: number;
  readonly lifetime: Lifetime;
  readonly initial: bigint;
}

export interface Memory {
  readonly kind: 'memory';
  readonly width: number;
  readonly words: number;
  readonly contents: ReadonlyMap<number, bigint>;
  /** It is a stack, a queue or a table: filled from the start, and never asked for a word that it lacks. */
  readonly isList: boolean;
}

export class Storage {
  readonly entries: (Variable | Memory)[];

  constructor(facilities: readonly Facility[]) {
    this.entries = facilities.map((facility) => {
      const { width } = facility;
      if (facility.kind === 'memory') return { ...facility, isList: false };
      return { kind: 'variable', width, lifetime: 'kept', initial: 'initial' in facility ? facility.initial : 0n };
    });
  }

  variable(id: number): Variable {
    return this.entries[id] as Variable;
  }

  memory(id: number): Memory {
    return this.entries[id] as Memory;
  }

  setLifetime(id: number, lifetime: Lifetime): void {
    this.entries[id] = { ...this.variable(id), lifetime };
  }

  declare(lifetime: Lifetime, width: number, initial = 0n): Ref {
    return ref(this.entries.push({ kind: 'variable', width, lifetime, initial }) - 1, width);
  }

  scratch(width: number): Ref {
    return this.declare('scratch', width);
  }

  declareMemory(width: number, words: number): number {
    return this.entries.push({ kind: 'memory', width, words, contents: new Map(), isList: false }) - 1;
  }

  declareList(width: number, words: number, contents: Memory['contents'] = new Map()): number {
    return this.entries.push({ kind: 'memory', width, words, contents, isList: true }) - 1;
  }
}
