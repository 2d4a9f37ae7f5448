import { type Equations, type FacilityId, facilityOf, groupBy, NameTable, ref } from '@decksmith/ir';
import {
  Aig,
  type Flop,
  HIGH,
  type Label,
  type Literal,
  LOW,
  type Network,
  type Port,
  type ResetStyle,
} from '@decksmith/logic';
import type { PassResult } from '@decksmith/source';
import { Bits, type Sources } from './bits.ts';
import { type MemoryForm, memoryOfFlops, memoryWithPorts } from './memory.ts';
import type { Goal } from './selection.ts';

export interface BlastOptions {
  readonly reset: ResetStyle;
  /** Whether memories keep their ports or become flip-flops. The default is `ports`. */
  readonly memory?: 'ports' | 'flops' | undefined;
  /** Chooses the structure of multiplexers. Without it they are as the deck has them, and read ports are plain sums. */
  readonly goal?: Goal | undefined;
}

export interface BlastStats {
  /** Register bits that were left out, because no output or memory depends on them. */
  readonly unobservedBits: number;
}

/** Turns equations into an and-inverter network, starting from the outputs and the memories. */
export function bitBlast(equations: Equations, options: BlastOptions): PassResult<Network, BlastStats> {
  const { facilities } = equations;
  const aig = new Aig();
  const clocked = facilities.some(({ kind }) => kind === 'register' || kind === 'memory');
  const reset = clocked && options.reset !== 'none' ? { style: options.reset, signal: aig.addInput() } : undefined;
  const running = reset ? reset.signal ^ 1 : HIGH;

  const inputs = new Map<FacilityId, Port>();
  const forms = new Map<FacilityId, MemoryForm>();
  const names = new NameTable([...facilities, ...equations.aliases].map(({ name }) => name));
  facilities.forEach((facility, id) => {
    const { name, shape, span, width } = facility;
    if (facility.kind === 'input')
      inputs.set(id, { name, shape, span, bits: Array.from({ length: width }, () => aig.addInput()) });
    if (facility.kind !== 'memory') return;
    forms.set(
      id,
      options.memory === 'flops'
        ? memoryOfFlops(id, facility, aig, names, options.goal)
        : memoryWithPorts(id, facility, aig),
    );
  });
  const registers = new RegisterBits(aig);
  const sources: Sources = {
    bit: (facility, offset) => inputs.get(facility)?.bits[offset] ?? registers.output(facility, offset),
    word: (memory, address) => forms.get(memory)!.read(address),
  };
  const bits = new Bits(equations, aig, sources, options.goal);

  const outputs = equations.outputs.map(({ name, shape, span, value }) => ({
    name,
    shape,
    span,
    bits: bits.word(value),
  }));
  const stores = groupBy(equations.stores, ({ memory }) => memory);
  const memoryLogic = [...forms].map(([id, form]) => {
    const read = options.memory === 'flops' ? HIGH : bits.bit(ref(equations.readSignals.get(id)!, 1), 0);
    const writePorts = (stores.get(id) ?? []).map(({ condition, address, source }) => ({
      enable: aig.and(running, bits.bit(condition, 0)),
      address: bits.word(address),
      data: bits.word(source),
    }));
    return () => form.finish(read, writePorts);
  });
  const flops = registers.finish(equations, bits).map((flop): Flop => {
    if (reset?.style !== 'sync') return flop;
    return { ...flop, next: flop.initial ? aig.or(reset.signal, flop.next) : aig.and(running, flop.next) };
  });
  // Only now are all the read ports known.
  const storage = memoryLogic.map((finish) => finish());

  const shell = {
    name: equations.name,
    inputs: [...inputs.values()],
    outputs,
    clocked,
    reset,
    flops: [...flops, ...storage.flatMap((part) => part.flops)],
    memories: storage.flatMap((part) => part.memories),
  };
  const registerBits = facilities.reduce((sum, { kind, width }) => sum + (kind === 'register' ? width : 0), 0);
  return {
    output: { shell, aig, labels: labelsOf(equations, bits) },
    stats: { unobservedBits: registerBits - flops.length },
    diagnostics: [],
  };
}

/** A register's bit becomes a flip-flop when something reads it. */
class RegisterBits {
  private readonly outputs = new Map<FacilityId, Literal[]>();
  private readonly reached: { facility: FacilityId; offset: number; output: Literal }[] = [];

  constructor(private readonly aig: Aig) {}

  output(facility: FacilityId, offset: number): Literal {
    let literals = this.outputs.get(facility);
    if (!literals) this.outputs.set(facility, (literals = []));
    if (literals[offset] === undefined)
      this.reached.push({ facility, offset, output: (literals[offset] = this.aig.addInput()) });
    return literals[offset];
  }

  /** Builds each next value, which may reach more bits. */
  finish(equations: Equations, bits: Bits): Flop[] {
    const { aig } = this;
    const transfers = groupBy(equations.transfers, ({ target }) => target.facility);
    const flops: Flop[] = [];
    for (const { facility, offset, output } of this.reached) {
      const { name, shape, span, initial } = facilityOf(equations, facility, 'register');
      const transfer = transfers
        .get(facility)
        ?.find(({ target }) => offset >= target.low && offset < target.low + target.width);
      const enable = transfer ? bits.bit(transfer.condition, 0) : LOW;
      const data = transfer ? bits.bit(transfer.source, offset - transfer.target.low) : LOW;
      const next = aig.or(transfer?.gated ? data : aig.and(enable, data), aig.and(enable ^ 1, output));
      flops.push({
        register: { name, shape, span },
        offset,
        facility,
        word: undefined,
        initial: ((initial >> BigInt(offset)) & 1n) === 1n,
        output,
        next,
        enable,
      });
    }
    return flops.sort((a, b) => a.facility - b.facility || b.offset - a.offset);
  }
}

/** Where several terminals are one literal, the first that was declared names it. */
function labelsOf({ facilities }: Equations, bits: Bits): Map<Literal, Label> {
  const labels = new Map<Literal, Label>();
  for (const [id, literals] of bits.terminals) {
    literals.forEach((literal, offset) => {
      if (literal > HIGH && !labels.has(literal)) labels.set(literal, { terminal: facilities[id]!, offset });
    });
  }
  return labels;
}
