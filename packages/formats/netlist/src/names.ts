import { bitSubscripts, flatBitName, NameTable } from '@decksmith/ir';
import type { Flop, Label, Memory, Netlist, Signal } from '@decksmith/logic';

/** The names that every format gives to the parts of a netlist. */
export class NetlistNames {
  /** For each net: a port's bit, such as `A[3]`, or a plain identifier. */
  readonly nets: string[];
  /** What each net is in the design, where it is anything. */
  readonly labels: (Label | undefined)[];
  readonly ports = new Set<Signal>();
  readonly clock: string;
  readonly taken: NameTable;

  constructor({ shell, netCount, labels }: Netlist) {
    const ports = [...shell.inputs, ...shell.outputs];
    this.taken = new NameTable([...ports, ...shell.memories].map(({ name }) => name));
    this.clock = this.taken.claim('clk');
    this.labels = Array.from({ length: netCount }, (_, net) => labels.get(net));
    for (const { output, register, offset } of shell.flops) this.labels[output] = { terminal: register, offset };
    const reset = shell.reset
      ? [{ name: this.taken.claim('rst'), shape: [] as const, bits: [shell.reset.signal] }]
      : [];
    for (const terminal of [...ports, ...reset]) {
      terminal.bits.forEach((net, offset) => {
        this.labels[net] = { terminal, offset };
        this.ports.add(net);
      });
    }
    const named = this.labels.map((label, net) =>
      this.ports.has(net) ? flatBitName(label!.terminal, label!.offset) : label && this.bit(label.terminal.name, label),
    );
    this.nets = named.map((name) => name ?? this.taken.numbered('n'));
  }

  /** `A_reg_3`. */
  flop({ register, offset }: Flop): string {
    return this.bit(`${register.name}_reg`, { terminal: register, offset });
  }

  private bit(stem: string, { terminal, offset }: Label): string {
    return this.taken.claim([stem, ...bitSubscripts(terminal.shape, offset)].join('_'));
  }
}

export interface MemoryPin {
  readonly name: string;
  readonly direction: 'input' | 'output';
  /** Rightmost first. */
  readonly bits: readonly Signal[];
}

/** A memory's pins, without its clock. */
export function memoryPins({ read, readPorts, writePorts }: Memory): MemoryPin[] {
  return [
    { name: 'read', direction: 'input', bits: [read] },
    ...readPorts.flatMap(({ address, data }, port): MemoryPin[] => [
      { name: `read_address${port}`, direction: 'input', bits: address },
      { name: `read_data${port}`, direction: 'output', bits: data },
    ]),
    ...writePorts.flatMap(({ enable, address, data }, port): MemoryPin[] => [
      { name: `write${port}`, direction: 'input', bits: [enable] },
      { name: `write_address${port}`, direction: 'input', bits: address },
      { name: `write_data${port}`, direction: 'input', bits: data },
    ]),
  ];
}

/** The same pins, one for each bit. */
export function memoryBits(memory: Memory): { name: string; direction: MemoryPin['direction']; net: Signal }[] {
  return memoryPins(memory).flatMap(({ name, direction, bits }) =>
    bits.map((net, bit) => ({ name: bits.length > 1 ? `${name}[${bit}]` : name, direction, net })),
  );
}
