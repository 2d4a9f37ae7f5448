import { createEsbuildPlugin } from 'unplugin';
import { factory } from './factory.ts';
import type { Options } from './options.ts';

export type { DeckOptions, Options } from './options.ts';

/** Lets esbuild import decks. */
export default function decksmith(options?: Options): { name: string; setup(build: object): void | Promise<void> } {
  return createEsbuildPlugin(factory)(options);
}
