import { upper } from '../lexer.ts';
import { type Outline, tokensOf } from '../outline.ts';
import type { DeckState } from './deck-state.ts';

/**
 * The least that a call adds to the deck: the module's text, and that of each module that it calls by name. Known ahead, it
 * lets a hierarchy that is too large be refused before any of it is copied.
 */
export function leastSizeOf(definition: Outline, deck: DeckState, depthLeft: number): number {
  const { library, blackBoxes } = deck;
  const known = library.sizes.get(definition);
  if (known !== undefined) return known;
  // A module within itself is another error.
  library.sizes.set(definition, 0);
  let size = tokensOf([definition]).length;
  if (depthLeft > 0 && !blackBoxes.has(upper(definition.tokens[0]!))) {
    for (const { kind, tokens } of definition.members) {
      const called = kind === 'MO' && tokens[0]?.type === 'name' ? library.find(tokens[0]) : undefined;
      if (called) size += leastSizeOf(called, deck, depthLeft - 1);
    }
  }
  library.sizes.set(definition, size);
  return size;
}
