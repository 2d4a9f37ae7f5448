/** What the search for damage has to know of a language. */
export interface Spelling {
  /** Words that a deck may use without declaring them. An entry may have several. */
  readonly keywords: readonly string[];
  /** Its signs for transfers, connections and jumps. */
  readonly arrows: readonly string[];
  /** What ends or divides declarations and statements, the most often lost first. */
  readonly terminators: readonly string[];
  /** Matches every comment, and whatever else is no text of a statement, so it has the flag `g`. */
  readonly comments?: RegExp;
  readonly keepsCase?: boolean;
  /** Whether a name needs no declaration, so that a damaged one is a new net. */
  readonly hasImplicitNets?: boolean;
}
