import type { Design } from '@decksmith/ir';
import { type Engine, type Machine, type Plan, Simulator } from '@decksmith/sim';
import { hasWebAssembly, StartFailure } from '@decksmith/wasm';
import { estimate } from './estimate.ts';
import { CompiledMachine } from './machine.ts';
import { Relay } from './relay.ts';

/** Times in the reference's operations: to start the compiler, to compile an operation, and to drive a cycle. */
const COST = { start: 500_000, operation: 150, cycle: 40 };
/** So short a run is not even estimated. */
const FEW_CYCLES = 100;

/** A machine, or why there can be none. */
export function compile(design: Design, plan: Plan): Machine | string {
  if (!hasWebAssembly()) return 'this JavaScript engine has no WebAssembly';
  try {
    return new CompiledMachine(design, plan);
  } catch (error) {
    if (error instanceof StartFailure) return error.message;
    throw error;
  }
}

/**
 * Takes the reference for a run that it ends in less time than compiling would take. A run that may end early starts
 * in the reference, and is compiled once it has taken that long, so it never takes much over twice the best time.
 * @param most The cycles after which the run ends in any case.
 */
export function quickerEngine(most: number, mayEndEarly: boolean): Engine {
  return (design, plan) => {
    if (most <= FEW_CYCLES && !design.routines?.length) return new Simulator(design);
    const { size, cycle } = estimate(design);
    const even = Math.ceil((COST.start + COST.operation * size) / (COST.cycle + cycle));
    const compiled = (): Machine | undefined => {
      const machine = compile(design, plan);
      return typeof machine === 'string' ? undefined : machine;
    };
    if (most <= even) return new Simulator(design);
    return mayEndEarly ? new Relay(new Simulator(design), even, compiled) : (compiled() ?? new Simulator(design));
  };
}
