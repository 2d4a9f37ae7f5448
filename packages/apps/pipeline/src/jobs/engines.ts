import { type Engine, Simulator } from '@decksmith/sim';

export const SIMULATION_ENGINES = ['auto', 'reference', 'compiled'] as const;
export type EngineName = (typeof SIMULATION_ENGINES)[number];

export const mayCompile = (_name: EngineName | undefined): boolean => false;

export function engineFor(_name: EngineName | undefined, _cycles = Infinity): Engine {
  return (design) => new Simulator(design);
}
