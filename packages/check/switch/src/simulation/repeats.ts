import type { NodeId } from '@decksmith/ir';

/** Most circuits have settled by then, and never pay for a copy. */
const FIRST_COPY = 32;

/** Tells when the levels are again as they were after an earlier round. They are copied after 32, 64, 128... rounds. */
export class Repeats {
  private copy: Uint8Array | undefined;
  private differences = 0;
  private rounds = 0;
  private nextCopy = FIRST_COPY;

  /** @param most The rounds after which it takes a repeat for granted, since several rings can have a vast period. */
  constructor(
    private readonly levels: Uint8Array,
    private readonly most: number,
  ) {}

  noteChange(node: NodeId, from: number, to: number): void {
    const then = this.copy?.[node];
    this.differences += +(from === then) - +(to === then);
  }

  /** After a round in which something changed. */
  hasRepeated(): boolean {
    if (++this.rounds > this.most || (this.copy && this.differences === 0)) return true;
    if (this.rounds === this.nextCopy)
      [this.copy, this.differences, this.nextCopy] = [this.levels.slice(), 0, 2 * this.rounds];
    return false;
  }
}
