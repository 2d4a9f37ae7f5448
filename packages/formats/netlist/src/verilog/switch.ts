/**
 * A switch circuit as one module of Verilog's gate and switch primitives.
 *
 * Every gate and transistor takes one step, which is a round of our simulator, so races come out as they do there. Icarus
 * has no trireg, so a weak buffer from a node to itself holds its charge.
 */
import {
  inputPortsOf,
  type LogicGate,
  NameTable,
  type NodeId,
  nodesDrivenBy,
  STRENGTHS,
  type SwitchCircuit,
  type SwitchDevice,
} from '@decksmith/ir';
import { identifier, moduleText } from './text.ts';

const DRIVES = { [STRENGTHS.floating]: 'weak', [STRENGTHS.resistive]: 'pull', [STRENGTHS.active]: 'strong' };
const GATES = { and: ['and', 'nand'], or: ['or', 'nor'], xor: ['xor', 'xnor'], single: ['buf', 'not'] };

const HEADING =
  '`timescale 1ns / 1ps\n\n// Each gate and transistor takes one step. Let the circuit settle before sampling it.\n';

export function writeSwitchVerilog(circuit: SwitchCircuit): string {
  const { top, nodes, devices } = circuit;
  const table = new NameTable(nodes.map(({ name }) => name));
  const names = nodes.map(({ name }) => identifier(name));
  const step = table.claim('step');
  const inputs = new Set(inputPortsOf(circuit));
  const supplies = new Set(devices.flatMap((device) => (device.kind === 'supply' ? device.node : [])));
  const isFixed = (node: NodeId): boolean => inputs.has(node) || supplies.has(node);
  // Icarus 11 aborts on a delayed switch whose control has a strength, so a transistor's step is taken in a buffer.
  const copies = new Map<NodeId, string>();
  const late = (node: NodeId): string => {
    if (!supplies.has(node) && !copies.has(node)) copies.set(node, table.claim(`${nodes[node]!.name}_late`));
    return copies.get(node) ?? names[node]!;
  };

  const parts = devices.map((device): string => {
    if (device.kind === 'supply') return `assign (supply1, supply0) ${names[device.node]!} = 1'b${device.level};`;
    if (device.kind === 'gate') {
      const terminals = [device.output, ...device.inputs].map((node) => names[node]!);
      return `${gateText(device)} #${step} (${terminals.join(', ')});`;
    }
    const { on, gate, source, drain, strength } = device;
    const [to, from] = isFixed(source) ? [drain, source] : [source, drain];
    if (isFixed(to)) return `// A transistor between ${names[to]!} and ${names[from]!} can change neither.`;
    const prefix = strength === STRENGTHS.active ? '' : 'r';
    // Nothing drives an input or a supply backwards, so a switch on one goes one way.
    if (isFixed(from)) return `${prefix}${on ? 'n' : 'p'}mos (${names[to]!}, ${late(from)}, ${late(gate)});`;
    return `${prefix}tranif${on} (${names[to]!}, ${names[from]!}, ${late(gate)});`;
  });

  const driven = new Set(devices.flatMap((device) => (isAlwaysOn(device) ? nodesDrivenBy(device) : [])));
  const holders = names.filter((_, node) => !inputs.has(node) && !driven.has(node));
  const direction = (node: NodeId): string =>
    inputs.has(node) ? 'input' : top.ports[node] === 'open' ? 'inout' : 'output';
  const ports = top.ports.map((_, node) => `${direction(node)} wire ${names[node]!}`);
  const paragraphs = [
    [`parameter real ${step} = 0.001;`],
    [...names.slice(ports.length), ...copies.values()].map((name) => `wire ${name};`),
    [...copies].map(([node, copy]) => `buf #${step} (${copy}, ${names[node]!});`),
    parts,
    holders.length
      ? ['// Stored charge', ...holders.map((name) => `buf (weak1, weak0) #${step} (${name}, ${name});`)]
      : [],
  ];
  return HEADING + moduleText(identifier(top.name), ports, paragraphs);
}

function gateText({ op, inverts, inputs, high, low }: LogicGate): string {
  const type = GATES[inputs.length > 1 ? op : 'single'][+inverts]!;
  return Math.min(high, low) === STRENGTHS.active ? type : `${type} (${DRIVES[high]}1, ${DRIVES[low]}0)`;
}

/** It always outweighs the charge of its node. */
function isAlwaysOn(device: SwitchDevice): boolean {
  return device.kind === 'gate' ? Math.min(device.high, device.low) > STRENGTHS.floating : device.kind === 'supply';
}
