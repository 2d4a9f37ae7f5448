/**
 * Pass 7, with the improvements that section 5.5 of Shiva's "DDL System: Final Report" asks for.
 *
 * 1. The generated terminals are put back where they are used, and constants are removed.
 * 2. Drivers with a common source are factored: `a*C + b*C` becomes `(a + b)*C`.
 * 3. Whatever is still used twice gets a terminal, as does the condition of each RTE.
 */
import {
  anyOf,
  type BooleanEquation,
  type Equations,
  type Expr,
  type FacilityId,
  gate,
  gated,
  groupBy,
  isZero,
  type StoreEquation,
  type TransferEquation,
  TRUE,
} from '@decksmith/ir';
import { Algebra } from './algebra.ts';
import type { Driver, Gathered } from './gather.ts';
import { type NameHint, shareDuplicates } from './share.ts';

export function simplify({ targets, ports, firstCondition, ...design }: Gathered): Equations {
  const { facilities } = design;
  const isGenerated = (id: FacilityId): boolean => id >= firstCondition;
  const definitions = new Map<FacilityId, Expr>();
  const hints = new Map<Expr, NameHint>();
  const algebra: Algebra = new Algebra(
    ({ facility }) => (facilities[facility]!.kind === 'clock' ? algebra.simplify(TRUE) : definitions.get(facility)),
    (expr) => hints.has(expr),
  );
  const hinted = (expr: Expr, hint: NameHint): Expr => {
    const simple = algebra.simplify(expr);
    if (!hints.has(simple)) hints.set(simple, hint);
    return simple;
  };

  /** The condition under which any driver is active, and their value. One source needs no gating of its own. */
  const factor = (
    all: readonly Driver[],
    name: string,
    suffix?: string,
  ): { condition: Expr; source: Expr; gated: boolean } => {
    const drivers = all.map(({ condition, source }) => ({
      condition: algebra.simplify(condition),
      source: algebra.simplify(source),
    }));
    const live = drivers.filter(({ condition }) => !isZero(condition));
    const any = anyOf(live.map(({ condition }) => condition));
    const condition = suffix ? hinted(any, { name: name + suffix, always: true }) : any;
    const groups = [...groupBy(live.length ? live : drivers, ({ source }) => source)];
    if (suffix && groups.length === 1) return { condition, source: groups[0]![0], gated: false };
    const terms = groups.map(([source, group]) => {
      const when = anyOf(group.map((driver) => driver.condition));
      const isSelect = group.length > 1 && source.op !== 'const';
      return gated(isSelect ? hinted(when, { name: `${name}_sel`, always: true, numbered: true }) : when, source);
    });
    return { condition, source: algebra.simplify(gate('or', terms)), gated: true };
  };

  for (const { target, drivers } of targets
    .filter(({ target }) => isGenerated(target.facility))
    .sort((a, b) => a.target.facility - b.target.facility)) {
    const { source } = drivers[0]!;
    const origin = facilities[target.facility]!;
    const name = origin.name.replace(/\d+$/, '');
    // The two branches of a condition share its test, so the test stays whole too.
    const test = source.op === 'and' ? source.operands.at(-1)! : source;
    hinted(test.op === 'not' ? test.operand : test, { name, numbered: true, origin });
    definitions.set(target.facility, hinted(source, { name, numbered: true, origin }));
  }
  const terminals: BooleanEquation[] = [];
  const transfers: TransferEquation[] = [];
  for (const { target, drivers } of targets.filter(({ target }) => !isGenerated(target.facility))) {
    const { kind, name } = facilities[target.facility]!;
    if (kind === 'terminal') terminals.push({ target, source: factor(drivers, name).source });
    else transfers.push({ target, ...factor(drivers, name, '_en') });
  }
  const stores = ports.map(({ memory, addresses, drivers }): StoreEquation => {
    const { name } = facilities[memory]!;
    const { condition, source } = factor(drivers, name, '_write');
    return { memory, condition, source, address: factor(addresses, name, '_write').source };
  });

  const happens = ({ condition }: { condition: Expr }): boolean => !isZero(condition);
  const kept = facilities.filter((_, id) => !isGenerated(id));
  return shareDuplicates(
    { ...design, facilities: kept, terminals, transfers: transfers.filter(happens), stores: stores.filter(happens) },
    hints,
  );
}
