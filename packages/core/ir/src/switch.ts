/** The switch circuit: transistors, gates and supplies on nodes that have no direction. docs/bolt.md gives the meaning. */
import type { Span } from '@decksmith/source';
import type { Block, BlockId } from './design.ts';
import type { Gate } from './expr.ts';
import { NameTable } from './names.ts';

/** An index into the `nodes` of a module or of a circuit. */
export type NodeId = number;

/** A node's value is its index here. */
export const LEVELS = ['0', '1', 'X'] as const;
export const UNKNOWN_LEVEL = 2;

/** Stored charge is `floating`. */
export const STRENGTHS = { floating: 1, resistive: 2, active: 3 } as const;
export type Strength = (typeof STRENGTHS)[keyof typeof STRENGTHS];

export interface Transistor {
  readonly kind: 'transistor';
  /** The level of its gate at which it conducts: 1 for an n-type, and 0 for a p-type. */
  readonly on: 0 | 1;
  readonly gate: NodeId;
  readonly source: NodeId;
  readonly drain: NodeId;
  /** The most that it passes. */
  readonly strength: Strength;
  readonly span: Span;
}

export interface LogicGate {
  readonly kind: 'gate';
  readonly op: Gate;
  readonly inverts: boolean;
  readonly output: NodeId;
  readonly inputs: readonly NodeId[];
  /** With which it drives a 1, and a 0. */
  readonly high: Strength;
  readonly low: Strength;
  readonly span: Span;
}

export interface Supply {
  readonly kind: 'supply';
  readonly node: NodeId;
  readonly level: 0 | 1;
  readonly span: Span;
}

export type SwitchDevice = Transistor | LogicGate | Supply;

export interface Placement {
  readonly kind: 'placement';
  readonly module: SwitchModule;
  /** What is on each of the module's ports. */
  readonly nodes: readonly NodeId[];
  readonly span: Span;
}

export interface SwitchNode {
  readonly name: string;
  /** As the source first writes it, where that is not its name. */
  readonly spelling?: string;
  readonly span: Span;
}

export interface SwitchModule {
  readonly name: string;
  /** The ports come first. */
  readonly nodes: readonly SwitchNode[];
  /** Either all are `open` or none is. The user says which open ports are inputs. */
  readonly ports: readonly ('input' | 'output' | 'open')[];
  readonly parts: readonly (SwitchDevice | Placement)[];
  /** Its devices are constraints on their nodes, and none is said to drive one. */
  readonly isRelational: boolean;
  readonly span: Span;
}

export interface CircuitNode extends Pick<SwitchNode, 'name' | 'span'> {
  /** `name` is unique in the circuit, and this within the block. */
  readonly localName: string;
  readonly block: BlockId;
}

/** A module with all its placements expanded. The nodes of the top keep their ids. */
export interface SwitchCircuit {
  readonly top: SwitchModule;
  readonly blocks: readonly Block[];
  readonly nodes: readonly CircuitNode[];
  readonly devices: readonly (SwitchDevice & { readonly block: BlockId })[];
}

export function expandCircuit(top: SwitchModule): SwitchCircuit {
  const blocks: Block[] = [{ kind: 'system', name: top.name, span: top.span }];
  const nodes: CircuitNode[] = [];
  const devices: SwitchCircuit['devices'][number][] = [];
  const [names, blockNames] = [new NameTable(), new NameTable()];
  const place = (module: SwitchModule, block: BlockId, outer: readonly NodeId[]): void => {
    const prefix = block ? `${blocks[block]!.name}_` : '';
    const ids = module.nodes.map(
      ({ name, span }, at) =>
        outer[at] ?? nodes.push({ name: names.claim(prefix + name), localName: name, block, span }) - 1,
    );
    const at = (node: NodeId): NodeId => ids[node]!;
    for (const part of module.parts) {
      if (part.kind !== 'placement') devices.push({ ...rewired(part, at), block });
      else {
        const definition = part.module.name;
        const name = blockNames.numbered(`${definition}_`);
        blocks.push({ kind: 'module', name, parent: block, definition, span: part.span });
        place(part.module, blocks.length - 1, part.nodes.map(at));
      }
    }
  };
  place(top, 0, []);
  return { top, blocks, nodes, devices };
}

function rewired(device: SwitchDevice, at: (node: NodeId) => NodeId): SwitchDevice {
  switch (device.kind) {
    case 'transistor':
      return { ...device, gate: at(device.gate), source: at(device.source), drain: at(device.drain) };
    case 'gate':
      return { ...device, output: at(device.output), inputs: device.inputs.map(at) };
    case 'supply':
      return { ...device, node: at(device.node) };
  }
}

/** The nodes to which a device can give a value. */
export function nodesDrivenBy(device: SwitchDevice): NodeId[] {
  if (device.kind === 'transistor') return [device.source, device.drain];
  return [device.kind === 'gate' ? device.output : device.node];
}

/** The ports that only the outside can give a value to. */
export function inputPortsOf({ top, devices }: SwitchCircuit): NodeId[] {
  const driven = new Set(devices.flatMap(nodesDrivenBy));
  return top.ports.flatMap((port, node) => (port === 'input' || (port === 'open' && !driven.has(node)) ? node : []));
}
