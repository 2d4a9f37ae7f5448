import type { Expr, Stimulus, TraceEvent } from '@decksmith/ir';
import type { Simulator } from './simulator.ts';

/** Looks at the simulator at an instant, for a waveform. */
export type Watcher = (time: number, simulator: Simulator) => void;

export interface StimulusOptions {
  readonly stimulus?: Stimulus | undefined;
  /** The run ends here if the stimulus has not ended before. */
  readonly cycles: number;
  readonly watched: readonly Expr[];
  /** Give one row only, with the state after the last cycle. */
  readonly final?: boolean | undefined;
  readonly watcher?: Watcher | undefined;
}

/** Row k is cycle k: registers before its edge, and terminals as row k of the stimulus makes them. */
export function* runStimulus(simulator: Simulator, options: StimulusOptions): Generator<TraceEvent> {
  const { stimulus, watched, final, watcher } = options;
  const cycles = Math.min(options.cycles, stimulus?.rows.length ?? Infinity);
  const row = (time: number): TraceEvent => ({
    kind: 'row',
    time,
    values: watched.map((value) => simulator.get(value)),
  });
  for (let cycle = 0; cycle < cycles; cycle++) {
    stimulus?.targets.forEach((target, column) => simulator.set(target, stimulus.rows[cycle]![column]!));
    watcher?.(cycle, simulator);
    if (!final) yield row(cycle);
    simulator.step();
  }
  watcher?.(cycles, simulator);
  if (final) yield row(cycles);
  yield { kind: 'end', time: cycles, reason: cycles < options.cycles ? 'input' : 'cycles' };
}
