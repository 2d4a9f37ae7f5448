import type { PlaProgram } from '@decksmith/logic';
import { columns, plural } from '@decksmith/source';

/** The programming code in PLASYN's layout: each array's columns, then a line for each product term. */
export function writeProgramTable({ shell, arrays, wires, limits, device }: PlaProgram): string {
  const size = device ? `of type ${device.name}` : `within ${limits.inputs} x ${limits.terms} x ${limits.outputs}`;
  const lines = [
    `PROGRAM TABLE OF ${shell.name}: ${plural(arrays.length, 'array')} ${size}`,
    'An input is true (1), complemented (0) or left out (X). An output is connected (1) or not (-).',
  ];
  arrays.forEach(({ inputs, outputs, cover, inverted, flops, pins: places }, index) => {
    const use = (column: number): string =>
      `${inverted[column] ? 'inverted ' : ''}${flops[column] === undefined ? 'output' : 'register'}`;
    const pins = [
      ...inputs.map((wire, column) => [wires[wire]!, 'input', `${places?.inputs[column] ?? ''}`]),
      ...outputs.map((wire, column) => [wires[wire]!, use(column), `${places?.outputs[column] ?? ''}`]),
    ];
    const terms = cover
      .indices()
      .map((cube) => [
        `${cube + 1}`,
        cover.inputText(cube).replaceAll('-', 'X'),
        cover.outputText(cube).replaceAll('0', '-'),
      ]);
    lines.push(
      '',
      `PLA ${index + 1}`,
      '',
      ...columns(
        [['COLUMN', 'NAME', 'USE', places ? 'PIN' : ''], ...pins.map((pin, column) => [`${column + 1}`, ...pin])],
        '  ',
      ),
    );
    lines.push('', ...columns([['TERM', 'AND', 'OR'], ...terms], '  '));
  });
  return `${lines.join('\n')}\n`;
}
