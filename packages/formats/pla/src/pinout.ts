/** The pinout, which is also a pin file. */
import { type PlaProgram, signalsOf, wiresByPin } from '@decksmith/logic';
import { csvText } from '@decksmith/source';

/** A row for every pin of every part. */
export function writePinout({ device, arrays, wires, shell }: PlaProgram): string {
  const { sources, sinks } = signalsOf(shell);
  const own = new Set([...sources, ...sinks]);
  for (const { outputs, flops } of arrays)
    outputs.forEach((wire, column) => flops[column] !== undefined && own.add(wire));
  const rows = arrays.flatMap((array, index) => {
    const { mode, outputs } = array.pins!;
    const onPins = wiresByPin(array);
    const isClocked = array.flops.some((flop) => flop !== undefined);
    const roleOf = (pin: number): string => {
      const wire = onPins.get(pin);
      const column = outputs.indexOf(pin);
      if (wire !== undefined)
        return array.flops[column] !== undefined
          ? 'register'
          : `${own.has(wire) ? '' : 'link '}${column < 0 ? 'input' : 'output'}`;
      if (pin === device!.pins) return 'supply';
      if (pin === device!.pins / 2) return 'ground';
      if (pin === mode.enable) return 'tie low';
      if (pin === mode.clock && isClocked) return 'clock';
      return mode.inputs.includes(pin) ? 'unused' : 'leave open';
    };
    return Array.from(
      { length: device!.pins },
      (_, at) =>
        `${index + 1},${at + 1},${roleOf(at + 1)},${onPins.has(at + 1) ? csvText(wires[onPins.get(at + 1)!]!) : ''}`,
    );
  });
  return ['array,pin,role,signal', ...rows, ''].join('\n');
}
