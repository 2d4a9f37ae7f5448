/** Which way the open ports of a switch circuit face. */
import {
  type Design,
  Directory,
  type Expr,
  type Facility,
  inputPortsOf,
  type Problem,
  UNKNOWN_LEVEL,
  wholeOf,
} from '@decksmith/ir';

/** An open port is an input if it is given values, or goes only to gates. The others are outputs. */
export function choosePorts(design: Design, given: (directory: Directory) => readonly (Expr | Problem)[]): Design {
  const { circuit } = design;
  if (!circuit?.top.ports.includes('open')) return design;
  const inputs = new Set([
    ...inputPortsOf(circuit),
    ...given(new Directory(design)).flatMap((target) =>
      'problem' in target || target.op !== 'ref' ? [] : target.facility,
    ),
  ]);
  const facilities = design.facilities.map((facility, node): Facility =>
    facility.kind === 'input' && !inputs.has(node)
      ? { ...facility, kind: 'register', initial: BigInt(UNKNOWN_LEVEL) }
      : facility,
  );
  const outputs: Design['outputs'] = circuit.top.ports.flatMap((_, node) =>
    facilities[node]!.kind === 'input' ? [] : { ...facilities[node]!, value: wholeOf(design, node) },
  );
  return { ...design, facilities, outputs };
}
