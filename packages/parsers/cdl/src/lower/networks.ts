/** Terminals, decoders and data selectors. */
import {
  bitLength,
  concat,
  constant,
  equal,
  type Expr,
  gate,
  gated,
  plainShape,
  rangeLength,
  type Ref,
  ref,
  selectOffsets,
  slice,
} from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { fail, plural } from '@decksmith/source';
import { descendants } from '../syntax.ts';
import type { Circuit, Scope } from './circuit.ts';
import type { Definition, Network } from './devices.ts';
import { lowerInto, lowerOperands, lowerValue, widened } from './expressions.ts';
import { highEnd, membersOf } from './numbers.ts';

function valueOf({ name, shape }: Network, definition: Definition, scope: Scope): Expr {
  const { value, head } = definition;
  if (definition.kind === 'value')
    return definition.bits
      ? lowerInto(value, scope, rangeLength(definition.bits), quote(head))
      : lowerValue(value, scope);

  const code = scope.circuit.share(lowerValue(value, scope), `${name.text}_code`, head.span);
  const highest = definition.kind === 'decoder' ? highEnd(shape[0]!) : definition.inputs.length - 1;
  if (bitLength(highest) > code.width) {
    fail('out-of-range', head.span, `${quote(value)} has ${plural(code.width, 'bit')}, so it is never ${highest}`, {
      hint: `its values are 0 to ${2 ** code.width - 1}, and each has one ${definition.kind === 'decoder' ? 'output' : 'input'}`,
    });
  }
  const is = (number: number): Expr => equal(code, constant(BigInt(number), code.width));
  scope.circuit.meter.spend(definition.kind === 'decoder' ? rangeLength(shape[0]!) : 0, head.span);
  if (definition.kind === 'decoder') return concat(membersOf(shape[0]!).map(is));
  return gate(
    'or',
    widened(lowerOperands(definition.inputs, scope, 0)).map((input, number) => gated(is(number), input)),
  );
}

const lowOf = ({ shape }: Network, definition: Definition): number =>
  definition.kind === 'value' && definition.bits ? Math.min(...selectOffsets(shape, [definition.bits])!) : 0;

/** A piece that is numbered the other way round than the whole has its bits in reverse. */
function inOrder({ shape }: Network, definition: Definition, value: Expr): Expr {
  const bits = definition.kind === 'value' ? definition.bits : undefined;
  if (!bits || bits.left === bits.right || bits.left < bits.right === shape[0]!.left < shape[0]!.right) return value;
  return concat(Array.from({ length: value.width }, (_, bit) => slice(value, bit, 1)));
}

/** Drives a facility with the network's value. */
export function connectNetwork(network: Network, { facility }: Ref, scope: Scope): void {
  const { circuit } = scope;
  for (const definition of network.definitions) {
    circuit.diagnostics.attempt(() => {
      const source = inOrder(network, definition, valueOf(network, definition, scope));
      const target = ref(facility, source.width, lowOf(network, definition));
      circuit.connect(target, source, definition.head.span);
      if (definition.kind === 'decoder') circuit.implications.oneHot(target);
      else circuit.implications.define(target, source);
    });
  }
}

/** The value of a network that an operator declares. */
export function networkValue(network: Network, scope: Scope): Expr {
  const { open } = scope.circuit;
  if (open.has(network)) failCircular(network);
  open.add(network);
  try {
    const pieces = network.definitions.map((definition) => ({
      low: lowOf(network, definition),
      value: inOrder(network, definition, valueOf(network, definition, scope)),
    }));
    if (!network.isSized) network.shape = plainShape(pieces[0]!.value.width);
    let top = 0;
    const parts = pieces
      .sort((a, b) => a.low - b.low)
      .flatMap(({ low, value }) => {
        const gap = low > top ? [constant(0n, low - top)] : [];
        top = low + value.width;
        return [...gap, value];
      });
    return concat(parts.reverse());
  } finally {
    open.delete(network);
  }
}

function failCircular({ name }: Network): never {
  fail('combinational-loop', name.span, `${name.text} depends on itself, with no storage between`, {
    hint: 'put a register in the loop',
  });
}

/** A network that declares no bits is as wide as its value, and numbered from 1. It may read one that comes later. */
export function sizeNetworks(scope: Scope): void {
  const { circuit } = scope;
  for (const network of inDependencyOrder(circuit)) {
    const value = circuit.rehearse(() => valueOf(network, network.definitions[0]!, scope));
    if (!value) {
      circuit.all.devices.lose(network.name);
      continue;
    }
    const id = circuit.idOf(network);
    network.shape = plainShape(value.width);
    circuit.builder.facilities[id] = { ...circuit.builder.facilities[id]!, shape: network.shape, width: value.width };
    circuit.declared.set(network, ref(id, value.width));
  }
}

/** A depth-first search, through operators too. Loops are left for the check that every design gets. */
function inDependencyOrder({ all: { devices, parts }, operators }: Circuit): Network[] {
  type Vertex = Network | NonNullable<ReturnType<typeof operators.peek>>;
  const unsized = (device: (typeof devices.all)[number] | undefined): Network[] =>
    device?.kind === 'network' && !device.isSized ? [device] : [];
  const written = (networks: readonly Network[]) =>
    networks.flatMap(({ definitions }) =>
      definitions.flatMap((definition) => [
        definition.value,
        ...(definition.kind === 'selector' ? definition.inputs : []),
      ]),
    );
  const needsOf = (vertex: Vertex): Vertex[] => {
    const roots =
      'kind' in vertex
        ? written([vertex])
        : [
            ...vertex.statements.flatMap(({ body }) => body),
            ...written(vertex.locals.devices.all.filter((device) => device.kind === 'network')),
          ];
    return descendants(roots).flatMap((node): Vertex[] => {
      if (node.kind === 'reference') return unsized(devices.peek(node.name) ?? parts.peek(node.name)?.of);
      const operator = node.kind === 'apply' && operators.peek(node.operator);
      return operator ? [operator] : [];
    });
  };
  const order: Network[] = [];
  const seen = new Set<Vertex>();
  const path: { vertex?: Vertex; pending: Vertex[] }[] = [{ pending: devices.all.flatMap(unsized).reverse() }];
  for (let frame = path.at(-1); frame; frame = path.at(-1)) {
    const next = frame.pending.pop();
    if (!next) {
      path.pop();
      if (frame.vertex && 'kind' in frame.vertex) order.push(frame.vertex);
    } else if (!seen.has(next)) {
      seen.add(next);
      path.push({ vertex: next, pending: needsOf(next) });
    }
  }
  return order;
}
