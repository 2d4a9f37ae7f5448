/**
 * Ports for transfers to outer registers and stores to outer memories. Inside, the actions on one target become an
 * enable and data. Outside, one action takes these, so that the ORing of drivers is left to the storage's home.
 */
import {
  anyOf,
  conditional,
  disjoin,
  type Expr,
  groupBy,
  overlaps,
  plainShape,
  type Ref,
  ref,
  slice,
  type Statement,
  type Store,
  type Transfer,
  zeroExtend,
} from '@decksmith/ir';
import type { Homes } from './homes.ts';
import type { Instance } from './instances.ts';
import { OUTPUT, type Ports } from './ports.ts';
import { connect } from './statements.ts';

/** Statements for an instance and for its parent. */
export interface Crossing {
  readonly inside: Statement[];
  readonly outside: Statement[];
}

/** `enable` is the whole condition of each action here. */
type Write = Pick<Transfer, 'enable' | 'span'>;

/**
 * Drives a port with the writes' values, and returns what stands for them outside. A value only matters while it is
 * enabled, so a lone one needs no gates, and a constant that all agree on needs no port.
 */
function carry<Item extends Write>(
  port: Ref,
  writes: readonly Item[],
  valueOf: (write: Item) => Expr,
  inside: Statement[],
): Expr {
  const values = writes.map(valueOf);
  const first = values[0]!;
  if (first.op === 'const' && values.every((value) => value.op === 'const' && value.value === first.value))
    return first;
  writes.forEach(({ enable, span }, index) => {
    const action = connect([port], values[index]!, span);
    inside.push(writes.length === 1 ? action : conditional(enable, action));
  });
  return port;
}

const enabling = (target: Ref, writes: readonly Write[]): Statement =>
  connect([target], anyOf(writes.map(({ enable }) => enable)), writes[0]!.span);

/**
 * A register's enable has a bit for each piece that is written on its own.
 * @param transfers Each has one part of a port of `data` as its target.
 */
export function transferPorts(instance: Instance, table: Homes, data: Ports, transfers: readonly Transfer[]): Crossing {
  const crossing: Crossing = { inside: [], outside: [] };
  for (const [port, group] of groupBy(transfers, ({ target }) => target[0]!.facility)) {
    const pieces = disjoin(group.map(({ target }) => target[0]!));
    const name = `${data.signalOf(port)!.name}_en`;
    const enables = table.add(instance, name, plainShape(pieces.length), OUTPUT);
    pieces.forEach((piece, index) => {
      const enable = ref(enables.facility, 1, pieces.length - 1 - index);
      const writes = group.filter(({ target }) => overlaps(target[0]!, piece));
      const share = ({ target, source }: Transfer): Expr => slice(source, piece.low - target[0]!.low, piece.width);
      const source = carry(piece, writes, share, crossing.inside);
      crossing.inside.push(enabling(enable, writes));
      const { span } = writes[0]!;
      crossing.outside.push({ kind: 'transfer', target: data.outer(piece), source, enable, span });
    });
  }
  return crossing;
}

/** @param stores Stores to one memory. They have one address, or else no two can happen together. */
export function storePort(instance: Instance, table: Homes, name: string, stores: readonly Store[]): Crossing {
  const { memory, span } = stores[0]!;
  const width = stores.reduce((most, { address }) => Math.max(most, address.width), 1);
  const enable = table.add(instance, `${name}_write`, [], OUTPUT);
  const addressPort = table.add(instance, `${name}_write_address`, plainShape(width), OUTPUT);
  const dataPort = table.add(instance, `${name}_write_data`, table.facilities[memory]!.shape, OUTPUT);
  const inside = [enabling(enable, stores)];
  const address = carry(addressPort, stores, (store) => zeroExtend(store.address, width), inside);
  const source = carry(dataPort, stores, (store) => store.source, inside);
  return { inside, outside: [{ kind: 'store', memory, address, source, enable, span }] };
}
