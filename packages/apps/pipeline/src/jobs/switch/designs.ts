/** A switch circuit as the jobs for designs take it. */
import {
  asRefs,
  type Design,
  Directory,
  type Facility,
  inputPortsOf,
  ref,
  UNKNOWN_LEVEL,
  wholeOf,
} from '@decksmith/ir';
import { CsvReader, type SourceFile, UsageError } from '@decksmith/source';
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
  const { design } = loaded;
  const { circuit } = design;
  if (!circuit?.top.ports.includes('open')) return loaded;
  const directory = new Directory(design);
  const columns = ((stimulus && new CsvReader(stimulus).next()) ?? []).map(({ text }) => directory.select(text));
  const given = [...columns, ...loaded.inputs.map(({ target }) => target)];
  const inputs = new Set([
    ...inputPortsOf(circuit),
    ...given.flatMap((target) => ('problem' in target || target.op !== 'ref' ? [] : target.facility)),
  ]);
  const facilities = design.facilities.map((facility, node): Facility =>
    facility.kind === 'input' && !inputs.has(node)
      ? { ...facility, kind: 'register', initial: BigInt(UNKNOWN_LEVEL) }
      : facility,
  );
  const outputs: Design['outputs'] = circuit.top.ports.flatMap((_, node) =>
    facilities[node]!.kind === 'input' ? [] : { ...facilities[node]!, value: wholeOf(design, node) },
  );
  return { ...loaded, design: { ...design, facilities, outputs } };
}
