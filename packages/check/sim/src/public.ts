import type { Design } from '@decksmith/ir';
import { UsageError } from '@decksmith/source';
import { Simulator } from './simulator.ts';
import { type Recording, type RunOptions, runWhole } from './whole-run.ts';

export type { Recording, RunOptions };

/** Interprets a design, with its routines and processes. The deck's own cards play no part. */
export function simulate(design: Design, options: RunOptions): Recording {
  if (design.circuit) throw new UsageError(`${design.name} is a switch circuit, which @decksmith/switch simulates`);
  return runWhole(() => new Simulator(design), design, options);
}
