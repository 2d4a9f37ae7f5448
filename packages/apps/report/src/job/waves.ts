import type { WaveRow } from '@decksmith/format-drawing';
import { singleEvents } from '@decksmith/format-trace';
import { type Design, Directory, labelOf, namedAs } from '@decksmith/ir';
import * as jobs from '@decksmith/pipeline/internal';
import { Undecided } from '@decksmith/sim';
import { DiagnosticError, plural, UsageError } from '@decksmith/source';
import type { Made, Wave, WaveSettings } from './findings.ts';
import { absent, asWarning, type JobRecord } from './record.ts';
import { seededStimulus } from './stimulus.ts';

const SEEDED_CYCLES = 48;
/** `rows` is the default, and `--cycles` may raise it to `rowsOnRequest`. A deck's own run may list few of its `cycles`. */
const MOST = { runs: 8, columns: 64, rows: 256, rowsOnRequest: 2048, cycles: 100_000, stateCode: 1024n };

export function vetWaves({ cycles, stimulus, commands }: WaveSettings): void {
  if (cycles !== undefined && !(Number.isSafeInteger(cycles) && cycles > 0))
    throw new UsageError('waveforms need a whole number of cycles, and at least one');
  if (stimulus && commands) throw new UsageError('give stimulus or a command deck, not both');
}

export function wavesOf(
  loaded: jobs.Loaded,
  hardware: jobs.Loaded,
  settings: WaveSettings,
  record: JobRecord,
): Made<Wave[]> {
  const { commands, seed = 1 } = settings;
  const mostRows = Math.min(settings.cycles ?? MOST.rows, MOST.rowsOnRequest);
  const isScripted = !settings.stimulus && !!(commands ?? loaded.commands ?? loaded.schedules?.length);
  const isSeeded = !settings.stimulus && !isScripted;
  const seededCycles = settings.cycles === undefined ? SEEDED_CYCLES : mostRows + 1;
  const stimulus = isSeeded ? seededStimulus(loaded, hardware, seededCycles, seed) : settings.stimulus;
  const { design } = jobs.withPortsChosen(loaded, stimulus);
  const watch = settings.watch ?? (isScripted ? undefined : signalsOf(design));
  if (watch?.length === 0) return absent(`${design.name} has no ports to show; name some signals to watch`);

  const hasShortCards = !commands && loaded.schedules?.every(({ cycles }) => cycles <= MOST.cycles);
  const cycles = settings.cycles ?? (isSeeded ? seededCycles : isScripted && hasShortCards ? undefined : MOST.cycles);
  const { runs, diagnostics } = jobs.simulate(loaded, { stimulus, commands, cycles, watch });
  record.add(diagnostics);

  const driver = isScripted
    ? `Driven by the ${(commands ?? loaded.commands) ? 'command deck' : "deck's own cards"}.`
    : `Driven by ${!stimulus ? 'the clock alone' : isSeeded ? `stimulus made up from the seed ${seed}` : 'the given stimulus'}.`;
  const directory = new Directory(design);
  const waves = runs.slice(0, MOST.runs).map((simulation, index): Wave => {
    const { columns, radix } = simulation.layout;
    const { events, simulator } = simulation.run();
    const rows: WaveRow[] = [];
    const thrown: DiagnosticError[] = [];
    const remarks = [driver];
    for (const event of untilError(singleEvents(events), thrown)) {
      if (event.kind === 'row' && rows.length === mostRows) {
        remarks.push(`The run goes on: only its first ${plural(mostRows, 'row')} were simulated.`);
        break;
      }
      if (event.kind === 'row') rows.push({ time: event.time, values: event.values.slice(0, MOST.columns) });
      if (event.kind === 'end' && event.reason === 'stop') remarks.push('The run ends where the deck stops it.');
      if (event.kind === 'end' && event.reason === 'cycles' && cycles === MOST.cycles)
        remarks.push(`The run was ended after ${cycles} cycles.`);
    }
    const reported = [...simulator.diagnostics, ...thrown.flatMap((error) => error.diagnostics)];
    // Inputs that were made up may break rules that the real ones keep.
    if (isSeeded && stimulus) record.add(reported.map(asWarning));
    else record.add(reported, thrown[0] instanceof Undecided ? 'undecided' : 'faulty');
    const error = reported.find(({ severity }) => severity === 'error');
    if (error) remarks.push(`The run ended early: ${error.message}.`);
    if (columns.length > MOST.columns)
      remarks.push(`Left out: ${plural(columns.length - MOST.columns, 'signal')}. Choose others with --watch.`);
    if (index === MOST.runs - 1 && runs.length > MOST.runs)
      remarks.push(`Left out: ${plural(runs.length - MOST.runs, 'later run')}.`);
    return {
      title: runs.length > 1 ? `Run ${index + 1}` : 'Waveforms',
      columns: columns.slice(0, MOST.columns).map((column) => described(column, design, directory)),
      rows,
      radix,
      remarks,
    };
  });
  return { result: waves };
}

/** A run that ends in an error is worth seeing. */
function* untilError<Event>(events: Iterable<Event>, thrown: DiagnosticError[]): Generator<Event> {
  try {
    yield* events;
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    thrown.push(error);
  }
}

/** The inputs, the automata and the outputs. */
function signalsOf({ facilities, outputs }: Design): string[] {
  const inputs = facilities.filter(({ kind }) => kind === 'input');
  const automata = facilities.flatMap((facility) => (facility.kind === 'state' ? facilities[facility.register]! : []));
  return [...new Set([...inputs, ...automata, ...outputs].map(labelOf))];
}

/** With the place where it is declared, and an automaton with the names of its states. */
function described(column: Wave['columns'][number], design: Design, directory: Directory): Wave['columns'][number] {
  const value = directory.select(column.label);
  if ('problem' in value) return column;
  const register = value.op === 'ref' ? design.facilities[value.facility]! : undefined;
  const named = namedAs(design, value);
  const states = new Map(
    design.facilities.flatMap((state) =>
      state.kind === 'state' && design.facilities[state.register] === named ? [[state.code, state.localName]] : [],
    ),
  );
  const isNamed = states.size > 0 && 1n << BigInt(column.width) <= MOST.stateCode;
  const symbols = isNamed
    ? Array.from({ length: 2 ** column.width }, (_, code) => states.get(BigInt(code)) ?? `${code}`)
    : column.symbols;
  return { ...column, symbols, span: (named ?? register)?.span };
}
