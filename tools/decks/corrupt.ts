import { FREE, type Netlist, type PlaProgram } from '@decksmith/logic';
import type { Random } from '@decksmith/source';

/** The netlist with one cell replaced by another that has as many inputs, or with two of its inputs exchanged. */
export function corruptCell(netlist: Netlist, index: number, random: Random): Netlist {
  const { cell, inputs, output } = netlist.instances[index]!;
  const others = netlist.library.cells.filter((other) => other !== cell && other.inputs.length === inputs.length);
  const rewire = !others.length || (inputs.length > 3 && random.chance(0.5));
  const changed = rewire ? { cell, inputs: [...inputs.slice(1), inputs[0]!] } : { cell: random.pick(others), inputs };
  return { ...netlist, instances: netlist.instances.with(index, { ...changed, output }) };
}

/** The program with one literal of one term complemented or left out. */
export function corruptTerm(program: PlaProgram, array: number, term: number, random: Random): PlaProgram {
  const original = program.arrays[array]!;
  const cover = original.cover.pick(original.cover.indices());
  const bound = original.inputs.map((_, input) => input).filter((input) => cover.isBound(term, input));
  if (bound.length) {
    const input = random.pick(bound);
    cover.setInput(term, input, random.chance(0.5) ? FREE : cover.input(term, input) ^ FREE);
  } else cover.cube(term).fill(0, cover.inputWords);
  return { ...program, arrays: program.arrays.with(array, { ...original, cover }) };
}

const WRONG_GATES: Readonly<Record<string, string>> = { '*': '+', '@': '*', '∧': '∨', '⊕': '∧' };

/** A listing with each AND of two values made an OR, and each exclusive OR an AND. */
export function corruptListing(listing: string): string {
  return listing.replace(/(?<!\/)[*@∧⊕](?!\/)/g, (sign) => WRONG_GATES[sign]!);
}
