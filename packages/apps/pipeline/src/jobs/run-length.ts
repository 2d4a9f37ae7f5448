/** The bound on a run that only the design's own stop would end. */
import { estimate } from '@decksmith/compiled';
import type { Design } from '@decksmith/ir';
import type { Diagnostic } from '@decksmith/source';
import { mayCompile } from './engines.ts';
import type { SimulationJobOptions } from './simulate.ts';

/** The operations that each engine does in some seconds. */
const OPERATIONS = { compiled: 2e10, reference: 1.5e8 };
const MOST_CYCLES = 200_000_000;
const MOST_ROWS = 1_000_000;
const LEAST_CYCLES = 1000;

export function boundOf(design: Design, { engine, final }: SimulationJobOptions, hasWaveform: boolean): number {
  const shows = design.routines?.some(({ procedures }) =>
    procedures.some(({ steps }) => steps.some(({ kind }) => kind === 'show')),
  );
  const affordable = OPERATIONS[mayCompile(engine) ? 'compiled' : 'reference'] / (estimate(design).cycle + 20);
  const cycles = Math.max(
    LEAST_CYCLES,
    Math.min(affordable, final && !hasWaveform && !shows ? MOST_CYCLES : MOST_ROWS),
  );
  const unit = 10 ** (`${Math.floor(cycles)}`.length - 1);
  return unit * Math.floor(cycles / unit);
}

export function notStopped({ name, blocks }: Design, cycles: number): Diagnostic {
  const message = `${name} had not stopped after ${cycles} cycles`;
  const hint = 'if it needs longer, or never stops, say how long to run with --cycles';
  return { severity: 'error', code: 'endless-run', span: blocks[0]!.span, message, hint };
}
