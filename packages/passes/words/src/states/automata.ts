/** Reads each automaton of a design as a list of codes and the moves between them. */
import {
  type Action,
  addTo,
  type Design,
  effectOf,
  type Expr,
  facilityOf,
  type FacilityId,
  type Guard,
  guardedActions,
} from '@decksmith/ir';
import type { Span } from '@decksmith/source';

/** A go-to, or a transfer of a constant to the whole state register. */
export interface Move {
  readonly action: Action;
  /** The code of the state that it stands in, if it stands in one. */
  readonly from: bigint | undefined;
  readonly to: bigint;
  /** The conditions around it, apart from that state. */
  readonly tests: readonly Expr[];
  readonly enable: Expr;
}

export interface Automaton {
  readonly register: FacilityId;
  /** The declared states, by code. */
  readonly states: ReadonlyMap<bigint, FacilityId>;
  /** The starting code, those of the states in the order of the deck, and any other that a move gives. */
  readonly codes: readonly bigint[];
  /** By `from`. */
  readonly moves: ReadonlyMap<bigint | undefined, readonly Move[]>;
  /** A transfer to the register that is no move. */
  readonly otherWrite: Span | undefined;
}

export function automataOf(design: Design): Automaton[] {
  const found = new Map<FacilityId, { states: Map<bigint, FacilityId>; moves: Map<Move['from'], Move[]> }>();
  design.facilities.forEach((facility, id) => {
    if (facility.kind !== 'state' || design.facilities[facility.register]!.kind !== 'register') return;
    if (!found.has(facility.register)) found.set(facility.register, { states: new Map(), moves: new Map() });
    found.get(facility.register)!.states.set(facility.code, id);
  });

  const otherWrites = new Map<FacilityId, Span>();
  for (const { action, guard } of guardedActions(design)) {
    if (action.kind !== 'goto' && action.kind !== 'transfer') continue;
    const { target, source } = effectOf(design, action);
    for (const { facility, width } of target) {
      const moves = found.get(facility)?.moves;
      if (!moves) continue;
      if (source.op === 'const' && target.length === 1 && width === design.facilities[facility]!.width) {
        const place = placeOf(design, guard, facility);
        addTo(moves, place.from, { ...place, action, to: source.value, enable: action.enable });
      } else if (!otherWrites.has(facility)) otherWrites.set(facility, action.span);
    }
  }

  return [...found].map(([register, { states, moves }]) => {
    const { initial } = facilityOf(design, register, 'register');
    const codes = new Set([initial, ...states.keys(), ...[...moves.values()].flat().map(({ to }) => to)]);
    return { register, states, codes: [...codes], moves, otherWrite: otherWrites.get(register) };
  });
}

function placeOf(design: Design, guard: Guard | undefined, register: FacilityId): Pick<Move, 'from' | 'tests'> {
  let from: bigint | undefined;
  const tests: Expr[] = [];
  for (let step = guard; step; step = step.parent) {
    const { choice, test } = step;
    if (from === undefined && choice.kind === 'states' && choice.register === register && test.op === 'ref')
      from = facilityOf(design, test.facility, 'state').code;
    else tests.push(test);
  }
  return { from, tests: tests.reverse() };
}

/** The moves that can happen while the register holds a code. */
export function movesFrom({ moves }: Automaton, code: bigint): Move[] {
  return [...(moves.get(undefined) ?? []), ...(moves.get(code) ?? [])];
}
