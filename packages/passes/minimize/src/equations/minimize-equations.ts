/**
 * Minimizes each BE and RTE, as sections 6.1 and 6.2 of Shiva's "DDL System: Final Report" have MOMIN do.
 *
 * Each is tried as it stands, and with more and more substituted: generated terminals, then states and decoders, then
 * the deck's own one-bit terminals.
 * Two states of one automaton are never 1 together, and an RTE's source is free while its condition is 0. The form
 * with the fewest literals wins, so an equation never grows.
 */
import {
  type Design,
  type Equations,
  type Expr,
  type FacilityId,
  groupBy,
  mapOperands,
  operandsOf,
  type Ref,
  visitExpr,
} from '@decksmith/ir';
import { Cover } from '@decksmith/logic';
import type { PassResult } from '@decksmith/source';
import { minimize } from '../minimize.ts';
import { addSums, constantSum, copyInto, outputSum, type Sum, SumMinimizer, sumOfProducts, unionOf } from '../sums.ts';
import { Atoms, decoderOf } from './atoms.ts';

export interface EquationStats {
  readonly literalsBefore: number;
  readonly literalsAfter: number;
}

/** @param design What the equations were translated from. It tells the user's terminals and the states from the rest. */
export function minimizeEquations(equations: Equations, design: Design): PassResult<Equations, EquationStats> {
  const minimizer = new SumMinimizer();
  const sources = new Map(equations.terminals.map(({ target, source }) => [target.facility, source]));
  const bitOf = (part: Expr): FacilityId | undefined =>
    part.op === 'ref' && equations.facilities[part.facility]!.width === 1 ? part.facility : undefined;
  const stateOf = (part: Expr) => {
    const facility = design.facilities[bitOf(part) ?? -1];
    return facility?.kind === 'state' ? facility : undefined;
  };
  const generated = (part: Expr): Expr | undefined =>
    (bitOf(part) ?? -1) >= design.facilities.length ? sources.get(bitOf(part)!) : undefined;
  const decoded = (part: Expr): Expr | undefined =>
    stateOf(part) ? sources.get(bitOf(part)!) : (generated(part) ?? decoderOf(part));
  const levels = [
    () => undefined,
    generated,
    decoded,
    (part: Expr) => sources.get(bitOf(part) ?? -1) ?? decoderOf(part),
  ];

  const smallest = (given: Expr, condition?: Expr): Expr => {
    if (given.op === 'ref' && !condition) return given;
    const expr = withinAtoms(given, smallest);
    const forms = levels.flatMap((definitionOf) => {
      const atoms = new Atoms(minimizer, definitionOf);
      const on = atoms.sumOf(expr, 0);
      if (!on) return [];
      const idle = (condition && atoms.sumOf(condition, 1)) ?? constantSum(false);
      const states = atoms.exprs.map(stateOf);
      const clashes = states.flatMap((state, a) =>
        states.flatMap((other, b) => (a < b && state && state.register === other?.register ? [[2 * a, 2 * b]] : [])),
      );
      return [atoms.exprOf(withFreedom(on, addSums(idle, sumOfProducts(clashes)), minimizer), expr.width)];
    });
    return forms.reduce((best, form) => (literalsIn(form) < literalsIn(best) ? form : best), expr);
  };

  const output = withoutUnused(design.facilities.length, {
    ...equations,
    terminals: equations.terminals.map(({ target, source }) => ({ target, source: smallest(source) })),
    transfers: equations.transfers.map(({ target, condition, source }) => ({
      target,
      condition: smallest(condition),
      source: smallest(source, condition),
      gated: false,
    })),
    stores: equations.stores.map((store) => ({
      ...store,
      condition: smallest(store.condition),
      address: smallest(store.address, store.condition),
      source: smallest(store.source, store.condition),
    })),
  });
  const total = (all: Equations): number => expressionsIn(all).reduce((sum, expr) => sum + literalsIn(expr), 0);
  return { output, stats: { literalsBefore: total(equations), literalsAfter: total(output) }, diagnostics: [] };
}

function withFreedom(on: Sum, free: Sum, minimizer: SumMinimizer): Sum {
  if (free.cover.size === 0) return minimizer.minimized(on);
  const support = unionOf([on.support, free.support]);
  const coverOf = (sum: Sum): Cover => copyInto(new Cover(support.length, 1), support, sum);
  return outputSum(minimize({ on: coverOf(on), dontCare: coverOf(free) }, { effort: 'fast' }).output, 0, support);
}

/** Applies a change to the operands of the parts that are not bitwise logic. */
function withinAtoms(expr: Expr, change: (operand: Expr) => Expr): Expr {
  const isLogic = ['not', 'and', 'or', 'xor', 'fan', 'mux'].includes(expr.op);
  return mapOperands(expr, (operand) => (isLogic ? withinAtoms(operand, change) : change(operand)));
}

function literalsIn(expr: Expr): number {
  return operandsOf(expr).reduce(
    (sum, operand) => sum + literalsIn(operand),
    +(expr.op === 'ref' || expr.op === 'read'),
  );
}

function expressionsIn({
  terminals,
  transfers,
  stores,
}: Pick<Equations, 'terminals' | 'transfers' | 'stores'>): Expr[] {
  return [
    ...terminals.map(({ source }) => source),
    ...transfers.flatMap(({ condition, source }) => [condition, source]),
    ...stores.flatMap(({ condition, address, source }) => [condition, address, source]),
  ];
}

/** Drops the terminals from `first` on that nothing reads any more. */
function withoutUnused(first: FacilityId, equations: Equations): Equations {
  const { facilities, terminals, transfers, stores, readSignals, aliases, outputs } = equations;
  const used = new Set([...facilities.keys()].filter((id) => id < first || facilities[id]!.kind !== 'terminal'));
  const seen = new Set<Expr>();
  const note = (expr: Expr): void => visitExpr(expr, (part) => part.op === 'ref' && used.add(part.facility), seen);
  for (const id of readSignals.values()) used.add(id);
  [
    ...expressionsIn({ terminals: [], transfers, stores }),
    ...[...aliases, ...outputs].map(({ value }) => value),
  ].forEach(note);
  const byTarget = groupBy(terminals, ({ target }) => target.facility);
  for (const id of used) for (const { source } of byTarget.get(id) ?? []) note(source);

  const ids = new Map([...facilities.keys()].filter((id) => used.has(id)).map((id, place) => [id, place]));
  const movedRef = (part: Ref): Ref => ({ ...part, facility: ids.get(part.facility)! });
  const moved = (expr: Expr): Expr => (expr.op === 'ref' ? movedRef(expr) : mapOperands(expr, moved));
  return {
    ...equations,
    facilities: facilities.filter((_, id) => used.has(id)),
    aliases: aliases.map((alias) => ({ ...alias, value: moved(alias.value) })),
    outputs: outputs.map((alias) => ({ ...alias, value: moved(alias.value) })),
    terminals: terminals
      .filter(({ target }) => used.has(target.facility))
      .map(({ target, source }) => ({ target: movedRef(target), source: moved(source) })),
    transfers: transfers.map((one) => ({
      ...one,
      target: movedRef(one.target),
      condition: moved(one.condition),
      source: moved(one.source),
    })),
    stores: stores.map((one) => ({
      ...one,
      condition: moved(one.condition),
      address: moved(one.address),
      source: moved(one.source),
    })),
    readSignals: new Map([...readSignals].map(([memory, id]) => [memory, ids.get(id)!])),
  };
}
