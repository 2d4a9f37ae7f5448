/** The bound on a run that only the design's own stop would end. */
import { estimate } from '@decksmith/compiled';
import type { Design } from '@decksmith/ir';
import type { Diagnostic } from '@decksmith/source';
import { type EngineName, mayCompile } from './engines.ts';

/** The operations that each engine does in some seconds. */
const OPERATIONS = { compiled: 2e10, reference: 1e8 };
const MOST = { cycles: 200_000_000, rows: 1_000_000, values: 30_000_000 };
const LEAST_CYCLES = 1000;

/**
 * A round number of cycles.
 * @param listed How many values each cycle adds to the trace and the waveform.
 */
export function boundOf(design: Design, engine: EngineName | undefined, listed: number): number {
  const steps = (design.routines ?? []).flatMap(({ procedures }) => procedures.flatMap((one) => one.steps));
  const values = steps.reduce((sum, step) => sum + (step.kind === 'show' ? step.items.length : 0), listed);
  const affordable = OPERATIONS[mayCompile(engine) ? 'compiled' : 'reference'] / (estimate(design).cycle + 20);
  const most = Math.min(affordable, values ? Math.min(MOST.rows, MOST.values / values) : MOST.cycles);
  const cycles = Math.max(LEAST_CYCLES, Math.floor(most));
  const unit = 10 ** (`${cycles}`.length - 1);
  return cycles - (cycles % unit);
}

export function notStopped({ name, blocks }: Design, cycles: number): Diagnostic {
  const message = `${name} had not stopped after ${cycles} cycles`;
  const hint =
    'say how long to run with --cycles; without it, a run goes furthest with --final and the compiled engine';
  return { severity: 'error', code: 'endless-run', span: blocks[0]!.span, message, hint };
}
