import { readKiss } from '@decksmith/format-pla';
import { cellsOf } from '@decksmith/logic';
import * as jobs from '@decksmith/pipeline/internal';
import { DiagnosticError, once, SourceFile } from '@decksmith/source';
import { withPlaces } from './columns.ts';
import { listDesign, listRelation, listTable } from './equations.ts';
import type { Findings, Made, Settings, Subject, ViewName } from './findings.ts';
import { absent, JobRecord } from './record.ts';
import { vetWaves, wavesOf } from './waves.ts';

/** Beyond this many cells, fitting takes long and gives more arrays than anyone would wire. */
const MOST_CELLS_FOR_ARRAYS = 1500;

/** Runs every job that has a view. Only a wrong option or a file that cannot be read makes it throw. */
export function gather(subject: Subject, settings: Settings): Findings {
  const record = new JobRecord();
  const read = record.require('The input has errors', () => {
    const input = subject.read();
    record.add(input.diagnostics);
    return { result: input };
  });
  const input = 'result' in read ? read.result : undefined;
  const none = absent('The input has errors');
  const views = input
    ? viewsOf(input, subject, settings, record)
    : { equations: none, states: none, synthesis: none, arrays: none, waves: none };
  const { diagnostics, outcome, crash } = record;
  const files = [...new Set(subject.files())].map((file, at) =>
    at === 0 && isBinary(file, input) ? new SourceFile(file.name, '') : file,
  );
  const name = input ? jobs.nameOf(input) : files[0]!.name.replace(/^.*[\\/]/, '');
  return { name, files, diagnostics, outcome, crash, input, ...views };
}

const isBinary = ({ text }: SourceFile, input: jobs.Input | undefined): boolean =>
  text.startsWith('aig ') ||
  (!!input && 'format' in input && (input.format === 'dump' || (text.includes('\0') && !/[\r\n]\s*[.L]\w/.test(text))));

function viewsOf(input: jobs.Input, subject: Subject, settings: Settings, record: JobRecord) {
  const deck = once(() => subject.asDeck(input));
  // The values of inputs are for the waveforms. Only the check of processes takes them too.
  const hardware = once(() => (deck().design.processes || !deck().inputs.length ? deck() : { ...deck(), inputs: [] }));
  const view = <Result>(name: ViewName, make: () => Made<Result>): Made<Result> =>
    settings.views?.includes(name) === false ? absent('This view was not asked for') : make();
  /** Whether the input is hardware at all is asked first, so that what the job itself refuses is an option. */
  const build = <Result>(reason: string, job: () => Made<Result>): Made<Result> => {
    const able = record.attempt(reason, () => ({
      result: 'design' in input ? jobs.hardwareOf(hardware()) : 'network' in input ? input.network : input.contents(),
    }));
    return 'result' in able ? record.build(reason, job) : able;
  };

  const library = record.require('The cell library has errors', () => ({
    result: jobs.cellLibraryOf(settings.synthesis.library),
  }));
  const pins = record.require('The pin file has errors', () => ({ result: jobs.partitionOptions(settings.arrays) }));
  vetWaves(settings.waves);
  if ('design' in input) {
    record.require('The command deck has errors', () => ({ result: record.add(jobs.checkCommands(input)) }));
    record.attempt('Its consistency cannot be checked', () => ({
      result: record.add(jobs.checkIfBuilt(input, jobs.checkOneCycle)),
    }));
  }

  const equations = view('equations', () =>
    record.attempt('It cannot be translated', () => {
      if ('format' in input) return { result: listTable(input) };
      const isSwitches = deck().design.circuit && !deck().twoValued;
      return isSwitches ? listRelation(deck()) : { result: listDesign(hardware()) };
    }),
  );
  const states = view('states', () => record.attempt('There is no state diagram', () => statesOf(input, subject)));
  const waves = view('waves', () => {
    const made = record.attempt('It cannot be simulated', () => ({ result: deck() }));
    if (!('result' in made)) return made;
    const run = () =>
      record.require('The simulation failed', () => wavesOf(made.result, hardware(), settings.waves, record));
    const { watch, commands } = settings.waves;
    return (watch ?? commands) ? run() : record.attempt('It cannot be simulated', run);
  });
  const synthesis = view('schematic', (): Findings['synthesis'] => {
    if (!('result' in library)) return library;
    return build('It cannot be built from cells', () => {
      // A state table got its codes as it was read.
      const options = 'format' in input ? { ...settings.synthesis, encoding: undefined } : settings.synthesis;
      const result = jobs.synthesize('network' in input ? input : hardware(), options);
      record.add(result.diagnostics);
      return { result: { ...result, design: 'design' in input ? jobs.plainDesignOf(hardware()) : undefined } };
    });
  });
  const arrays = view('arrays', (): Findings['arrays'] => {
    if (!('result' in pins)) return pins;
    const cells = 'result' in synthesis ? cellsOf(synthesis.result.flat).length : 0;
    const isAskedFor = settings.views ?? settings.arrays.device ?? settings.arrays.limits;
    if (cells > MOST_CELLS_FOR_ARRAYS && !isAskedFor && settings.arrays.scope !== 'control')
      return absent(`A design of ${cells} cells is fitted to arrays only on request: name a device or limits`);
    settings.synthesis.progress?.('fitting arrays');
    return build('It cannot be fitted to arrays', () => {
      const result =
        'format' in input
          ? jobs.plaFromLogic(input, { ...settings.arrays, pairOrder: settings.arrays.pairOrder ?? input.pairOrder })
          : jobs.plaFromDeck(hardware(), settings.arrays);
      record.add(result.diagnostics);
      if (!('format' in input)) return { result };
      return { result: { ...result, program: withPlaces(result.program, input.contents().table) } };
    });
  });
  return { equations, states, synthesis, arrays, waves };
}

function statesOf(input: jobs.Input, subject: Subject): Findings['states'] {
  if ('format' in input && input.format === 'kiss2') return { result: readKiss(subject.files()[0]!).machine };
  if (!('design' in input)) return absent('Only a deck or a state table has named states');
  const { processes, routines } = input.design;
  try {
    return { result: { design: processes || routines?.length ? jobs.plainDesignOf(input) : input.design } };
  } catch (error) {
    // A routine that cannot be unrolled only leaves the names of its variables in the conditions.
    if (processes || !(error instanceof DiagnosticError)) throw error;
    return { result: { design: input.design } };
  }
}
