/** Running counts of what the parsers do. Only their differences mean anything: what one reading took. */
export interface Work {
  /** Those that a grammar was given. */
  readonly tokens: number;
  /** Those that loops, macros and modules added. */
  readonly constructs: number;
}

const done = { tokens: 0, constructs: 0 };

export function noteWork(kind: keyof Work, amount: number): void {
  done[kind] += amount;
}

/** Gives a function that tells the work since now. */
export function watchWork(): () => Work {
  const { tokens, constructs } = done;
  return () => ({ tokens: done.tokens - tokens, constructs: done.constructs - constructs });
}
