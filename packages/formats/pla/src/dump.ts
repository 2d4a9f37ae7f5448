import { Cover, fullySpecified, type Table } from '@decksmith/logic';
import { fail, limits, plural, type SourceFile, stemOf } from '@decksmith/source';

/**
 * A truth table as a programmer reads it out: a word for each address, in the fewest bytes, low byte first.
 * Address bit i is the input `Ii`, and data bit j the output `Fj`.
 * @param file Only its name is used.
 */
export function readDump(file: SourceFile, bytes: Uint8Array, outputs: number): Table {
  const span = file.span(0);
  const size = (outputs + 7) >> 3;
  const inputs = Math.log2(bytes.length / size);
  if (!Number.isInteger(inputs) || inputs < 1) {
    fail(
      'syntax',
      span,
      `a dump has a word of ${plural(size, 'byte')} for every address, but this has ${plural(bytes.length, 'byte')}`,
      {
        hint: 'the number of words must be a power of two; --dump-outputs gives their width',
      },
    );
  }
  if (2 ** inputs > limits.cubes) fail('limit', span, `a dump may have at most ${limits.cubes} words`);
  const on = new Cover(inputs, outputs, 2 ** inputs);
  for (let address = 0; address < 2 ** inputs; address++) {
    const cube = on.addFree();
    for (let input = 0; input < inputs; input++) on.setInput(cube, input, 1 + ((address >> input) & 1));
    for (let output = 0; output < outputs; output++)
      on.setOutput(cube, output, ((bytes[address * size + (output >> 3)]! >> (output & 7)) & 1) === 1);
    if (on.connections(cube) === 0) on.size--;
  }
  const names = (letter: string, count: number): string[] => Array.from({ length: count }, (_, at) => `${letter}${at}`);
  return {
    name: stemOf(file),
    span,
    inputs: names('I', inputs),
    outputs: names('F', outputs),
    named: { inputs: true, outputs: true },
    logic: fullySpecified(on),
    inverted: Array<boolean>(outputs).fill(false),
    registers: [],
  };
}
