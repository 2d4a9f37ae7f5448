import { readStimulus, type TraceLayout } from '@decksmith/format-trace';
import {
  asRefs,
  type BulkEvent,
  type Column,
  type Design,
  Directory,
  type Expr,
  labelOf,
  type Probe,
  type Run,
  type Schedule,
  type Setting,
  symbolsOf,
  TRUE,
} from '@decksmith/ir';
import { readCommands } from '@decksmith/parser-ddl';
import { Console, type Machine, planOf, runScript, runStimulus, ScheduledRun, type Watcher } from '@decksmith/sim';
import { type Diagnostic, type SourceFile, UsageError } from '@decksmith/source';
import { type ConsoleOptions, wiringOf } from './console.ts';
import { type EngineName, engineFor, reference } from './engines.ts';
import { type Loaded, resolved } from './load.ts';
import { boundOf, notStopped } from './run-length.ts';
import { withPortsChosen } from './switch/designs.ts';
import { waveform } from './waveform.ts';

export interface SimulationJobOptions {
  readonly stimulus?: SourceFile | undefined;
  /** A command deck, in place of the deck's own. */
  readonly commands?: SourceFile | undefined;
  readonly cycles?: number | undefined;
  readonly watch?: readonly string[] | undefined;
  readonly final?: boolean | undefined;
  /** Like stimulus, it takes the place of the deck's own cards. */
  readonly console?: ConsoleOptions | undefined;
  /** The default is `auto`. */
  readonly engine?: EngineName | undefined;
}

export interface Running {
  readonly events: Iterable<BulkEvent>;
  readonly simulator: Machine;
  /** After the last event: says so if the run was ended by the bound, and not by the design. */
  readonly unfinished: readonly Diagnostic[];
}

export interface Simulation {
  readonly layout: TraceLayout;
  /**
   * Runs it, as the events are asked for.
   * @param writeVcd Receives a waveform of the watched values, or else of every facility, piece by piece.
   */
  run(writeVcd?: (text: string) => void): Running;
}

/** The runs that the options ask for. A command deck may have several. */
export function simulate(
  loaded: Loaded,
  options: SimulationJobOptions,
): { runs: Simulation[]; diagnostics: readonly Diagnostic[] } {
  const { stimulus, commands, cycles } = options;
  if (stimulus && commands) throw new UsageError('give stimulus or a command deck, not both');
  if (options.console && commands) throw new UsageError('give a console or a command deck, not both');
  if (cycles !== undefined && !(Number.isSafeInteger(cycles) && cycles >= 0))
    throw new UsageError('the number of cycles must be a whole number');
  const directory = new Directory(loaded.design);
  const watched = options.watch?.map((text): Probe => {
    const value = resolved(directory.select(text));
    const label = loaded.design.keepsCase ? text.trim() : text.trim().toUpperCase();
    return { label, value, symbols: symbolsOf(loaded.design, value) };
  });
  const isDriven = stimulus ?? options.console;
  const script = isDriven ? undefined : (commands?.span(0, commands.text.length) ?? loaded.commands);
  if (!script && !isDriven && loaded.schedules?.length)
    return { runs: scheduled(loaded.schedules, loaded, watched, options), diagnostics: [] };
  if (script && loaded.design.circuit)
    throw new UsageError('a switch circuit takes no command deck', 'give --stimulus');
  if (!script) return cycleByCycle(withPortsChosen(loaded, stimulus), watched, options);
  const { runs, diagnostics } = readCommands(script, loaded.design);
  return { runs: runs.map((run) => scripted(run, loaded, watched, options)), diagnostics };
}

/**
 * The first run of a deck's cards as its ports would show it, with a row for every cycle.
 * Undefined if it has no cycle, or sets anything but inputs.
 */
