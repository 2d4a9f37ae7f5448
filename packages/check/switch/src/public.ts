import type { Design } from '@decksmith/ir';
import { type Recording, type RunOptions, runWhole } from '@decksmith/sim';
import { UsageError } from '@decksmith/source';
import { choosePorts } from './open-ports.ts';
import { SwitchSimulator } from './simulation/simulator.ts';

export type { Recording, RunOptions };

/** Lets a switch circuit settle once for each cycle. A value is an index into its column's `symbols`. */
export function simulate(design: Design, options: RunOptions): Recording {
  const { circuit } = design;
  if (!circuit) throw new UsageError(`${design.name} is no switch circuit; @decksmith/sim simulates it`);
  const names = new Set(options.inputs?.flatMap((row) => Object.keys(row)));
  const chosen = choosePorts(design, (all) => options.stimulus?.targets ?? [...names].map((name) => all.select(name)));
  return runWhole(() => new SwitchSimulator(chosen, circuit), chosen, options);
}
