import { columnsOf, type PlaProgram, type Signal } from '@decksmith/logic';
import type { Span } from '@decksmith/source';
import { spreadBack } from '../sources.ts';

/** For each wire: its register, port or memory, or else the nearest one that it feeds. */
export function spansOfWires({ shell, arrays }: PlaProgram): Map<Signal, Span> {
  const on = (wires: readonly Signal[], span: Span | undefined) => wires.map((wire) => [wire, span] as const);
  const known = [
    ...shell.flops.flatMap(({ output, next, register }) => on([output, next], register.span)),
    ...arrays.flatMap(({ outputs, flops }) =>
      flops.flatMap((flop, at) => (flop === undefined ? [] : on([outputs[at]!], shell.flops[flop]!.register.span))),
    ),
    ...[...shell.inputs, ...shell.outputs].flatMap(({ bits, span }) => on(bits, span)),
    ...shell.memories.flatMap(({ read, readPorts, writePorts, span }) => {
      const buses = [...readPorts, ...writePorts].flatMap(({ address, data }) => [...address, ...data]);
      return on([read, ...writePorts.map(({ enable }) => enable), ...buses], span);
    }),
  ];
  const drivers = new Map(arrays.flatMap((array) => array.outputs.map((wire, output) => [wire, { array, output }])));
  return spreadBack(known, (wire) => {
    const driver = drivers.get(wire);
    return driver ? columnsOf(driver.array.cover, driver.output).map((column) => driver.array.inputs[column]!) : [];
  });
}

/** The number has leading zeros, so that files sort. */
export function namesOfArray({ arrays, shell }: PlaProgram, at: number): { number: string; title: string } {
  return {
    number: `${at + 1}`.padStart(`${arrays.length}`.length, '0'),
    title: arrays.length > 1 ? `${shell.name}, array ${at + 1} of ${arrays.length}` : shell.name,
  };
}
