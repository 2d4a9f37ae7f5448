/** The library's designs, and what stands behind each. */
import * as source from '@decksmith/source';
import { bytesOf, fileOf, logicSettings, settingsOf } from './arguments.ts';
import { publicDiagnostic } from './errors.ts';
import * as jobs from './internal.ts';
import type { Design, Dump, Port, ReadOptions, Source } from './types.ts';

interface Behind {
  readonly input: jobs.Input;
  readonly logic: jobs.Logic | undefined;
  readonly imported: jobs.Imported | undefined;
  /** A table or a netlist becomes a deck only for the jobs that need one. */
  readonly loaded: () => jobs.Loaded;
  readonly registry: jobs.Registry;
  /** What was read: the input, and then the files that it called for. */
  readonly sources: readonly source.SourceFile[];
}

const inputs = new WeakMap<Design, Behind>();

/** @param guarded Runs what is put off until it is asked for, and gives its errors their public form. */
export function designOf(
  deck: Source | Dump,
  options: ReadOptions,
  guarded: <Result>(job: () => Result) => Result,
  sources: source.SourceFile[] = [],
): Design {
  const file = fileOf(deck, options.charset, false);
  sources.push(file);
  const registry = options.plugins ? new jobs.Registry(options.plugins) : jobs.BUILT_IN;
  const ofImages: source.Diagnostic[] = [];
  const settings = { ...deckSettings(options, sources), ...settingsOf(options, ofImages), registry };
  const input = read(file, bytesOf(deck), options, settings);
  const { observe, set, load, readPorts, handshake } = options;
  if ('network' in input && (observe ?? set ?? load))
    throw new source.UsageError('observe, set and load are for decks and tables');
  if ((readPorts !== undefined || handshake) && !('design' in input && input.design.processes))
    throw new source.UsageError('readPorts and handshake are for a deck with processes, such as one in ISPS');

  const loaded = source.once(() =>
    'design' in input
      ? input
      : jobs.withOptions('network' in input ? jobs.netlistAsDeck(input) : jobs.logicAsDeck(input), settings),
  );
  const name = jobs.nameOf(input);
  const warnings = [...input.diagnostics, ...ofImages].map(publicDiagnostic);
  const design: Design =
    'design' in input
      ? { name, ...portsOf(input), warnings }
      : {
          name,
          get inputs() {
            return guarded(() => portsOf(loaded()).inputs);
          },
          get outputs() {
            return guarded(() => portsOf(loaded()).outputs);
          },
          warnings,
        };
  const [logic, imported] = ['format' in input ? input : undefined, 'network' in input ? input : undefined];
  inputs.set(design, { input, logic, imported, loaded, registry, sources });
  return design;
}

function deckSettings(options: ReadOptions, sources: source.SourceFile[]): jobs.LoadOptions {
  const noted = (given: Source | Dump): source.SourceFile => {
    const file = fileOf(given, options.charset);
    sources.push(file);
    return file;
  };
  const { modules, top, blackBoxes, stackDepth, start, include, unroll, readPorts, handshake } = options;
  return {
    ...{ top, blackBoxes, stackDepth, start, unroll, scheduling: { readPorts, handshake } },
    include: (name, asking) => {
      const found = include?.(name, asking.name);
      return found && noted(found);
    },
    modules: modules && ((name) => [...modules(name)].map(noted)),
  };
}

function read(
  file: source.SourceFile,
  bytes: Uint8Array | undefined,
  options: ReadOptions,
  settings: jobs.LoadOptions & { registry: jobs.Registry },
): jobs.Input {
  const readAs = (from: string): jobs.Input => {
    const takes = settings.registry.language(from)?.takes;
    if (options.stackDepth !== undefined && !takes?.includes('stackDepth'))
      throw new source.UsageError('stackDepth is for a language that has a return stack, such as DDL-P');
    if (options.start !== undefined && !takes?.includes('start'))
      throw new source.UsageError('start is for a language that has procedures to start from, such as ISPS');
    const library = options.library && fileOf(options.library, options.charset);
    return jobs.readInput(file, bytes, { ...settings, ...logicSettings(options), from, library });
  };
  if (options.from !== undefined) return readAs(options.from);
  const { registry } = settings;
  if (bytes && file.text.startsWith('aig ')) return readAs('aiger');
  // Bytes are a dump, unless their name says otherwise or they are plainly a text of some kind.
  if (bytes) {
    const expected = jobs.formatNamedBy(file.name, registry) ?? jobs.formatsShownBy(file, registry)[0] ?? 'dump';
    return jobs.readRecognized(file, expected, registry, readAs);
  }
  // A text that reads as DDL is DDL, whatever its name.
  const suggested = jobs.inputFormatOf(file, registry);
  try {
    if (suggested !== 'ddl' && suggested !== 'saved' && /<\s*[a-z]{2}/i.test(file.text)) return readAs('ddl');
  } catch (error) {
    if (!(error instanceof source.DiagnosticError || error instanceof source.UsageError)) throw error;
  }
  return jobs.readRecognized(file, suggested, registry, readAs);
}

function portsOf(loaded: jobs.Loaded): Pick<Design, 'inputs' | 'outputs'> {
  const { facilities, outputs, circuit } = jobs.withPortsChosen(loaded, undefined).design;
  const ports = (list: readonly Port[]): Port[] =>
    list.map(({ name, width }) => ({ name, width: circuit ? 1 : width }));
  return { inputs: ports(facilities.filter(({ kind }) => kind === 'input')), outputs: ports(outputs) };
}

export function inputOf(design: Design): Behind {
  const input = inputs.get(design);
  if (!input) throw new source.UsageError('this is not a design that readDesign returned');
  return input;
}

export const loadedOf = (design: Design): jobs.Loaded => inputOf(design).loaded();

export const sourceOf = (design: Design): jobs.Loaded | jobs.Imported => inputOf(design).imported ?? loadedOf(design);
