/** Between the arrays of a program, whose columns are wires, and chips, whose columns are pins. */
import { Cover } from './cover.ts';
import { type Chip, type Device, powerUpLevel } from './devices.ts';
import { MalformedError, type Signal } from './network.ts';
import type { PlaArray, PlaProgram } from './pla.ts';

export function chipOf(device: Device, { cover, inverted, flops, pins }: PlaArray): Chip {
  const { mode, inputs, outputs } = pins!;
  const enables = new Cover(device.pins, outputs.length);
  enables.addFree();
  outputs.forEach((_, cell) => enables.setOutput(0, cell, true));
  return {
    device,
    mode,
    cells: outputs.map((pin, cell) => ({ pin, inverted: inverted[cell]!, registered: flops[cell] !== undefined })),
    sums: cover.rearranged(
      device.pins,
      inputs.map((pin) => pin - 1),
    ),
    enables,
    controls: new Cover(device.pins, 2),
  };
}

/** The wire on each pin of an array that has pins. */
export function wiresByPin({ inputs, outputs, pins }: PlaArray): Map<number, Signal> {
  return new Map([
    ...pins!.inputs.map((pin, column) => [pin, inputs[column]!] as const),
    ...pins!.outputs.map((pin, column) => [pin, outputs[column]!] as const),
  ]);
}

/**
 * The program with each array replaced by what a chip does in its socket. Only the wiring is taken from the program.
 * `strayFlops` are those that power up at another value than their own.
 */
export function withChips(program: PlaProgram, chips: readonly Chip[]): { program: PlaProgram; strayFlops: number[] } {
  const strayFlops: number[] = [];
  const arrays = program.arrays.map((socket, index): PlaArray => {
    const { device, mode, cells, sums, enables, controls } = chips[index]!;
    const wires = wiresByPin(socket);
    const refuse = (fault: string): never => {
      throw new MalformedError(`array ${index + 1} ${fault}`);
    };
    if (controls.size > 0) refuse('resets or presets its registers');
    if (cells.some(({ registered }) => registered) && mode.clock !== socket.pins!.mode.clock) refuse('has no clock');
    const used = [...cells.keys()].filter((cell) => wires.has(cells[cell]!.pin));
    const flops = used.map((cell) => {
      const { pin, registered } = cells[cell]!;
      const flop = socket.flops[socket.pins!.outputs.indexOf(pin)];
      if (!enables.cubesOf(cell).some((cube) => enables.literals(cube) === 0))
        refuse(`does not always drive pin ${pin}`);
      if (registered !== (flop !== undefined)) refuse(`has the wrong kind of output on pin ${pin}`);
      const { output, initial } = flop === undefined ? { output: -1, initial: false } : program.shell.flops[flop]!;
      if (registered && powerUpLevel(device, cells[cell]!) !== (initial === (wires.get(pin) === output)))
        strayFlops.push(flop!);
      return flop;
    });
    const pins = [...wires.keys()];
    for (const cube of sums.indices()) {
      for (const input of sums.boundInputs(cube))
        if (!wires.has(input + 1)) refuse(`reads pin ${input + 1}, which has no wire`);
    }
    const columns = Array.from({ length: device.pins }, (_, input) => pins.indexOf(input + 1));
    return {
      inputs: [...wires.values()],
      outputs: used.map((cell) => wires.get(cells[cell]!.pin)!),
      cover: sums.rearranged(
        pins.length,
        columns,
        used.length,
        cells.map((_, cell) => used.indexOf(cell)),
      ),
      inverted: used.map((cell) => cells[cell]!.inverted),
      flops,
    };
  });
  return { program: { ...program, arrays }, strayFlops };
}
