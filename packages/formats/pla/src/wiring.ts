import { flatBitName } from '@decksmith/ir';
import type { PlaProgram, Signal } from '@decksmith/logic';
import { csvText } from '@decksmith/source';

/** CSV with a row for each pin, the pins of a wire together and its driver first. */
export function writeWiring({ shell, arrays, wires }: PlaProgram): string {
  const pins = wires.map((): string[] => []);
  const drives = (wire: Signal, kind: string, part: string, pin: string): unknown =>
    pins[wire]!.unshift(`driver,${kind},${csvText(part)},${pin}`);
  const loads = (wire: Signal, kind: string, part: string, pin: string): unknown =>
    pins[wire]!.push(`load,${kind},${csvText(part)},${pin}`);

  for (const port of shell.inputs)
    port.bits.forEach((wire, offset) => drives(wire, 'input', flatBitName(port, offset), ''));
  for (const port of shell.outputs)
    port.bits.forEach((wire, offset) => loads(wire, 'output', flatBitName(port, offset), ''));
  if (shell.reset) drives(shell.reset.signal, 'input', wires[shell.reset.signal]!, '');
  const held = new Set(arrays.flatMap(({ flops }) => flops));
  for (const { register, offset, output, next, initial } of shell.flops.filter((_, flop) => !held.has(flop))) {
    const kind = `flip-flop starting at ${+initial}`;
    drives(output, kind, flatBitName(register, offset), 'Q');
    loads(next, kind, flatBitName(register, offset), 'D');
  }
  for (const { name, read, readPorts, writePorts } of shell.memories) {
    loads(read, 'memory', name, 'read');
    readPorts.forEach(({ address, data }, port) => {
      address.forEach((wire, bit) => loads(wire, 'memory', name, `read_address${port}[${bit}]`));
      data.forEach((wire, bit) => drives(wire, 'memory', name, `read_data${port}[${bit}]`));
    });
    writePorts.forEach(({ enable, address, data }, port) => {
      loads(enable, 'memory', name, `write${port}`);
      address.forEach((wire, bit) => loads(wire, 'memory', name, `write_address${port}[${bit}]`));
      data.forEach((wire, bit) => loads(wire, 'memory', name, `write_data${port}[${bit}]`));
    });
  }
  arrays.forEach(({ inputs, outputs, pins: places }, index) => {
    inputs.forEach((wire, column) => {
      const pin = places?.inputs[column];
      if (!places?.outputs.includes(pin!)) loads(wire, 'array', `${index + 1}`, `${pin ?? `I${column}`}`);
    });
    outputs.forEach((wire, column) =>
      drives(wire, 'array', `${index + 1}`, `${places?.outputs[column] ?? `F${column}`}`),
    );
  });
  for (const wire of [0, 1]) if (pins[wire]!.length) drives(wire, 'constant', `${wire}`, '');
  return [
    'wire,role,kind,part,pin',
    ...pins.flatMap((rows, wire) => rows.map((row) => `${csvText(wires[wire]!)},${row}`)),
    '',
  ].join('\n');
}
