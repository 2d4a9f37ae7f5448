/**
 * The facilities of the carriers. Those that are connected share one, and the rest of their names are aliases. An array of
 * registers is a memory, unless a connection takes an element out of it.
 */
import {
  concat,
  connect,
  constant,
  type Expr,
  type FacilityId,
  not,
  ones,
  type Range,
  rangeLength,
  type Ref,
  type Setting,
  type Shape,
  slice,
  transfer,
} from '@decksmith/ir';
import { limits } from '@decksmith/source';
import type { CarrierType } from '../syntax.ts';
import type { Circuit, Origin } from './circuit.ts';
import { elementName, type Instance, type Pin, pinOf, rootOf } from './hierarchy.ts';
import { type Carrier, countOf } from './model.ts';

/** A register or a bus, under all its names. */
export interface Net extends Origin {
  readonly name: string;
  readonly type: CarrierType;
  readonly value: Ref;
  /** It is an input if nothing drives it. */
  readonly isOpen: boolean;
  /** The instances that assign to it, or to an array that it is in. */
  readonly writers: Instance[];
  /** What assignments drive, once there is one. */
  target?: Ref;
}

export type Storage = { readonly memory: FacilityId } | { readonly nets: readonly Net[] };

const shapeOf = (bits: Range): Shape => (bits.right === 0 ? [] : [bits]);

export class Carriers {
  /** The names in the top module that are a second one for their net. */
  readonly twins = new Map<string, Net>();
  private readonly nets = new Map<Pin, Net>();
  private readonly storage = new Map<Instance, Map<Carrier, Storage>>();

  constructor(
    instances: readonly Instance[],
    private readonly circuit: Circuit,
  ) {
    for (const instance of instances) {
      const { module, block } = instance;
      this.storage.set(instance, new Map(module.carriers.map((carrier) => [carrier, this.declare(instance, carrier)])));
      for (const { name, bits, carrier, low } of module.aliases) {
        const { nets } = this.of(instance, carrier) as { nets: readonly Net[] };
        circuit.reading.meter.spend(2, name.span);
        circuit.builder.addAlias(
          { localName: name.text, block, shape: shapeOf(bits), span: name.span },
          slice(nets[0]!.value, low, rangeLength(bits)),
        );
      }
    }
  }

  of(instance: Instance, carrier: Carrier): Storage {
    return this.storage.get(instance)!.get(carrier)!;
  }

  /** Drivers are ORed, so those of a `onebus` put their complements on a terminal of which it is the complement. */
  targetOf(net: Net): Ref {
    if (net.target || net.type !== 'onebus') return (net.target ??= net.value);
    net.target = this.circuit.terminal(`${net.name}_inverse`, net.value.width, net);
    this.circuit.always(net.block, connect(net.value, not(net.target), net.span));
    return net.target;
  }

  /** Ties off what nothing drives, except for the inputs. Returns the values of those that do not rest at 0. */
  finish(): Setting[] {
    return [...this.nets.values()].flatMap(({ type, value, isOpen, target, block, span }) => {
      const rest = type === 'onebus' ? ones(value.width) : 0n;
      if (target) return [];
      if (isOpen) return rest ? [{ target: value, value: rest }] : [];
      this.circuit.always(
        block,
        type === 'var' ? transfer(value, value, span) : connect(value, constant(rest, value.width), span),
      );
      return [];
    });
  }

  private declare(instance: Instance, carrier: Carrier): Storage {
    const { builder, reading } = this.circuit;
    const { name, type, rows, bits } = carrier;
    const named = { localName: name.text, block: instance.block, span: name.span };
    const pins = [...instance.pins.get(carrier)!];
    if (rows && type === 'var' && !pins.some(([, pin]) => pin.isConnected)) {
      const contents = new Map(
        pins.flatMap(([index, { initial }]) => (initial ? [[index, initial.value] as const] : [])),
      );
      const memory = { kind: 'memory', words: countOf(carrier), first: rows.left, contents } as const;
      return { memory: builder.addFacility({ ...named, ...memory, shape: shapeOf(bits) }).facility };
    }
    reading.meter.spend(4 * countOf(carrier), name.span);
    const nets = Array.from({ length: countOf(carrier) }, (_, index) => this.netOf(instance, carrier, index));
    if (rows && nets.length * rangeLength(bits) <= limits.width) {
      const whole: Expr = concat(nets.map(({ value }) => value));
      builder.addAlias({ ...named, shape: bits.right === 0 ? [rows] : [rows, bits] }, whole);
    }
    return { nets };
  }

  private netOf(instance: Instance, carrier: Carrier, index: number): Net {
    const { builder } = this.circuit;
    const [{ block }, { type }, { span }] = [instance, carrier, carrier.name];
    const root = rootOf(pinOf(instance, carrier, index));
    const name = elementName(carrier, index);
    const named = { localName: name, block, shape: shapeOf(carrier.bits), span };
    let net = this.nets.get(root);
    if (net) {
      builder.addAlias(named, net.value);
      if (block === 0) this.twins.set(name, net);
    } else {
      const initial = root.initial?.value ?? 0n;
      const value = builder.addFacility(
        type === 'var' ? { ...named, kind: 'register', initial } : { ...named, kind: 'terminal' },
      );
      net = { name, type, value, block, span, isOpen: block === 0 && !root.initial, writers: [] };
      this.nets.set(root, net);
    }
    if (instance.module.assigned.has(carrier)) net.writers.push(instance);
    return net;
  }
}
