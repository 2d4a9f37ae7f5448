/** A switch circuit as the jobs for designs take it. */
import { findHeader } from '@decksmith/format-trace';
import { asRefs, ref } from '@decksmith/ir';
import { type SourceFile, UsageError } from '@decksmith/source';
import { choosePorts } from '@decksmith/switch';
import type { Loaded } from '../load.ts';

/** The design of a circuit that has only gates and no X. Any other input stays as it is. */
export function asGates(loaded: Loaded): Loaded {
  const { twoValued, ...rest } = loaded;
  if (!twoValued || !loaded.design.circuit) return loaded;
  const inputs = loaded.inputs.map(({ name, target, value }) => {
    if (value > 1n) throw new UsageError(`${name} must be 0 or 1 in a proof`);
    return { name, target: ref(asRefs(target)![0]!.facility, 1), value };
  });
  return { ...rest, design: twoValued, inputs, settled: [] };
}

/** An open port is an input if it has a column or a value, or goes only to gates. The others are outputs. */
export function withPortsChosen(loaded: Loaded, stimulus: SourceFile | undefined): Loaded {
  const design = choosePorts(loaded.design, (directory) => [
    ...((stimulus && findHeader(stimulus, directory)?.header) ?? []).map(({ text }) => directory.select(text)),
    ...loaded.inputs.map(({ target }) => target),
  ]);
  return design === loaded.design ? loaded : { ...loaded, design };
}
