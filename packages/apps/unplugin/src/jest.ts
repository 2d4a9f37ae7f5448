/**
 * Imports decks in jest. A transform is not told an import's query, so one module has both the simulator and, if the
 * options name a format, the netlist.
 */
import { DecksmithError } from '@decksmith/pipeline';
import { guarded } from '@decksmith/pipeline/internal';
import { constants, literal, netlistExports, shipped, simulatorExports } from './code.ts';
import { Deck } from './deck.ts';
import { fingerprintOf } from './fingerprint.ts';
import type { Options } from './options.ts';
import { Project } from './project.ts';

export type { DeckOptions, Options } from './options.ts';

/** What we use of jest's `TransformOptions`. */
interface Context {
  readonly config: { readonly rootDir: string };
  readonly supportsStaticESM: boolean;
  readonly instrument: boolean;
}

interface Transformer {
  getCacheKey(text: string, path: string, context: Context): string;
  process(text: string, path: string, context: Context): { code: string };
}

function createTransformer(options: Options = {}): Transformer {
  let project: Project | undefined;
  const projectOf = ({ config }: Context): Project => (project ??= new Project(config.rootDir, options));
  return {
    // Only reading the deck tells what it includes. What the cache saves is the synthesis.
    getCacheKey: (_text, path, context) =>
      reported(() => {
        const deck = new Deck(path, projectOf(context));
        deck.design();
        deck.writeDeclarations();
        const files = [...deck.files].flatMap(([name, bytes]) => [name, bytes ?? '']);
        const mode = `${context.supportsStaticESM} ${context.instrument}`;
        return fingerprintOf(options, projectOf(context), [mode, shipped('jest-runtime.cjs'), ...files]);
      }),
    process: (_text, path, context) =>
      reported(() => ({ code: moduleOf(new Deck(path, projectOf(context)), context.supportsStaticESM) })),
  };
}

function moduleOf(deck: Deck, isEsm: boolean): string {
  const { format } = deck.options;
  const exports = {
    ...simulatorExports(deck),
    ...(format === undefined ? { summary: 'undefined', text: 'undefined' } : netlistExports(deck, format)),
  };
  const runtime = literal(shipped('jest-runtime.cjs'));
  const names = Object.keys(exports).join(', ');
  // The warnings are part of the module, so that they also show when it comes from the cache.
  const body = [...deck.warnings.map(({ text }) => `console.warn(${literal(text)});`), ...constants(exports)];
  const lines = isEsm
    ? [
        `import runtime from ${runtime};`,
        'const { simulatorFor, asksForNetlist } = runtime;',
        ...body,
        `export { ${names} };`,
        `export default asksForNetlist(import.meta.url, ${literal(format ?? null)}) ? { summary, text } : createSimulator;`,
      ]
    : [
        `const { simulatorFor } = require(${runtime});`,
        ...body,
        `const all = { __esModule: true, default: createSimulator, ${names} };`,
        // An ES module takes the whole of a CommonJS one for its default export.
        'module.exports = Object.defineProperties(createSimulator, Object.getOwnPropertyDescriptors(all));',
      ];
  return `${lines.join('\n')}\n`;
}

/** jest shows a stack with every error, and ours says nothing of the deck. */
function reported<Result>(step: () => Result): Result {
  try {
    return guarded(step);
  } catch (error) {
    if (error instanceof DecksmithError) error.stack = '';
    throw error;
  }
}

const transform: { createTransformer(options?: Options): Transformer } = { createTransformer };

export default transform;
