/** Views of the statement tree that passes and writers share. The reference simulator uses none of them. */
import type { Span } from '@decksmith/source';
import type {
  Action,
  BlockId,
  Choice,
  Declarations,
  Design,
  Facility,
  FacilityId,
  FacilityOf,
  Statement,
} from './design.ts';
import { constant, type Expr, isAmong, not, type Ref, ref, TRUE } from './expr.ts';
import { plainShape } from './shape.ts';
import { maskOf } from './slice.ts';

export interface Branch {
  /** 1 when the choice takes this branch. */
  readonly test: Expr;
  readonly body: readonly Statement[];
}

/** The branches on the way to a statement, innermost first. Statements of one branch share the object. */
export interface Guard {
  readonly test: Expr;
  readonly choice: Choice;
  readonly parent: Guard | undefined;
}

export interface GuardedAction {
  readonly action: Action;
  readonly guard: Guard | undefined;
  readonly block: BlockId;
}

export function connect(target: Ref, source: Expr, span: Span): Statement {
  return { kind: 'connect', target: [target], source, span };
}

export function transfer(target: Ref, source: Expr, span: Span, enable: Expr = TRUE): Statement {
  return { kind: 'transfer', target: [target], source, enable, span };
}

export function isChoice(statement: Statement): statement is Choice {
  return statement.kind === 'if' || statement.kind === 'select' || statement.kind === 'states';
}

export function isStep(facility: Facility): boolean {
  return (facility.kind === 'register' || facility.kind === 'terminal') && facility.isStep === true;
}

export function facilityOf<Kind extends Facility['kind']>(
  { facilities }: Pick<Declarations, 'facilities'>,
  id: FacilityId,
  kind: Kind,
): FacilityOf<Kind> {
  const facility = facilities[id];
  if (facility?.kind !== kind) throw new Error(`facility ${id} is not a ${kind}`);
  return facility as FacilityOf<Kind>;
}

export function wholeOf({ facilities }: Pick<Declarations, 'facilities'>, id: FacilityId): Ref {
  return ref(id, facilities[id]!.width);
}

/** A terminal that a pass adds, in the place of something else. */
export function generatedTerminal(
  name: string,
  width: number,
  { block, span }: Pick<Facility, 'block' | 'span'>,
): Facility {
  return { kind: 'terminal', generated: true, name, localName: name, block, span, width, shape: plainShape(width) };
}

/** The branches of a choice that hold statements. */
export function branchesOf(choice: Choice): Branch[] {
  const branches = (): Branch[] => {
    switch (choice.kind) {
      case 'if':
        return [
          { test: choice.condition, body: choice.then },
          { test: not(choice.condition), body: choice.otherwise },
        ];
      case 'select': {
        const listed = choice.cases.flatMap(({ values }) => values);
        return [
          ...choice.cases.map(({ values, body }) => ({ test: isAmong(choice.subject, values), body })),
          { test: not(isAmong(choice.subject, listed)), body: choice.otherwise },
        ];
      }
      case 'states':
        return choice.states.map(({ state, body }) => ({ test: ref(state, 1), body }));
    }
  };
  return branches().filter(({ body }) => body.length > 0);
}

/** Every action of a design, in source order, with the branches that lead to it. */
export function guardedActions(design: Design): GuardedAction[] {
  const actions: GuardedAction[] = [];
  const walk = (body: readonly Statement[], guard: Guard | undefined, block: BlockId): void => {
    for (const statement of body) {
      if (!isChoice(statement)) actions.push({ action: statement, guard, block });
      else {
        for (const { test, body } of branchesOf(statement))
          walk(body, { test, choice: statement, parent: guard }, block);
      }
    }
  };
  design.bodies.forEach((body, block) => walk(body, undefined, block));
  return actions;
}

/** The tests that make up a guard, outermost first. */
export function testsOf(guard: Guard | undefined): Expr[] {
  const tests: Expr[] = [];
  for (let step = guard; step; step = step.parent) tests.push(step.test);
  return tests.reverse();
}

/** What an action drives, and with what. A store drives its whole memory, and a go-to the state register. */
export function effectOf(
  design: Pick<Declarations, 'facilities'>,
  action: Action,
): { target: readonly Ref[]; source: Expr } {
  switch (action.kind) {
    case 'connect':
    case 'transfer':
      return action;
    case 'store':
      return { target: [wholeOf(design, action.memory)], source: action.source };
    case 'goto': {
      const { register, code } = facilityOf(design, action.state, 'state');
      const target = wholeOf(design, register);
      return { target: [target], source: constant(code, target.width) };
    }
  }
}

/** The expressions that an action evaluates. */
export function expressionsOf(action: Action): Expr[] {
  switch (action.kind) {
    case 'connect':
      return [action.source];
    case 'transfer':
      return [action.source, action.enable];
    case 'store':
      return [action.address, action.source, action.enable];
    case 'goto':
      return [action.enable];
  }
}

/**
 * The facilities with a bit that two actions might drive in one cycle. Two actions are known to exclude each other
 * only where they stand in different branches of one choice, or where they were scheduled and drive no memory.
 */
export function contestedFacilities(design: Design): Set<FacilityId> {
  const contested = new Set<FacilityId>();
  type Driven = Map<FacilityId, bigint>;
  const add = (into: Driven, facility: FacilityId, mask: bigint, together: boolean): void => {
    const before = into.get(facility) ?? 0n;
    if (together && before & mask && (!design.between || design.facilities[facility]!.kind === 'memory'))
      contested.add(facility);
    into.set(facility, before | mask);
  };
  const drivenBy = (body: readonly Statement[]): Driven => {
    const driven: Driven = new Map();
    for (const statement of body) {
      if (isChoice(statement)) {
        const any: Driven = new Map();
        for (const branch of branchesOf(statement))
          drivenBy(branch.body).forEach((mask, id) => add(any, id, mask, false));
        any.forEach((mask, id) => add(driven, id, mask, true));
      } else for (const part of effectOf(design, statement).target) add(driven, part.facility, maskOf(part), true);
    }
    return driven;
  };
  drivenBy(design.bodies.flat());
  return contested;
}
