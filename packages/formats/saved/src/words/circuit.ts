import {
  type CircuitNode,
  type Design,
  expandCircuit,
  type Placement,
  type SwitchCircuit,
  type SwitchDevice,
  type SwitchModule,
  type SwitchNode,
} from '@decksmith/ir';
import { limits, plural } from '@decksmith/source';
import { about, checked, type Codec, flag, oneOf, optional, requireIndex } from '../codec/codec.ts';
import { list, record, rows, variant } from '../codec/composite.ts';
import { Table } from '../codec/table.ts';
import type { Walk } from '../codec/walk.ts';
import type { Kit } from '../kit.ts';
import { blockOf } from './declarations.ts';
import { localName } from './facilities.ts';
import type { Scope } from './scope.ts';

const placedIn = ({ parts }: SwitchModule): SwitchModule[] =>
  parts.flatMap((part) => (part.kind === 'placement' ? part.module : []));

function devicesWith<More extends object>({ index: node, span }: Kit, more: More) {
  const strength = about('1 is stored charge, 2 resistive and 3 active.', oneOf(1, 2, 3));
  const op = oneOf('and', 'or', 'xor');
  return {
    transistor: [
      'It conducts while its gate is at the level "on".',
      { on: oneOf(0, 1), gate: node, source: node, drain: node, strength, ...more, span },
    ],
    gate: [
      'It drives a 1 with the strength "high", and a 0 with "low".',
      { op, inverts: flag(), output: node, inputs: list(node, 1), high: strength, low: strength, ...more, span },
    ],
    supply: ['It holds a node at a level.', { node, level: oneOf(0, 1), ...more, span }],
  } as const;
}

export function circuitOf(scope: Scope): Codec<SwitchCircuit> {
  const { kit } = scope;
  const { span } = kit;
  const modules = new Table<SwitchModule>({ noun: 'module', partsOf: placedIn, mostDepth: limits.nesting + 1 });
  const part = variant<SwitchDevice | Placement, 'kind'>('kind', {
    ...devicesWith(kit, {}),
    placement: [
      'One of "modules", with a node for each of its ports.',
      { module: modules.use, nodes: list(kit.index), span },
    ],
  });
  const module = record<SwitchModule>({
    name: kit.identifier,
    ports: about('Of its first nodes. Either all are open or none is.', list(oneOf('input', 'output', 'open'))),
    isRelational: about('Its devices are constraints, and none is said to drive a node.', flag()),
    span,
    nodes: rows(record<SwitchNode>({ name: localName(kit), spelling: optional(localName(kit)), span })),
    parts: rows(part),
  });
  const sizes = new Map<SwitchModule, number>();
  const circuit = record<SwitchCircuit & { readonly modules?: undefined }>({
    modules: modules.field(module, (one, walk) => {
      checkModule(one, walk);
      const own = one.nodes.length - one.ports.length + one.parts.length;
      sizes.set(
        one,
        placedIn(one).reduce((sum, inner) => sum + sizes.get(inner)!, own),
      );
    }),
    top: about('An index into "modules".', modules.use),
    blocks: rows(blockOf(scope)),
    nodes: rows(record<CircuitNode>({ name: kit.identifier, localName: localName(kit), block: scope.block, span })),
    devices: rows(variant<SwitchCircuit['devices'][number], 'kind'>('kind', devicesWith(kit, { block: scope.block }))),
  });
  return kit.define('SwitchCircuit', 'Transistors and gates on nodes: as modules, and with the top one expanded.', () =>
    checked(circuit, (one, walk) => checkExpansion(one, sizes.get(one.top)!, walk)),
  );
}

function checkModule({ nodes, ports, parts }: SwitchModule, walk: Walk): void {
  if (ports.length > nodes.length) walk.fail('there are more ports than nodes', 'ports');
  if (ports.includes('open') && ports.some((port) => port !== 'open'))
    walk.fail('all ports are open, or none', 'ports');
  walk.distinct(nodes, ({ name }) => name, 'name', 'nodes');
  parts.forEach((part, at) => {
    for (const node of nodesOf(part)) requireIndex('node', node, nodes.length, walk, 'parts', at);
    if (part.kind === 'placement' && part.nodes.length !== part.module.ports.length)
      walk.fail(`${part.module.name} has ${plural(part.module.ports.length, 'port')}`, 'parts', at, 'nodes');
  });
}

function nodesOf(part: SwitchDevice | Placement): readonly number[] {
  if (part.kind === 'transistor') return [part.gate, part.source, part.drain];
  if (part.kind === 'gate') return [part.output, ...part.inputs];
  return part.kind === 'supply' ? [part.node] : part.nodes;
}

/** Writers take the modules, and simulators the expansion. */
function checkExpansion(circuit: SwitchCircuit, size: number, walk: Walk): void {
  const message = 'this is not what the top module expands to';
  if (size > circuit.blocks.length + circuit.nodes.length + circuit.devices.length) walk.fail(message);
  const expanded = expandCircuit(circuit.top);
  const textOf = (item: object | undefined): string =>
    JSON.stringify(
      Object.entries(item ?? {})
        .filter(([key]) => key !== 'span')
        .sort(),
    );
  for (const key of ['blocks', 'nodes', 'devices'] as const) {
    if (circuit[key].length !== expanded[key].length) walk.fail(message, key);
    if (key === 'blocks' && circuit.blocks.some(({ parameters }) => parameters)) walk.fail(message, key);
    circuit[key].forEach((item, at) => textOf(item) === textOf(expanded[key][at]) || walk.fail(message, key, at));
  }
}

export function checkNodes({ circuit, facilities, blocks, obstacles }: Design, walk: Walk): void {
  if (!circuit) return;
  if (circuit.blocks.length !== blocks.length) walk.fail("a circuit's blocks are those of its design", 'blocks');
  if (circuit.nodes.length !== facilities.length) walk.fail('there must be a facility for each node', 'facilities');
  facilities.forEach(({ kind, name, width }, id) => {
    const isRight = kind === 'register' || (kind === 'input' && id < circuit.top.ports.length);
    if (!isRight || width !== 2 || name !== circuit.nodes[id]!.name)
      walk.fail("a node's facility has its name and two bits, and is a register or a port's input", 'facilities', id);
  });
  if (!obstacles?.length && circuit.devices.some(({ kind }) => kind === 'transistor'))
    walk.fail('a circuit with transistors cannot be built, so "obstacles" must say why');
}