export function cardsOnPorts(loaded: Loaded, cycles: number | undefined): { schedules: [Schedule] } | undefined {
  const [first] = loaded.schedules ?? [];
  if (!first || (cycles ?? first.cycles) === Infinity) return undefined;
  const isInput = ({ target }: Setting): boolean =>
    asRefs(target)?.every(({ facility }) => loaded.design.facilities[facility]!.kind === 'input') ?? false;
  if (![first.initial ?? [], ...first.settings.values()].flat().every(isInput)) return undefined;
  const schedule = { ...first, readings: new Map(), shown: TRUE };
  const [opening] = new ScheduledRun(loaded.design, schedule, {
    engine: reference,
    cycles,
    held: [],
    watched: [],
  }).events();
  return opening?.kind === 'row' ? { schedules: [schedule] } : undefined;
}

/** Reads the command deck of a whole job, for its diagnostics alone. */
export function checkCommands({ commands, design }: Loaded): readonly Diagnostic[] {
  return commands ? readCommands(commands, design).diagnostics : [];
}

const columnsOf = (probes: readonly Probe[]): Column[] =>
  probes.map(({ label, value, symbols }) => ({ label, width: value.width, symbols }));
const outputsOf = (design: Design): Probe[] =>
  design.outputs.map((output) => ({ label: labelOf(output), value: output.value, symbols: output.symbols }));

const listed = (probes: readonly Probe[], { final }: SimulationJobOptions, watcher: Watcher | undefined): number =>
  (final ? 0 : probes.length) + (watcher?.values.length ?? 0);
const mayStop = ({ stop }: Design): boolean => stop !== undefined;

function cycleByCycle(
  loaded: Loaded,
  watched: Probe[] | undefined,
  options: SimulationJobOptions,
): ReturnType<typeof simulate> {
  const { design, inputs } = loaded;
  const wiring = options.console && wiringOf(loaded, options.console.links);
  if (!options.stimulus && options.cycles === undefined && !design.stop) {
    throw new UsageError('nothing says how long to run', 'give --stimulus, --commands or --cycles');
  }
  const given = [...inputs, ...(wiring?.keyboards ?? [])];
  const preset = new Set(given.flatMap(({ target }) => asRefs(target)!.map(({ facility }) => facility)));
  const { stimulus, diagnostics = [] } = options.stimulus ? readStimulus(options.stimulus, design, preset) : {};
  const probes = watched ?? outputsOf(design);
  if (!probes.length) throw new UsageError(`${design.name} has no outputs`, 'name what to show with --watch');

  const run: Simulation['run'] = (writeVcd) => {
    const watcher = writeVcd && waveform(design, watched, writeVcd, true);
    const length = Math.min(options.cycles ?? Infinity, stimulus?.length ?? Infinity);
    const values = listed(probes, options, watcher) + (wiring ? 1 : 0);
    const bound = length === Infinity ? boundOf(design, options.engine, values) : undefined;
    const running = {
      stimulus,
      cycles: bound ?? options.cycles ?? Infinity,
      watched: probes.map(({ value }) => value),
      final: options.final,
      watcher,
      console: wiring && new Console(wiring, options.console.open()),
    };
    const simulator = engineFor(options.engine, length, mayStop(design))(design, planOf(design, running));
    for (const { target, value } of inputs) simulator.set(target, value);
    return bounded(simulator, runStimulus(simulator, running), bound);
  };
  return {
    runs: [{ layout: { columns: columnsOf(probes), rows: options.final ? 'final' : 'cycles', radix: 10 }, run }],
    diagnostics,
  };
}

function bounded(simulator: Machine, events: Iterable<BulkEvent>, bound: number | undefined): Running {
  const { design } = simulator;
  const unfinished: Diagnostic[] = [];
  function* watching(cycles: number): Generator<BulkEvent> {
    for (const event of events) {
      if (event.kind === 'end' && event.reason === 'cycles' && simulator.get(design.stop!) === 0n)
        unfinished.push(notStopped(design, cycles));
      yield event;
    }
  }
  return { simulator, events: bound === undefined ? events : watching(bound), unfinished };
}

