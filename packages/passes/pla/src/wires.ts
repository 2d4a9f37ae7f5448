import { flatBitName, NameTable } from '@decksmith/ir';
import { HIGH, type Literal, LOW, type Network } from '@decksmith/logic';

/** A name for each literal that has one of its own in the design: a port's, a flip-flop's, a terminal's or a pin's. */
export function wireNames({ shell, labels }: Network): { names: Map<Literal, string>; taken: NameTable } {
  const names = new Map<Literal, string>([
    [LOW, '0'],
    [HIGH, '1'],
  ]);
  const registers = shell.flops.map(({ register }) => register);
  const terminals = [...labels.values()].map(({ terminal }) => terminal);
  const taken = new NameTable(
    [shell.inputs, shell.outputs, registers, terminals, shell.memories].flat().map(({ name }) => name),
  );
  const offer = (literal: Literal, name: string): void => {
    if (!names.has(literal)) names.set(literal, name);
  };
  const offerBus = (bits: readonly Literal[], wanted: string): void => {
    const name = taken.claim(wanted);
    bits.forEach((bit, offset) => offer(bit, `${name}[${offset}]`));
  };

  for (const port of shell.inputs) port.bits.forEach((bit, offset) => offer(bit, flatBitName(port, offset)));
  if (shell.reset) offer(shell.reset.signal, taken.claim('rst'));
  for (const { output, register, offset } of shell.flops) offer(output, flatBitName(register, offset));
  for (const { name, readPorts } of shell.memories) for (const { data } of readPorts) offerBus(data, `${name}_out`);

  for (const port of shell.outputs) port.bits.forEach((bit, offset) => offer(bit, flatBitName(port, offset)));
  const nextNames = new Map(
    [...new Set(registers.map(({ name }) => name))].map((name) => [name, taken.claim(`${name}_next`)]),
  );
  for (const { next, register, offset } of shell.flops)
    offer(next, flatBitName({ ...register, name: nextNames.get(register.name)! }, offset));
  for (const [literal, { terminal, offset }] of labels) offer(literal, flatBitName(terminal, offset));
  for (const { name, readPorts, writePorts } of shell.memories) {
    for (const { address } of [...readPorts, ...writePorts]) offerBus(address, `${name}_address`);
    for (const { data } of writePorts) offerBus(data, `${name}_in`);
  }
  return { names, taken };
}
