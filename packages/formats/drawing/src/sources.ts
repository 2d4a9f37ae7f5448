import type { Signal } from '@decksmith/logic';
import type { Span } from '@decksmith/source';

/** Gives each signal that has no place in the source that of the nearest one which it feeds. */
export function spreadBack(
  known: Iterable<readonly [Signal, Span | undefined]>,
  faninsOf: (signal: Signal) => readonly Signal[],
): Map<Signal, Span> {
  const spans = new Map<Signal, Span>();
  for (const [signal, span] of known) if (span && !spans.has(signal)) spans.set(signal, span);
  // A map's iterator also visits what is added, which makes this a breadth-first search.
  for (const [signal, span] of spans)
    for (const fanin of faninsOf(signal)) if (!spans.has(fanin)) spans.set(fanin, span);
  return spans;
}