/** A run that resumes needs the end of the one before, so that is run again, unseen, unless it was the last to finish. */
function scheduled(
  schedules: readonly Schedule[],
  { design, inputs }: Loaded,
  watched: Probe[] | undefined,
  options: SimulationJobOptions,
): Simulation[] {
  const { final } = options;
  const lengthOf = (index: number): number => options.cycles ?? schedules[index]!.cycles;
  if (!design.stop && schedules.some((_, index) => lengthOf(index) === Infinity))
    throw new UsageError('nothing says how long to run', "end the deck's cards with one that does, or give --cycles");
  const boundFor = (index: number, values: number): number | undefined =>
    lengthOf(index) === Infinity ? boundOf(design, options.engine, values) : undefined;
  const settingsOf = (index: number, bound: number | undefined) => ({
    engine: engineFor(
      options.engine,
      lengthOf(index),
      mayStop(design) || !!(schedules[index]!.idle ?? schedules[index]!.repeats),
    ),
    cycles: bound ?? lengthOf(index),
    held: inputs,
  });
  let latest: { index: number; run: ScheduledRun } | undefined;
  const runBefore = (index: number): ScheduledRun | undefined => {
    if (!schedules[index]!.resumes) return undefined;
    const known = latest?.run.hasEnded && latest.index < index ? latest : undefined;
    let run = known?.run;
    for (let at = known ? known.index + 1 : 0; at < index; at++) {
      const settings = settingsOf(at, boundFor(at, 0));
      run = new ScheduledRun(design, schedules[at]!, { ...settings, before: run, watched: [], final: true });
      Array.from(run.events());
    }
    return run;
  };

  return schedules.map((schedule, index) => {
    const own = watched ? undefined : schedule.probes;
    const chosen = watched?.map((probe) => ({ ...probe, value: readingOf(probe.value, design, schedule) }));
    const probes = chosen ?? (own?.length ? own : outputsOf(design));
    return {
      layout: { columns: columnsOf(probes), rows: final ? 'final' : 'cycles', radix: schedule.radix },
      run: (writeVcd) => {
        const watcher = writeVcd && waveform(design, chosen, writeVcd, true);
        const bound = boundFor(index, listed(probes, options, watcher));
        const run = new ScheduledRun(design, schedule, {
          ...settingsOf(index, bound),
          before: runBefore(index),
          watched: probes.map(({ value }) => value),
          final,
          watcher,
          intervals: own && schedule.intervals,
        });
        latest = { index, run };
        return bounded(run.machine, run.events(), bound);
      },
    };
  });
}

function readingOf(value: Expr, { facilities }: Design, { readings }: Schedule): Expr {
  const isWhole = value.op === 'ref' && value.width === facilities[value.facility]!.width;
  return (isWhole ? readings?.get(value.facility) : undefined) ?? value;
}

function scripted(
  script: Run,
  { inputs }: Loaded,
  watched: Probe[] | undefined,
  { cycles, final, engine }: SimulationJobOptions,
): Simulation {
  if (cycles === undefined && !script.stops.length && script.feeds.every(({ cyclic }) => cyclic)) {
    throw new UsageError('nothing in the command deck ends the run', 'add a <ST> or a <RE>, or give --cycles');
  }
  const shown = watched ?? (script.outputs.length || script.dumps.length ? undefined : outputsOf(script.design));
  const probes = shown ?? script.outputs.flatMap((output) => output.probes);
  return {
    layout: { columns: columnsOf(probes), rows: final ? 'final' : 'instants', radix: script.radix },
    run: (writeVcd) => {
      const { simulator, events } = runScript(
        { ...script, initial: [...script.initial, ...inputs] },
        {
          engine: engineFor(engine, cycles ?? Infinity, true),
          cycles,
          final,
          watched: shown?.map(({ value }) => value),
          watcher: writeVcd && waveform(script.design, watched, writeVcd, false),
        },
      );
      return { simulator, events, unfinished: [] };
    },
  };
}
