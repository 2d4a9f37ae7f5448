import { type Design, statementsOnly } from '@decksmith/ir';
import { writeDesignHol } from './design/design.ts';
import { writeCircuitHol } from './switch/circuit.ts';

/** A design or a switch circuit as definitions for HOL88. */
export function writeHol(design: Design): string {
  return design.circuit ? writeCircuitHol(design.circuit.top) : writeDesignHol(statementsOnly(design));
}
