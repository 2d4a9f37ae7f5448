import { connect, constant, type FacilityId, ones, type Ref, ref } from '@decksmith/ir';
import type { Machine } from '../machine/machine.ts';
import { type Device, isMemory, isRegister, type Net } from '../machine/model.ts';
import type { Circuit } from './circuit.ts';
import type { Flow } from './flow.ts';
import { bitsAt } from './logic.ts';

const MOST_LISTED = 4096;

/** A proof takes a word that is not given as unknown, but the rest of a PROM that the deck programs is 0. */
function programmed({ type, size, contents }: Device): ReadonlyMap<number, bigint> {
  if (type !== 'PROM' || !contents.size || size > MOST_LISTED) return contents;
  return new Map(Array.from({ length: size }, (_, word) => [word, contents.get(word) ?? 0n]));
}

/** The facilities of the devices. */
export class Storage {
  /** Registers and buses. */
  readonly ports: FacilityId[] = [];
  readonly proms: FacilityId[] = [];
  private readonly values = new Map<Net, Ref>();
  private readonly memories = new Map<Device, FacilityId>();

  constructor(
    private readonly circuit: Circuit,
    { dictionary, vectorBus }: Machine,
    flows: readonly Flow[],
  ) {
    const used = new Set(flows.flatMap(({ values }) => values.map(({ net }) => net)));
    for (const device of dictionary.all('device')) {
      const { type, width, contents } = device;
      const wires = device.ports.get('in')?.wires ?? [];
      if (isMemory(device)) {
        const { facility } = circuit.declare(device, width, {
          kind: 'memory',
          words: device.size,
          contents: programmed(device),
        });
        this.memories.set(device, facility);
        if (type === 'PROM') this.proms.push(facility);
      } else if (isRegister(device) || (type === 'BUS' && (device !== vectorBus || wires.length || used.has(device)))) {
        const value = circuit.declare(
          device,
          width,
          type === 'BUS' ? { kind: 'terminal' } : { kind: 'register', initial: contents.get(0) ?? 0n },
        );
        this.values.set(device, value);
        this.ports.push(value.facility);
        // What the deck gives a value is no input, even if no microinstruction changes it.
        if (type === 'BUS' ? wires.length : contents.size) circuit.builder.observed.add(value.facility);
        for (const { to, width: bits, span } of device.raised)
          circuit.always(connect(ref(value.facility, bits, to), constant(ones(bits), bits), span));
      }
    }
  }

  /** A device's register, or its terminal. That of a memory has the word that is enabled. */
  valueOf(net: Net): Ref {
    const { name, width, span } = net;
    if (!this.values.has(net)) {
      const isWord = this.memories.has(net as Device);
      this.values.set(
        net,
        isWord
          ? this.circuit.terminal(`${name}_out`, width, span)
          : this.circuit.declare(net, width, { kind: 'terminal' }),
      );
    }
    return this.values.get(net)!;
  }

  memoryOf(device: Device): FacilityId {
    return this.memories.get(device)!;
  }

  /** Lets users watch the bits that EQUATE names. */
  nameBits({ dictionary }: Machine): void {
    for (const bit of dictionary.all('bit')) {
      const value = this.values.get(bit.device);
      if (value) this.circuit.builder.addAlias(this.circuit.spelling(bit, 1), bitsAt(value, bit.bit, 1));
    }
  }
}
