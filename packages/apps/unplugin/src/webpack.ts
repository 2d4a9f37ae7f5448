/** unplugin's adapter for webpack needs packages of its own at run time, which the product cannot have. So this is a rule. */
import { guarded } from '@decksmith/pipeline/internal';
import { shipped } from './code.ts';
import { fingerprintOf } from './fingerprint.ts';
import type { Options } from './options.ts';
import { Project } from './project.ts';
import { isForUs } from './request.ts';

export type { DeckOptions, Options } from './options.ts';

interface Compiler {
  readonly context: string;
  readonly options: { readonly module: { readonly rules: unknown[] } };
}

/** Lets webpack import decks. */
export default function decksmith(options: Options = {}): { apply(compiler: object): void } {
  return {
    apply(compiler: Compiler) {
      const project = guarded(() => new Project(compiler.context, options));
      // A module's identity holds this, so a cache on disk is not used under other options.
      const ident = `decksmith-${fingerprintOf(options, project)}`;
      compiler.options.module.rules.unshift({
        test: (path: string) => project.isDeck(path),
        resourceQuery: isForUs,
        // `new URL('./deck.ddl', import.meta.url)` asks for the file.
        dependency: { not: ['url'] },
        type: 'javascript/auto',
        use: [{ loader: shipped('webpack-loader.js'), ident, options: { project } }],
      });
    },
  };
}
