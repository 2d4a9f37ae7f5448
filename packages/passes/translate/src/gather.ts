/** Passes 5 and 6 bring together the actions on each target, and then cut the targets that overlap. */
import {
  addTo,
  allOf,
  anyOf,
  conditional,
  type Declarations,
  type Design,
  disjoin,
  type Expr,
  type FacilityId,
  gate,
  gated,
  groupBy,
  guardedActions,
  overlaps,
  type Ref,
  slice,
  type Statement,
  testsOf,
  TRUE,
  zeroExtend,
} from '@decksmith/ir';
import type { Distributed } from './conditions.ts';

export interface Driver {
  readonly condition: Expr;
  readonly source: Expr;
}

export interface Driven {
  readonly target: Ref;
  readonly drivers: readonly Driver[];
}

/** The two lists have the same conditions. */
export interface WritePort {
  readonly memory: FacilityId;
  readonly addresses: readonly Driver[];
  readonly drivers: readonly Driver[];
}

export interface Gathered extends Declarations, Pick<Distributed, 'readSignals' | 'firstCondition'> {
  readonly targets: readonly Driven[];
  readonly ports: readonly WritePort[];
}

/**
 * The stores to a memory share one port if no two can happen together. Otherwise each address has its own.
 * @param contested The facilities that two actions might drive in one cycle.
 */
export function gatherOperations({ bodies, ...design }: Distributed, contested: ReadonlySet<FacilityId>): Gathered {
  const targets = new Map<string, Driven & { drivers: Driver[] }>();
  const stores = new Map<string, (Driver & { memory: FacilityId; address: Expr })[]>();
  for (const { action, guard } of guardedActions({ ...design, bodies })) {
    const condition = allOf(testsOf(guard));
    if (action.kind === 'store') {
      const { memory, address, source } = action;
      addTo(stores, `${memory} ${contested.has(memory) ? spell(address) : ''}`, { memory, address, source, condition });
    } else if (action.kind !== 'goto') {
      const target = action.target[0]!;
      const key = `${target.facility} ${target.low} ${target.width}`;
      const driven = targets.get(key) ?? { target, drivers: [] };
      driven.drivers.push({ condition, source: action.source });
      targets.set(key, driven);
    }
  }
  const ports = [...stores.values()].map((drivers): WritePort => {
    const width = drivers.reduce((most, { address }) => Math.max(most, address.width), 1);
    const addresses = drivers.map(({ condition, address }) => ({ condition, source: zeroExtend(address, width) }));
    return { memory: drivers[0]!.memory, addresses, drivers };
  });
  return { ...design, targets: [...targets.values()], ports };
}

const spell = (expr: Expr): string =>
  JSON.stringify(expr, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value));

export function disjoinSubfacilities(gathered: Gathered): Gathered {
  const targets = [...groupBy(gathered.targets, ({ target }) => target.facility).values()].flatMap((group) =>
    disjoin(group.map(({ target }) => target)).map((piece): Driven => {
      const drivers = group
        .filter(({ target }) => overlaps(target, piece))
        .flatMap(({ target, drivers: whole }) =>
          whole.map(({ condition, source }) => ({
            condition,
            source: slice(source, piece.low - target.low, piece.width),
          })),
        );
      return { target: piece, drivers };
    }),
  );
  return { ...gathered, targets };
}

export function gatheredAsDesign({ targets, ports, ...design }: Gathered): Design {
  const bodies = design.blocks.map((): Statement[] => []);
  const sum = (drivers: readonly Driver[]): Expr =>
    gate(
      'or',
      drivers.map(({ condition, source }) => gated(condition, source)),
    );
  const whenever = (drivers: readonly Driver[]): Expr => anyOf(drivers.map(({ condition }) => condition));
  for (const { target, drivers } of targets) {
    const { kind, block, span } = design.facilities[target.facility]!;
    const action = { target: [target], source: sum(drivers), span };
    bodies[block]!.push(
      kind === 'terminal'
        ? { kind: 'connect', ...action }
        : conditional(whenever(drivers), { kind: 'transfer', ...action, enable: TRUE }),
    );
  }
  for (const { memory, addresses, drivers } of ports) {
    const { block, span } = design.facilities[memory]!;
    bodies[block]!.push(
      conditional(whenever(drivers), {
        kind: 'store',
        memory,
        address: sum(addresses),
        source: sum(drivers),
        enable: TRUE,
        span,
      }),
    );
  }
  return { ...design, bodies };
}
