import type { Design } from '@decksmith/ir';
import { type Engine, type Recording, type RunOptions, runWhole } from '@decksmith/sim';
import { UsageError } from '@decksmith/source';
import { compile } from './engine.ts';

export type { Recording, RunOptions };

const engine: Engine = (design, plan) => {
  const machine = design.circuit ? 'it is a switch circuit' : compile(design, plan);
  if (typeof machine === 'string') throw new UsageError(`${design.name} cannot be compiled: ${machine}`);
  return machine;
};

/** Compiles a design to WebAssembly and runs it. The deck's own cards play no part. */
export function simulate(design: Design, options: RunOptions): Recording {
  return runWhole(engine, design, options);
}
