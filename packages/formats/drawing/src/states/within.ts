/**
 * What a design's expressions come to while one automaton is in one state. Decks decide their next states in many ways:
 * within a state, outside all of them, or through terminals. Folding what the state makes constant treats them alike.
 */
import {
  constant,
  type Design,
  equal,
  type Expr,
  type FacilityId,
  FALSE,
  type GuardedAction,
  isOnes,
  isZero,
  mapOperands,
  type Ref,
  slice,
  testsOf,
  TRUE,
} from '@decksmith/ir';
import { joined, opposite, sizeOf } from './conditions.ts';
import { reduced } from './fold.ts';

export interface Case {
  readonly condition: Expr;
  readonly value: Expr;
}

export interface Machine {
  readonly design: Design;
  readonly register: FacilityId;
  /** The actions that drive a facility and may be active in a state. Undefined if a routine gives its value. */
  driversOf(facility: FacilityId, code: bigint): readonly GuardedAction[] | undefined;
}

/** Keeps recursion within any stack. Deeper terminals stay as their names. */
const MOST_DEPTH = 600;
/** A generated terminal is spelt out up to this size, since its name says nothing. */
const SPELT_OUT = 24;
const MOST_CASES = 64;
const MOST_ARMS = 16;

export class Within {
  private readonly folded = new Map<Expr, Expr>();
  private readonly drivers = new Map<FacilityId, Case[] | undefined>();
  private depth = 0;

  constructor(
    private readonly machine: Machine,
    private readonly code: bigint,
  ) {}

  conditionOf({ guard, action }: GuardedAction): Expr {
    const tests: Expr[] = [];
    for (const test of [...testsOf(guard), ...('enable' in action ? [action.enable] : [])]) {
      if (isZero(this.fold(test))) return FALSE;
      tests.push(this.fold(test));
    }
    return joined('and', tests);
  }

  /** Takes a value apart along its multiplexers and the connections of its terminals. */
  casesOf(source: Expr, given: Expr): Case[] {
    return this.split(this.fold(source), given);
  }

  private split(whole: Expr, given: Expr): Case[] {
    const [open, cases] = [[{ condition: given, value: whole }], [] as Case[]];
    for (const [at, { condition, value }] of open.entries()) {
      const branches = at < MOST_CASES ? this.branchesOf(value) : undefined;
      if (!branches) cases.push({ condition, value });
      for (const branch of branches ?? []) {
        const both = joined('and', [condition, branch.condition]);
        if (!isZero(both)) open.push({ condition: both, value: branch.value });
      }
    }
    return cases;
  }

  private branchesOf(value: Expr): Case[] | undefined {
    if (value.op === 'mux') {
      const { condition, then, otherwise } = value;
      return [
        { condition, value: then },
        { condition: opposite(condition), value: otherwise },
      ];
    }
    const drivers = value.op === 'ref' ? this.driversOf(value) : undefined;
    if (!drivers) return undefined;
    const none = opposite(
      joined(
        'or',
        drivers.map(({ condition }) => condition),
      ),
    );
    return [...drivers, { condition: none, value: constant(0n, value.width) }];
  }

  /** For a whole terminal whose connections all drive the whole of it. */
  private driversOf({ facility: id, width }: Ref): Case[] | undefined {
    const facility = this.machine.design.facilities[id]!;
    if (facility.kind !== 'terminal' || facility.width !== width || this.depth > MOST_DEPTH) return undefined;
    if (this.drivers.has(id)) return this.drivers.get(id);
    // A terminal may read its own bits.
    this.drivers.set(id, undefined);
    const actions = this.machine.driversOf(id, this.code);
    const cases: Case[] = [];
    for (const guarded of actions ?? []) {
      const { action } = guarded;
      const condition = this.conditionOf(guarded);
      if (isZero(condition)) continue;
      if (action.kind !== 'connect' || action.target.length > 1 || action.source.width !== width) return undefined;
      cases.push({ condition, value: this.fold(action.source) });
    }
    this.drivers.set(id, actions && cases);
    return actions && cases;
  }

  private fold(expr: Expr): Expr {
    let result = this.folded.get(expr);
    if (!result) {
      this.depth++;
      result =
        expr.op === 'ref' ? this.read(expr) : this.decided(reduced(mapOperands(expr, (operand) => this.fold(operand))));
      this.depth--;
      this.folded.set(expr, result);
    }
    return result;
  }

  /** A comparison with a choice among constants is the condition under which that constant is chosen. */
  private decided(expr: Expr): Expr {
    if (expr.op !== 'equal' || expr.right.op !== 'const' || !this.isGenerated(expr.left)) return expr;
    const cases = this.split(expr.left, TRUE);
    if (cases.length > MOST_ARMS || !cases.some(({ value }) => value.op === 'const')) return expr;
    return joined(
      'or',
      cases.map(({ condition, value }) => joined('and', [condition, reduced(equal(value, expr.right))])),
    );
  }

  /** Whether a value has no name in the deck. */
  private isGenerated(value: Expr): boolean {
    const facility = value.op === 'ref' ? this.machine.design.facilities[value.facility]! : undefined;
    return !facility || (facility.kind === 'terminal' && !!facility.generated);
  }

  private read(ref: Ref): Expr {
    const { design, register } = this.machine;
    const facility = design.facilities[ref.facility]!;
    if (ref.facility === register) return slice(constant(this.code, facility.width), ref.low, ref.width);
    if (facility.kind === 'state' && facility.register === register) return facility.code === this.code ? TRUE : FALSE;
    if (facility.kind === 'clock' && facility.period === 1 && facility.width === 1) return TRUE;
    const drivers = this.driversOf(ref);
    if (!drivers) return ref;
    const [first] = drivers;
    let value: Expr = ref;
    if (ref.width === 1)
      value = joined(
        'or',
        drivers.map(({ condition, value }) => joined('and', [condition, value])),
      );
    else if (!first) value = constant(0n, ref.width);
    else if (drivers.length === 1 && isOnes(first.condition)) value = first.value;
    return value.op === 'const' || (this.isGenerated(ref) && sizeOf(value, SPELT_OUT) <= SPELT_OUT) ? value : ref;
  }
}
