/**
 * Moves automata into new registers.
 *
 * A move becomes a connection to a terminal that holds the next code, and a state in which no move need happen
 * connects its own code. The register takes that terminal at every enabled edge, so it has no hold logic.
 */
import {
  type Action,
  allOf,
  anyOf,
  type Choice,
  conditional,
  constant,
  type Design,
  equal,
  type Expr,
  type FacilityId,
  isChoice,
  not,
  ones,
  type Ref,
  ref,
  slice,
  type Statement,
  type States,
  TRUE,
} from '@decksmith/ir';
import type { Recoding } from '@decksmith/logic';
import type { Span } from '@decksmith/source';
import { FacilityTable } from '@decksmith/translate';
import { type Automaton, type Move, movesFrom } from './automata.ts';
import { chooseCodes, type Encoding } from './codes.ts';
import type { MoveQuestions } from './questions.ts';

export class Rebuilder {
  private readonly table: FacilityTable;
  private readonly added: Statement[][];
  private readonly replacements = new Map<Action, readonly Statement[]>();
  private readonly registers = new Map<FacilityId, FacilityId>();

  constructor(
    private readonly design: Design,
    private readonly encoding: Encoding,
    private readonly questions: MoveQuestions,
  ) {
    this.table = new FacilityTable(design);
    this.added = design.blocks.map(() => []);
  }

  recode(automaton: Automaton): Recoding {
    const { table } = this;
    const old = this.design.facilities[automaton.register]!;
    const { width, codes } = chooseCodes(automaton, this.encoding);
    const register = table.derive(old, 'code', width, { kind: 'register', initial: codes.get(automaton.codes[0]!)! });
    const testOf = (code: bigint): Expr => {
      const state = automaton.states.get(code);
      return state === undefined ? this.decoder(register, codes.get(code)!) : ref(state, 1);
    };

    const out = this.added[old.block]!;
    const { span } = old;
    for (const [code, state] of automaton.states) {
      if (this.encoding === 'one-hot') {
        table.setRole(state, { kind: 'terminal' });
        out.push({ kind: 'connect', target: [ref(state, 1)], source: this.decoder(register, codes.get(code)!), span });
      } else table.setRole(state, { kind: 'state', register: register.facility, code: codes.get(code)! });
    }
    table.setRole(automaton.register, { kind: 'terminal' });
    for (let offset = 0; offset < old.width; offset++) {
      const source = deckBit(offset, register, codes, testOf);
      out.push({ kind: 'connect', target: [ref(automaton.register, 1, offset)], source, span });
    }
    out.push(...this.nextState(automaton, register, codes, testOf));
    this.registers.set(automaton.register, register.facility);
    return { facility: automaton.register, register: register.facility, codes };
  }

  finish(): Design {
    const bodies = this.design.bodies.map((body, block) => [...this.added[block]!, ...this.rewrite(body)]);
    return { ...this.design, facilities: this.table.facilities, bodies };
  }

  private decoder(register: Ref, code: bigint): Expr {
    if (this.encoding === 'one-hot') return slice(register, onesOf(code)[0]!, 1);
    return equal(register, constant(code, register.width));
  }

  private nextState(
    automaton: Automaton,
    register: Ref,
    codes: ReadonlyMap<bigint, bigint>,
    testOf: (code: bigint) => Expr,
  ): Statement[] {
    const old = this.design.facilities[automaton.register]!;
    const next = this.table.derive(old, 'next', register.width, { kind: 'terminal', generated: true });
    const enter = (code: bigint, condition: Expr, span: Span): Statement[] => {
      const target = onesOf(codes.get(code)!).map((offset) => ref(next.facility, 1, offset));
      const source = constant(ones(target.length), target.length);
      return target.length ? [conditional(condition, { kind: 'connect', target, source, span })] : [];
    };
    const common = this.questions.commonEnable(automaton);
    const ownEnable = ({ enable }: Move): Expr => (common ? TRUE : enable);
    for (const move of [...automaton.moves.values()].flat())
      this.replacements.set(move.action, enter(move.to, ownEnable(move), move.action.span));

    const stays = automaton.codes.flatMap((code) => {
      const leaves = anyOf(movesFrom(automaton, code).map((move) => allOf([...move.tests, ownEnable(move)])));
      if (this.questions.isImplied(automaton, code, leaves)) return [];
      return enter(code, not(leaves), old.span).map((stay) => conditional(testOf(code), stay));
    });
    return [...stays, { kind: 'transfer', target: [register], source: next, enable: common ?? TRUE, span: old.span }];
  }

