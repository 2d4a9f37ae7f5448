/** One reading of a deck, with every file that it took. */
import { basename, dirname, join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { includer, Inputs, Outputs, writeDeclarations } from '@decksmith/cli/files';
import { saveStage } from '@decksmith/format-saved';
import { type Design, type Diagnostic, type Dump, readDesign, synthesize } from '@decksmith/pipeline';
import { formatNamedBy, givenInputs, inputFormatOf, inputOf, loadedOf } from '@decksmith/pipeline/internal';
import { charsetNamed, SourceFile, UsageError } from '@decksmith/source';
import type { DeckOptions } from './options.ts';
import type { Project } from './project.ts';

export class Deck {
  readonly warnings: Diagnostic[] = [];
  readonly options: DeckOptions;
  /** By absolute path. It is filled as the deck is read, and so also tells what a failed reading took. */
  readonly files = new Map<string, Uint8Array | undefined>();
  /** Where an included file or a module was looked for, in vain. */
  readonly missing = new Set<string>();
  private readonly inputs = new Inputs({
    thread: threadId,
    read: (path, bytes) => void this.files.set(path, bytes),
    asked: (probe, path, answer) => {
      if (probe !== 'spellings' || answer) return;
      for (const name of [basename(path), basename(path).toLowerCase()]) this.missing.add(join(dirname(path), name));
    },
    writing: () => undefined,
    wrote: () => undefined,
  });
  private read: { readonly design: Design; readonly library: Dump | undefined } | undefined;

  constructor(
    readonly path: string,
    private readonly project: Project,
  ) {
    this.options = project.optionsFor(path);
  }

  design(): Design {
    return (this.read ??= this.parse()).design;
  }

  /** The arguments of the runtime's `simulatorFor`. The deck's own cards and warnings are left behind. */
  saved(): [string, [string, string][]] {
    const loaded = loadedOf(this.design());
    const text = saveStage({ form: 'design', design: loaded.design, diagnostics: [] });
    return [text, Object.entries(givenInputs(loaded))];
  }

  netlist(format: string): { summary: object; text: string } {
    const design = this.design();
    const { warnings, ...netlist } = synthesize(design, {
      ...this.options,
      library: this.read!.library,
      // A state table got its codes as it was read.
      encoding: inputOf(design).logic ? undefined : this.options.encoding,
    });
    this.warnings.push(...warnings);
    const summary = Object.fromEntries(Object.entries(netlist).filter(([, value]) => typeof value !== 'function'));
    const text = netlist.write(format, this.options);
    if (typeof text === 'string') return { summary, text };
    throw new UsageError(
      `an imported netlist is text, and ${format} is binary`,
      format === 'aiger' ? 'write aiger-ascii' : undefined,
    );
  }

  writeDeclarations(): void {
    if (!this.project.writesDeclarations || this.project.nameOf(this.path).split('/').includes('node_modules')) return;
    const outputs = new Outputs(this.inputs);
    try {
      writeDeclarations(this.path, loadedOf(this.design()).design, outputs);
      outputs.commit();
    } finally {
      outputs.discard();
    }
  }

  private parse(): NonNullable<Deck['read']> {
    const { inputs, path, project, options } = this;
    const named = ({ name }: SourceFile): Dump => ({ name: project.nameOf(name), bytes: this.files.get(name)! });
    const image = (name: string): Dump => ({ name, bytes: inputs.bytes(project.pathOf(name)) });
    inputs.charset = charsetNamed(options.charset);
    const { file } = inputs.readBoth(path);
    const suggested = inputFormatOf(file, project.registry);
    const modulePath = (options.modulePath ?? []).map((place) => project.pathOf(place));
    const [modules, include] = [inputs.moduleResolver(path, modulePath), includer(inputs, path, modulePath)];
    const hasCells = options.library !== undefined && options.library !== 'cadat';
    const library = hasCells ? named(inputs.read(project.pathOf(options.library))) : undefined;
    const design = readDesign(named(file), {
      ...options,
      // The library goes by the extension too, and sees when it is wrong.
      from: options.from ?? (suggested === formatNamedBy(path, project.registry) ? undefined : suggested),
      plugins: project.registry.plugins,
      library,
      load: options.load && Object.fromEntries(Object.entries(options.load).map(([key, name]) => [key, image(name)])),
      *modules(name) {
        for (const found of modules(name)) yield named(found);
      },
      include(name, from) {
        const found = include(name, new SourceFile(project.pathOf(from), ''));
        return found && named(found);
      },
    });
    this.warnings.push(...design.warnings);
    return { design, library };
  }
}
