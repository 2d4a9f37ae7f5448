import { NameTable } from '@decksmith/ir';
import type { Cover, PlaArray, PlaProgram } from '@decksmith/logic';

export interface BerkeleyHead {
  readonly inputs?: readonly string[] | undefined;
  readonly outputs?: readonly string[] | undefined;
  /** The outputs whose complement the cover gives. */
  readonly inverted: readonly boolean[];
  /** Comments, each on one line. */
  readonly remarks?: readonly string[];
}

/** As in Espresso's results, the phases stand in a comment, since `.phase` would ask for the complement once more. */
export function writeBerkeley(cover: Cover, { inputs, outputs, inverted, remarks = [] }: BerkeleyHead): string {
  return [
    ...remarks.map((remark) => `# ${remark}`),
    `.i ${cover.inputs}`,
    `.o ${cover.outputs}`,
    ...(inputs?.length ? [`.ilb ${inputs.join(' ')}`] : []),
    ...(outputs ? [`.ob ${outputs.join(' ')}`] : []),
    ...(inverted.includes(true) ? [`#.phase ${phaseText(inverted)}`] : []),
    `.p ${cover.size}`,
    ...cover.indices().map((cube) => `${cover.inputText(cube)} ${cover.outputText(cube)}`),
    '.e',
    '',
  ].join('\n');
}

export const phaseText = (inverted: readonly boolean[]): string => inverted.map((flag) => (flag ? '0' : '1')).join('');

/**
 * One array of a program. Readers refuse a name that is both an input and an output, so the column of an output that is
 * fed back is called `NAME_fb`.
 */
export function writeArray({ wires }: PlaProgram, { inputs, outputs, cover, inverted, flops }: PlaArray): string {
  const taken = new NameTable([...inputs, ...outputs].map((wire) => wires[wire]!));
  const registers = outputs.flatMap((wire, output) => (flops[output] === undefined ? [] : wires[wire]!));
  return writeBerkeley(cover, {
    inputs: inputs.map((wire) =>
      outputs.includes(wire) ? taken.claim(wires[wire]!.replace(/(?=\[|$)/, '_fb')) : wires[wire]!,
    ),
    outputs: outputs.map((wire) => wires[wire]!),
    inverted,
    remarks: registers.length ? [`registers: ${registers.join(' ')}`] : [],
  });
}
