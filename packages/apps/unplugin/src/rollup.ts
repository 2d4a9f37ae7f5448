import { createRollupPlugin } from 'unplugin';
import { factory } from './factory.ts';
import type { Options } from './options.ts';

export type { DeckOptions, Options } from './options.ts';

/** Lets Rollup import decks. */
export default function decksmith(options?: Options): { name: string } {
  return createRollupPlugin(factory)(options) as { name: string };
}
