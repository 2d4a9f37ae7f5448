import {
  type BooleanEquation,
  type Equations,
  type Expr,
  type Facility,
  mapOperands,
  operandsOf,
  type Ref,
} from '@decksmith/ir';
import { FacilityTable } from './table.ts';

/** What to call an expression if it gets a terminal. */
export interface NameHint {
  readonly name: string;
  /** It gets one even if it is used once. */
  readonly always?: boolean;
  readonly numbered?: boolean;
  /** What it is made for, if not the equation that first uses it. */
  readonly origin?: Facility;
}

/** Nothing is saved by naming these. */
function isTrivial(expr: Expr): boolean {
  if (expr.op === 'not' || expr.op === 'fan' || expr.op === 'concat') return operandsOf(expr).every(isTrivial);
  return expr.op === 'const' || expr.op === 'ref';
}

/**
 * Writes each expression once: where a terminal already has it as its source, or else in a new terminal.
 * Equal expressions must be the same object.
 */
export function shareDuplicates(equations: Equations, hints: ReadonlyMap<Expr, NameHint>): Equations {
  const uses = countUses(equations);
  const table = new FacilityTable(equations);
  const terminals: BooleanEquation[] = [];
  const named = new Map<Expr, Ref>();
  for (const { target, source } of equations.terminals)
    if (!isTrivial(source) && !named.has(source)) named.set(source, target);

  const spellOut = (expr: Expr, user: Facility): Expr => mapOperands(expr, (operand) => rewrite(operand, user));
  const rewrite = (expr: Expr, user: Facility): Expr => {
    const known = named.get(expr);
    if (known) return known;
    const hint = hints.get(expr);
    const source = spellOut(expr, user);
    const isWrapper = expr.op === 'fan' || (expr.op === 'not' && !hint);
    if (isTrivial(source) || isWrapper || !(uses.get(expr)! > 1 || hint?.always)) return source;
    const name =
      hint && !hint.numbered ? table.names.claim(hint.name) : table.names.numbered(hint?.name ?? `${user.name}_t`);
    const target = table.add(name, expr.width, { kind: 'terminal', generated: true }, hint?.origin ?? user);
    terminals.push({ target, source });
    named.set(expr, target);
    return target;
  };

  for (const { target, source } of equations.terminals) {
    const user = equations.facilities[target.facility]!;
    terminals.push({ target, source: named.get(source) === target ? spellOut(source, user) : rewrite(source, user) });
  }
  const transfers = equations.transfers.map((transfer) => {
    const user = equations.facilities[transfer.target.facility]!;
    return { ...transfer, condition: rewrite(transfer.condition, user), source: rewrite(transfer.source, user) };
  });
  const stores = equations.stores.map(({ memory, condition, address, source }) => {
    const user = equations.facilities[memory]!;
    return {
      memory,
      condition: rewrite(condition, user),
      address: rewrite(address, user),
      source: rewrite(source, user),
    };
  });
  return { ...equations, facilities: table.facilities, terminals, transfers, stores };
}

/** A complement or a fan-out is written out at each use, so each of its uses is also a use of its operand. */
function countUses({ terminals, transfers, stores }: Equations): Map<Expr, number> {
  const uses = new Map<Expr, number>();
  const use = (expr: Expr): void => {
    const count = uses.get(expr) ?? 0;
    uses.set(expr, count + 1);
    if (count === 0 || expr.op === 'not' || expr.op === 'fan') operandsOf(expr).forEach(use);
  };
  for (const { source } of terminals) use(source);
  for (const { condition, source } of transfers) [condition, source].forEach(use);
  for (const { condition, address, source } of stores) [condition, address, source].forEach(use);
  return uses;
}
