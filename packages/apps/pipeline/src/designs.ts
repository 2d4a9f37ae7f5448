/** The library's designs, and what stands behind each. */
import * as source from '@decksmith/source';
import { bytesOf, choice, fileOf, importedOf, logicOf, settingsOf } from './arguments.ts';
import { publicDiagnostic } from './errors.ts';
import * as jobs from './internal.ts';
import type { Design, Dump, ReadOptions, Source } from './types.ts';

/** A table or a netlist becomes a deck only for the jobs that need one. */
const inputs = new WeakMap<
  Design,
  {
    readonly logic: jobs.Logic | undefined;
    readonly imported: jobs.Imported | undefined;
    readonly loaded: () => jobs.Loaded;
  }
>();

/** @param guarded Runs what is put off until it is asked for, and gives its errors their public form. */
export function designOf(
  deck: Source | Dump,
  options: ReadOptions,
  guarded: <Result>(job: () => Result) => Result,
): Design {
  const { modules, top, blackBoxes, stackDepth, start, include, unroll } = options;
  const ofImages: source.Diagnostic[] = [];
  const settings: jobs.LoadOptions = {
    top,
    blackBoxes,
    stackDepth,
    start,
    include: (name, asking) => {
      const found = include?.(name, asking.name);
      return found && fileOf(found);
    },
    unroll,
    scheduling: { readPorts: options.readPorts, handshake: options.handshake },
    modules: modules && ((name) => [...modules(name)].map(fileOf)),
    ...settingsOf(options, ofImages),
  };
  const from =
    choice<string | undefined>(options.from, jobs.inputFormatsOf(jobs.BUILT_IN)) ?? (bytesOf(deck) ? 'dump' : 'ddl');
  const language = jobs.BUILT_IN.language(from);
  if (stackDepth !== undefined && !language?.takes?.includes('stackDepth'))
    throw new source.UsageError('stackDepth is for a language that has a return stack, such as DDL-P');
  if (start !== undefined && !language?.takes?.includes('start'))
    throw new source.UsageError('start is for a language that has procedures to start from, such as ISPS');
  const imported = jobs.isImportFormat(from) ? importedOf(deck, from, options) : undefined;
  const logic = language || imported ? undefined : logicOf(deck, from as jobs.LogicFormat, options);
  let made = language ? jobs.load(fileOf(deck), { ...settings, language: from }) : undefined;
  if ((options.readPorts !== undefined || options.handshake) && !made?.design.processes)
    throw new source.UsageError('readPorts and handshake are for a deck with processes, such as one in ISPS');
  const loaded = (): jobs.Loaded =>
    (made ??= jobs.withOptions(imported ? jobs.netlistAsDeck(imported) : jobs.logicAsDeck(logic!), settings));
  const ports = (list: readonly { name: string; width: number }[]) =>
    list.map((port) => ({ name: port.name, width: port.width }));
  const portsOf = (read: jobs.Loaded) => {
    const { facilities, outputs, circuit } = jobs.withPortsChosen(read, undefined).design;
    const own = (list: Parameters<typeof ports>[0]) =>
      ports(circuit ? list.map((port) => ({ ...port, width: 1 })) : list);
    return { inputs: own(facilities.filter(({ kind }) => kind === 'input')), outputs: own(outputs) };
  };
  const name = (logic ?? imported?.network.shell ?? loaded().design).name;
  const warnings = [...(logic ?? imported ?? loaded()).diagnostics, ...ofImages].map(publicDiagnostic);
  const design: Design = made
    ? { name, ...portsOf(made), warnings }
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
  inputs.set(design, { logic, imported, loaded });
  return design;
}

export function inputOf(design: Design): NonNullable<ReturnType<typeof inputs.get>> {
  const input = inputs.get(design);
  if (!input) throw new source.UsageError('this is not a design that readDesign returned');
  return input;
}

export const loadedOf = (design: Design): jobs.Loaded => inputOf(design).loaded();

export const sourceOf = (design: Design): jobs.Loaded | jobs.Imported => inputOf(design).imported ?? loadedOf(design);

export { publicDiagnostic };
