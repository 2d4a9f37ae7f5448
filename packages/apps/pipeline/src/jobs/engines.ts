import { canCompile, compile, quickerEngine } from '@decksmith/compiled';
import { type Engine, Simulator } from '@decksmith/sim';
import { UsageError } from '@decksmith/source';

export const SIMULATION_ENGINES = ['auto', 'reference', 'compiled'] as const;
export type EngineName = (typeof SIMULATION_ENGINES)[number];

export const mayCompile = (name: EngineName | undefined): boolean => name !== 'reference' && canCompile();

export const reference: Engine = (design) => new Simulator(design);

const compiled: Engine = (design, plan) => {
  const machine = compile(design, plan);
  if (typeof machine !== 'string') return machine;
  throw new UsageError(
    `${design.name} cannot be compiled: ${machine}`,
    'leave out --engine, and the reference simulator runs it',
  );
};

/** @param most The cycles after which the run ends in any case. */
export function engineFor(name: EngineName | undefined, most: number, mayEndEarly: boolean): Engine {
  return name === 'reference' ? reference : name === 'compiled' ? compiled : quickerEngine(most, mayEndEarly);
}
