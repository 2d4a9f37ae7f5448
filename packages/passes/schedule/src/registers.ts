/**
 * What the registers hold at each step of a clock cycle.
 *
 * A register is cut into atoms, which every assignment takes whole. An atom's value is that of an assignment, or where
 * paths meet, a multiplexer. Each value knows the assignments that replace it and the multiplexers that it enters. So an
 * assignment becomes a transfer under the condition that it is made and that nothing replaces it.
 */
import {
  addTo,
  allOf,
  concat,
  disjoin,
  type Expr,
  type FacilityId,
  mapOperands,
  mux,
  not,
  overlaps,
  placeParts,
  type Ref,
  ref,
  slice,
  TRUE,
  wholeOf,
} from '@decksmith/ir';
import type { Span } from '@decksmith/source';
import { type Activity, anyActive, fewest, join, tellApart } from './activity.ts';
import type { Signal, Wiring } from './wiring.ts';

interface Value {
  readonly atom: Ref;
  readonly read: Signal;
  readonly replacedUnder: Activity[];
  readonly enters: Value[];
  /** A clock cycle can end with it. */
  lasts: boolean;
}

/** By atom. One that is missing has the value of its register. */
export type Holdings = ReadonlyMap<Ref, Value>;

interface Assignment {
  readonly activity: Activity;
  readonly parts: readonly { readonly value: Value; readonly offset: number }[];
  /** The source, by its terminal if it has one. */
  readonly source: (isReadTwice: boolean) => Expr;
  readonly span: Span;
}

/** Beyond so many, the replacements of a multiplexer's value get a terminal. */
const MOST_REPLACEMENTS = 4;

export class Registers {
  /** By register, leftmost first. */
  private readonly atoms = new Map<FacilityId, Ref[]>();
  private readonly values: Value[] = [];
  private readonly assignments: Assignment[] = [];

  /** @param isStored Whether a register is built. The others only carry values within a clock cycle. */
  constructor(
    private readonly wiring: Wiring,
    targets: readonly Ref[],
    private readonly isStored: (register: FacilityId) => boolean,
  ) {
    for (const target of targets) addTo(this.atoms, target.facility, target);
    for (const [id, parts] of this.atoms) this.atoms.set(id, disjoin([wholeOf(wiring.table, id), ...parts]));
  }

  /** An expression in terms of what the registers held at the last edge. */
  evaluate(expr: Expr, holdings: Holdings): Expr {
    if (expr.op !== 'ref') return mapOperands(expr, (operand) => this.evaluate(operand, holdings));
    const atoms = this.atomsOf(expr);
    if (!atoms.some((atom) => holdings.has(atom))) return expr;
    const parts = atoms.map((atom) => {
      const low = Math.max(atom.low, expr.low);
      const width = Math.min(atom.low + atom.width, expr.low + expr.width) - low;
      return slice(holdings.get(atom)?.read() ?? atom, low - atom.low, width);
    });
    return concat(joined(parts));
  }

  assign(holdings: Map<Ref, Value>, target: readonly Ref[], source: Expr, activity: Activity, span: Span): void {
    const shared = this.wiring.share({ ...this.wiring.table.originOf(target[0]!.facility), span }, 'new', source);
    let named: Expr | undefined;
    const parts = placeParts(target.flatMap((part) => this.atomsOf(part))).map(({ part: atom, offset }) => {
      const value = this.newValue(atom, () => slice((named = shared()), offset, atom.width));
      holdings.get(atom)?.replacedUnder.push(activity);
      holdings.set(atom, value);
      return { value, offset };
    });
    this.assignments.push({
      activity,
      parts,
      span,
      source: (isReadTwice) => (isReadTwice ? shared() : (named ?? source)),
    });
  }

  /** @param live Of the registers that are not stored, those that are still needed. */
  meet(
    ways: readonly { activity: Activity; holdings: Holdings }[],
    live: ReadonlySet<FacilityId>,
    span: Span,
  ): Holdings {
    if (ways.every(({ holdings }) => holdings === ways[0]!.holdings)) return ways[0]!.holdings;
    const met = new Map<Ref, Value>();
    for (const atom of new Set(ways.flatMap(({ holdings }) => [...holdings.keys()]))) {
      if (!this.isStored(atom.facility) && !live.has(atom.facility)) continue;
      const groups = new Map<Value | undefined, Activity[]>();
      for (const { activity, holdings } of ways) addTo(groups, holdings.get(atom), activity);
      met.set(atom, groups.size === 1 ? ways[0]!.holdings.get(atom)! : this.multiplexer(atom, groups, span));
    }
    return met;
  }

