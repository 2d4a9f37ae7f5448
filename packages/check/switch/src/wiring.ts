import { type LogicGate, type NodeId, type SwitchCircuit, type Transistor, UNKNOWN_LEVEL } from '@decksmith/ir';

/** What is on each node. */
export interface Wiring {
  /** The transistors whose source or drain it is. */
  readonly channels: readonly (readonly Transistor[])[];
  /** Those whose gate it is. */
  readonly controlled: readonly (readonly Transistor[])[];
  readonly drivers: readonly (readonly LogicGate[])[];
  readonly readers: readonly (readonly LogicGate[])[];
  /** A node on both supplies is X. */
  readonly supplies: ReadonlyMap<NodeId, number>;
}

export function wiringOf({ nodes, devices }: SwitchCircuit): Wiring {
  const lists = <Item>(): Item[][] => nodes.map(() => []);
  const [channels, controlled] = [lists<Transistor>(), lists<Transistor>()];
  const [drivers, readers] = [lists<LogicGate>(), lists<LogicGate>()];
  const supplies = new Map<NodeId, number>();
  for (const device of devices) {
    if (device.kind === 'supply') {
      const { node, level } = device;
      supplies.set(node, (supplies.get(node) ?? level) === level ? level : UNKNOWN_LEVEL);
    } else if (device.kind === 'gate') {
      drivers[device.output]!.push(device);
      for (const input of device.inputs) readers[input]!.push(device);
    } else {
      channels[device.source]!.push(device);
      channels[device.drain]!.push(device);
      controlled[device.gate]!.push(device);
    }
  }
  return { channels, controlled, drivers, readers, supplies };
}

export const otherEnd = ({ source, drain }: Transistor, node: NodeId): NodeId => (node === source ? drain : source);

/** X, unless the inputs that are known decide. */
export function levelOf({ op, inverts, inputs }: LogicGate, levels: Uint8Array): number {
  const deciding = op === 'and' ? 0 : op === 'or' ? 1 : -1;
  let [parity, isKnown] = [0, true];
  for (const input of inputs) {
    const level = levels[input]!;
    if (level === deciding) return deciding ^ +inverts;
    if (level === UNKNOWN_LEVEL) isKnown = false;
    parity ^= level;
  }
  return isKnown ? (op === 'xor' ? parity : 1 - deciding) ^ +inverts : UNKNOWN_LEVEL;
}
