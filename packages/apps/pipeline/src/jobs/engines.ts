import { canCompile, compile, quickerEngine } from '@decksmith/compiled';
import type { Design } from '@decksmith/ir';
import { type Engine, Simulator } from '@decksmith/sim';
import { UsageError } from '@decksmith/source';
import { SwitchSimulator } from '@decksmith/switch';

export const SIMULATION_ENGINES = ['auto', 'reference', 'compiled'] as const;
export type EngineName = (typeof SIMULATION_ENGINES)[number];

export const mayCompile = (name: EngineName | undefined): boolean => name !== 'reference' && canCompile();

export const reference = (design: Design): Simulator =>
  design.circuit ? new SwitchSimulator(design, design.circuit) : new Simulator(design);

const compiled: Engine = (design, plan) => {
  const machine = design.circuit ? 'it is a switch circuit' : compile(design, plan);
  if (typeof machine !== 'string') return machine;
  throw new UsageError(
    `${design.name} cannot be compiled: ${machine}`,
    'leave out --engine, and the reference simulator runs it',
  );
};

/** @param most The cycles after which the run ends in any case. */
export function engineFor(name: EngineName | undefined, most: number, mayEndEarly: boolean): Engine {
  if (name === 'reference' || name === 'compiled') return { reference, compiled }[name];
  const quicker = quickerEngine(most, mayEndEarly);
  return (design, plan) => (design.circuit ? reference(design) : quicker(design, plan));
}
