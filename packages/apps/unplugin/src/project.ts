/** The options as they stand in one project: which files are decks, and how each is read. */
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative, resolve, sep } from 'node:path';
import { Registry, requirePlugin } from '@decksmith/pipeline/internal';
import type { Plugin } from '@decksmith/plugin';
import { UsageError } from '@decksmith/source';
import { checkOptions, type DeckOptions, type Options } from './options.ts';

/** Beside those of the languages. `.v`, `.json` and `.bin` mostly mean something else to a bundler. */
const EXTENSIONS = ['.pla', '.kiss', '.kiss2', '.jed', '.jedec', '.blif', '.bench', '.aig', '.aag', '.dsir'];

const real = (path: string): string => (existsSync(path) ? realpathSync(path) : path);

export class Project {
  readonly root: string;
  readonly registry: Registry;
  /** The modules of the plug-ins that were given by name. */
  readonly pluginFiles: string[] = [];
  readonly writesDeclarations: boolean;
  private readonly extensions: readonly string[];
  private readonly common: DeckOptions;
  private readonly decks: ReadonlyMap<string, DeckOptions>;

  constructor(root: string, options: Options) {
    checkOptions(options);
    const { decks = {}, extensions = [], plugins = [], declarations, ...common } = options;
    this.root = real(resolve(root));
    this.common = common;
    this.registry = new Registry(plugins.map((plugin) => (typeof plugin === 'string' ? this.plugin(plugin) : plugin)));
    this.writesDeclarations = declarations ?? existsSync(this.pathOf('tsconfig.json'));
    this.extensions = [
      ...EXTENSIONS,
      ...this.registry.languages.flatMap((language) => language.extensions),
      ...extensions.map((extension) => extension.toLowerCase().replace(/^\.?/, '.')),
    ];
    this.decks = new Map(
      Object.entries(decks).map(([name, own]) => {
        if (!existsSync(this.pathOf(name))) throw new UsageError(`decks names ${name}, and there is no such file`);
        return [real(this.pathOf(name)), own];
      }),
    );
  }

  isDeck(path: string): boolean {
    const name = path.toLowerCase();
    return this.decks.has(resolve(path)) || this.extensions.some((extension) => name.endsWith(extension));
  }

  optionsFor(path: string): DeckOptions {
    return { ...this.common, ...this.decks.get(real(path)) };
  }

  /** What diagnostics and generated code call a file. It is the same wherever the project lies. */
  nameOf(path: string): string {
    return relative(this.root, path).replaceAll(sep, '/');
  }

  pathOf(name: string): string {
    return resolve(this.root, name);
  }

  private plugin(name: string): Plugin {
    const require = createRequire(join(this.root, 'package.json'));
    let module: { readonly default?: unknown };
    try {
      const path = require.resolve(name);
      this.pluginFiles.push(path);
      module = require(path) as typeof module;
    } catch (error) {
      throw new UsageError(`cannot load the plug-in ${name}: ${String(error).split('\n')[0]!}`);
    }
    return requirePlugin(module.default ?? module, `the default export of ${name}`);
  }
}