  /** A clock cycle ends with these. */
  end(holdings: Holdings): void {
    for (const value of holdings.values()) value.lasts = true;
  }

  /** Adds the transfers, once all else has read what it needs. */
  finish(): void {
    const { wiring } = this;
    const replacements = new Map<Value, readonly Activity[]>();
    for (const value of this.values.toReversed()) {
      if (!this.isStored(value.atom.facility)) continue;
      value.lasts ||= value.enters.some(({ lasts }) => lasts);
      const each = [...new Set([...value.replacedUnder, ...value.enters.flatMap((later) => replacements.get(later)!)])];
      const all = [each, fewest(each)].sort((a, b) => a.length - b.length)[0]!;
      const origin = wiring.table.originOf(value.atom.facility);
      const [isFew, stem] = [all.length <= MOST_REPLACEMENTS, `${origin.stem}_again`];
      replacements.set(value, isFew ? all : [{ signal: join(wiring, all, { ...origin, stem }).signal }]);
    }
    for (const { activity, parts, source, span } of this.assignments) {
      const runs: { atoms: Ref[]; offset: number; later: readonly Activity[] }[] = [];
      for (const { value, offset } of parts) {
        const [later, run] = [replacements.get(value), runs.at(-1)];
        if (!later || !value.lasts) continue;
        const isSame = run?.later.length === later.length && later.every((each) => run.later.includes(each));
        if (!isSame || run.offset !== offset + value.atom.width) runs.push({ atoms: [value.atom], offset, later });
        else runs[runs.length - 1] = { atoms: [...run.atoms, value.atom], offset, later };
      }
      for (const { atoms, offset, later } of runs) {
        const [target, whole] = [joined(atoms), source(runs.length > 1)];
        const condition = allOf([activity.signal(), ...(later.length ? [not(anyActive(later))] : [])]);
        const value = slice(whole, offset, concat(target).width);
        wiring.add(condition, { kind: 'transfer', target, source: value, enable: TRUE, span });
      }
    }
  }

  private atomsOf(bits: Ref): Ref[] {
    return (this.atoms.get(bits.facility) ?? []).filter((atom) => overlaps(atom, bits));
  }

  private newValue(atom: Ref, read: Signal): Value {
    return this.values[this.values.push({ atom, read, replacedUnder: [], enters: [], lasts: false }) - 1]!;
  }

  private multiplexer(atom: Ref, groups: ReadonlyMap<Value | undefined, Activity[]>, span: Span): Value {
    const { wiring } = this;
    const read = wiring.signal({ ...wiring.table.originOf(atom.facility), span }, 'now', atom.width, () => {
      // The value that most ways bring needs no condition, and that is the older one where they are as many.
      const ways = [...groups].reverse().sort(([a, as], [b, bs]) => bs.length - as.length || +!!a - +!!b);
      const conditions = tellApart(ways.map(([, activities]) => activities));
      const sources = ways.map(([value]) => value?.read() ?? atom);
      return selected(sources, conditions);
    });
    const value = this.newValue(atom, read);
    for (const source of groups.keys()) source?.enters.push(value);
    return value;
  }
}

/** The first source, unless the condition of another holds. Many make a tree, since expressions must stay shallow. */
function selected(sources: readonly Expr[], conditions: readonly Signal[]): Expr {
  if (sources.length <= 8) {
    return sources.reduce((otherwise, source, at) => {
      const condition = conditions[at]!();
      return condition.op === 'not' ? mux(condition.operand, otherwise, source) : mux(condition, source, otherwise);
    });
  }
  const half = sources.length >> 1;
  const isLate = anyActive(conditions.slice(half).map((signal) => ({ signal })));
  return mux(
    isLate,
    selected(sources.slice(half), conditions.slice(half)),
    selected(sources.slice(0, half), conditions),
  );
}

/** The parts of a concatenation, with neighbouring bits of a facility as one. */
function joined<Part extends Expr>(parts: readonly Part[]): (Part | Ref)[] {
  const runs: (Part | Ref)[] = [];
  for (const part of parts) {
    const last = runs.at(-1);
    if (
      part.op === 'ref' &&
      last?.op === 'ref' &&
      last.facility === part.facility &&
      last.low === part.low + part.width
    )
      runs[runs.length - 1] = ref(part.facility, last.width + part.width, part.low);
    else runs.push(part);
  }
  return runs;
}
