import { NameTable } from '@decksmith/ir';
import type { PlaArray, PlaProgram } from '@decksmith/logic';

/**
 * One array of a program in the Berkeley PLA format. Readers refuse a name that is both an input and an output, so the
 * column of an output that is fed back is called `NAME_fb`.
 */
export function writeBerkeley({ wires }: PlaProgram, { inputs, outputs, cover }: PlaArray): string {
  const taken = new NameTable([...inputs, ...outputs].map((wire) => wires[wire]!));
  const columns = inputs.map((wire) =>
    outputs.includes(wire) ? taken.claim(wires[wire]!.replace(/(?=\[|$)/, '_fb')) : wires[wire]!,
  );
  return [
    `.i ${cover.inputs}`,
    `.o ${cover.outputs}`,
    ...(columns.length ? [`.ilb ${columns.join(' ')}`] : []),
    `.ob ${outputs.map((wire) => wires[wire]!).join(' ')}`,
    `.p ${cover.size}`,
    ...cover.indices().map((cube) => `${cover.inputText(cube)} ${cover.outputText(cube)}`),
    '.e',
    '',
  ].join('\n');
}
