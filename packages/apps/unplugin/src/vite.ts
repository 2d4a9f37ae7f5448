import { createVitePlugin } from 'unplugin';
import { factory } from './factory.ts';
import type { Options } from './options.ts';

export type { DeckOptions, Options } from './options.ts';

/** Lets Vite import decks. */
export default function decksmith(options?: Options): { name: string } {
  return createVitePlugin(factory)(options) as { name: string };
}
