import { bitLength, type FacilityOf } from '@decksmith/ir';
import { type DiagnosticList, plural, type Span } from '@decksmith/source';

export type Memory = Pick<FacilityOf<'memory'>, 'name' | 'words' | 'width' | 'first'>;

/** The words that an image has given to a memory so far, by address from 0. */
export class Target {
  readonly contents = new Map<number, bigint>();
  /** The deck's number for the lowest word. */
  readonly first: number;
  /** The fewest bytes that hold a word. */
  readonly size: number;

  constructor(
    readonly memory: Memory,
    readonly diagnostics: DiagnosticList,
  ) {
    this.first = memory.first ?? 0;
    this.size = (memory.width + 7) >> 3;
  }

  /** Ends the reading unless the deck has a word of this number. */
  require(number: number, span: Span, hint: (edge: string, number: number) => string): void {
    const { first, memory } = this;
    if (number >= first && number < first + memory.words) return;
    this.diagnostics.abort('out-of-range', span, `${memory.name} has no word ${number}`, {
      hint: number < first ? hint('first', first) : hint('last', first + memory.words - 1),
    });
  }

  fits(value: bigint): boolean {
    return bitLength(value) <= this.memory.width;
  }

  misfit(text: string): string {
    return `${text} does not fit a word of ${this.memory.name}, which has ${plural(this.memory.width, 'bit')}`;
  }

  /** How the user says outright what an image is. */
  saying(format: string): string {
    return `load it into ${this.memory.name}:${format}`;
  }
}
