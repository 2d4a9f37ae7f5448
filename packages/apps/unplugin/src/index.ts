/** Imports decks in bundlers. docs/bundlers.md describes it. */
import esbuild from './esbuild.ts';
import rollup from './rollup.ts';
import vite from './vite.ts';
import webpack from './webpack.ts';

export type { DeckOptions, Options } from './options.ts';

const adapters: {
  readonly vite: typeof vite;
  readonly rollup: typeof rollup;
  readonly webpack: typeof webpack;
  readonly esbuild: typeof esbuild;
} = { vite, rollup, webpack, esbuild };

export default adapters;
