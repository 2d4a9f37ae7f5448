/** Where a microprogram starts, and how deep its calls go. */
import { didYouMean, UsageError } from '@decksmith/source';
import type { Machine } from '../machine/machine.ts';

export const MOST_DEPTH = 64;

/** Where a microinstruction can lead within its subroutine. A call leads to the next, once it has returned. */
export function successorsOf({ instructions }: Machine, address: number): number[] {
  const { name, target } = instructions[address]!.sequencing;
  const goesOn = name !== 'JMP' && name !== 'JVCTR' && name !== 'RTN';
  return [...(goesOn ? [address + 1] : []), ...(target !== undefined && name !== 'JSR' ? [target] : [])];
}

/**
 * FMSIM is told at its prompt. A first microinstruction that nothing leads to can only be meant as the start; one that is
 * jumped to may be any part of the machine, and then the start of its instruction cycle is the better choice.
 */
export function entryOf({ dictionary, instructions, vectors, entry }: Machine, start: string | undefined): number {
  const addressOf = (name: string): number | undefined => {
    const label = dictionary.peek(name);
    return label?.kind === 'label' ? label.place?.address : undefined;
  };
  if (start === undefined) {
    const isTarget = vectors.includes(0) || instructions.some(({ sequencing }) => sequencing.target === 0);
    return entry ?? addressOf('START') ?? (isTarget ? addressOf('FETCH') : undefined) ?? 0;
  }
  const address = addressOf(start.toUpperCase());
  if (address !== undefined) return address;
  const labels = dictionary.all('label').flatMap(({ name, place }) => (place ? [name] : []));
  throw new UsageError(`no microinstruction has the label ${start}`, didYouMean(start.toUpperCase(), labels));
}

/** The most calls that can be open, from whichever start. Undefined if that is more than `MOST_DEPTH`, as with recursion. */
export function callDepth(machine: Machine): number | undefined {
  const { instructions, vectors } = machine;
  let reached = new Set(instructions.keys());
  for (let depth = 0; depth <= MOST_DEPTH; depth++) {
    const calls = [...reached].map((address) => instructions[address]?.sequencing).filter((one) => one?.name === 'JSR');
    if (!calls.length) return depth;
    reached = new Set(calls.map((call) => call!.target!));
    let hasVectored = false;
    for (const address of reached) {
      if (address === instructions.length) continue;
      for (const next of successorsOf(machine, address)) reached.add(next);
      if (hasVectored || instructions[address]!.sequencing.name !== 'JVCTR') continue;
      hasVectored = true;
      for (const next of vectors.length ? vectors : instructions.keys()) reached.add(next);
    }
  }
  return undefined;
}
