/** Where the inputs come from. Each source is made into one endless series of pauses, so that a user can go on past its end. */
import {
  type BulkEvent,
  type Design,
  type Run,
  type Schedule,
  type Setting,
  type StimulusStream,
  TRUE,
} from '@decksmith/ir';
import { type Console, runScript, ScheduledRun, Simulator } from '@decksmith/sim';

/** A cycle whose inputs are given, and whose edge is yet to come. */
export interface Pause {
  readonly simulator: Simulator;
  readonly cycle: number;
  /** Something has ended here, which ends a `run` too. */
  readonly note?: string | undefined;
  /** The state that a run of the cards leaves. The next run follows with no edge. */
  readonly isBetweenRuns?: boolean;
}

type Pauses = Generator<Pause, never>;
export type Driver = () => Pauses;

/** Only the reference simulator can stop within a cycle, and tells of each action. */
const engine = (design: Design): Simulator => new Simulator(design);

function edge(simulator: Simulator, console: Console | undefined): void {
  if (console) console.step(simulator);
  else simulator.step();
}

function* freely(simulator: Simulator, cycle: number, ended?: string, console?: Console): Pauses {
  console?.offer(simulator);
  yield { simulator, cycle, note: ended && `${ended}; from here the inputs keep their values` };
  for (let next = cycle + 1; ; next++) {
    edge(simulator, console);
    console?.offer(simulator);
    yield { simulator, cycle: next };
  }
}

export function stimulusDriver(
  design: Design,
  held: readonly Setting[],
  stimulus?: StimulusStream,
  make = engine,
  openConsole?: () => Console,
): Driver {
  return function* () {
    const console = openConsole?.();
    const simulator = make(design);
    for (const { target, value } of held) simulator.set(target, value);
    for (const block of stimulus?.blocks() ?? []) {
      for (let row = 0; row < block.count; row++) {
        stimulus!.targets.forEach((target, column) => simulator.set(target, block.value(row, column)));
        console?.offer(simulator);
        yield { simulator, cycle: simulator.cycle };
        edge(simulator, console);
      }
    }
    return yield* freely(simulator, simulator.cycle, stimulus && 'the stimulus has ended', console);
  };
}

/** The runs of a deck's cards that go cycle by cycle. There is at least one. */
export function cardsDriver(design: Design, held: readonly Setting[], schedules: readonly Schedule[]): Driver {
  return oneAfterAnother(schedules.length, () => {
    let before: ScheduledRun | undefined;
    return (index) => {
      const run = (before = new ScheduledRun(
        design,
        { ...schedules[index]!, shown: TRUE },
        { engine, held, before, watched: [] },
      ));
      return { simulator: run.machine as Simulator, events: run.events(), cycleAt: (time) => time };
    };
  });
}

/** The runs of a command deck. There is at least one. */
export function scriptDriver(held: readonly Setting[], runs: readonly Run[]): Driver {
  return oneAfterAnother(runs.length, () => (index) => {
    const run = { ...runs[index]!, initial: [...runs[index]!.initial, ...held], dumps: [] };
    const { simulator, events } = runScript(run, { engine, cycles: Infinity, watched: [], atEdges: true });
    return { simulator: simulator as Simulator, events, cycleAt: () => simulator.cycle };
  });
}

/** It has a row before each edge. */
interface Started {
  readonly simulator: Simulator;
  readonly events: Iterable<BulkEvent>;
  readonly cycleAt: (time: number) => number;
}

function oneAfterAnother(count: number, starter: () => (index: number) => Started): Driver {
  return function* () {
    const start = starter();
    for (let index = 0; ; index++) {
      const { simulator, events, cycleAt } = start(index);
      let cycle = 0;
      for (const { kind, time } of events) {
        cycle = cycleAt(time);
        if (kind === 'row') yield { simulator, cycle: cycle++ };
      }
      if (index === count - 1) return yield* freely(simulator, cycle, "the deck's cards have ended");
      yield {
        simulator,
        cycle,
        note: `run ${index + 1} of ${count} in the deck's cards has ended`,
        isBetweenRuns: true,
      };
    }
  };
}