  private rewrite(body: readonly Statement[]): Statement[] {
    return body.flatMap((statement) => {
      if (!isChoice(statement)) return this.replacements.get(statement) ?? [statement];
      const choice = mapBodies(statement, (inner) => this.rewrite(inner));
      const register = choice.kind === 'states' ? this.registers.get(choice.register) : undefined;
      if (choice.kind !== 'states' || register === undefined) return [choice];
      return this.encoding === 'one-hot' ? asConditions(choice) : [{ ...choice, register }];
    });
  }
}

/** The offsets of the bits that are 1, leftmost first. */
function onesOf(value: bigint): number[] {
  const digits = value.toString(2);
  return [...digits.matchAll(/1/g)].map(({ index }) => digits.length - 1 - index);
}

/** A bit of the deck's code: a bit of the new register if one agrees with it in every state, else an OR of states. */
function deckBit(
  offset: number,
  register: Ref,
  codes: ReadonlyMap<bigint, bigint>,
  testOf: (code: bigint) => Expr,
): Expr {
  const set: bigint[] = [];
  let agreeing = ones(register.width);
  for (const [code, recoded] of codes) {
    const isSet = (code >> BigInt(offset)) & 1n;
    agreeing &= isSet ? recoded : ~recoded;
    if (isSet) set.push(code);
  }
  return agreeing ? slice(register, onesOf(agreeing)[0]!, 1) : anyOf(set.map(testOf));
}

/**
 * A condition for each state. Stores share a write port only if they stand in different branches of one choice, so
 * they go into a tree of choices over the states that have any.
 */
function asConditions({ states, span }: States): Statement[] {
  const having = (wanted: (action: Action) => boolean): States['states'] =>
    states.map(({ state, body }) => ({ state, body: only(body, wanted) })).filter(({ body }) => body.length > 0);
  const tree = (some: States['states']): Statement[] => {
    const first = some.slice(0, Math.ceil(some.length / 2));
    if (first.length === 0) return [];
    const condition = anyOf(first.map(({ state }) => ref(state, 1)));
    const then = first.length === 1 ? first[0]!.body : tree(first);
    return [{ kind: 'if', condition, then, otherwise: tree(some.slice(first.length)), span }];
  };
  const others = having(({ kind }) => kind !== 'store').flatMap((state) => tree([state]));
  return [...others, ...tree(having(({ kind }) => kind === 'store'))];
}

/** The wanted actions, within the choices that lead to them. */
function only(body: readonly Statement[], wanted: (action: Action) => boolean): Statement[] {
  return body.flatMap((statement): Statement[] => {
    if (!isChoice(statement)) return wanted(statement) ? [statement] : [];
    let count = 0;
    const choice = mapBodies(statement, (inner) => {
      const kept = only(inner, wanted);
      count += kept.length;
      return kept;
    });
    return count ? [choice] : [];
  });
}

function mapBodies(choice: Choice, change: (body: readonly Statement[]) => Statement[]): Choice {
  switch (choice.kind) {
    case 'if':
      return { ...choice, then: change(choice.then), otherwise: change(choice.otherwise) };
    case 'select': {
      const cases = choice.cases.map(({ values, body }) => ({ values, body: change(body) }));
      return { ...choice, cases, otherwise: change(choice.otherwise) };
    }
    case 'states':
      return { ...choice, states: choice.states.map(({ state, body }) => ({ state, body: change(body) })) };
  }
}
