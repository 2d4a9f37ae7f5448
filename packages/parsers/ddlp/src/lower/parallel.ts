/** Writes the effects of states whose order does not matter as ordinary statements. */
import { connect, type Expr, groupBy, type Ref, slice, type Statement, transfer, TRUE } from '@decksmith/ir';
import type { Move } from '../resolve/model.ts';
import { type Circuit, when } from './circuit.ts';
import { type Branching, isTemporary, type Store, testsOf } from './effects.ts';
import * as logic from './logic.ts';
import { and, invert, merge, resize } from './logic.ts';
import {
  isWhole,
  type Machine,
  type Outcome,
  type Pending,
  simultaneousStore,
  stateName,
  storedBits,
} from './machine.ts';
import type { LoweredState } from './plan.ts';
import { withinWord } from './places.ts';
import type { Event, Path, Unfolded } from './unfold.ts';

/** A branching, whose statement is only made once something stands in it. */
interface Fork {
  readonly subject: Expr;
  readonly tests: readonly Expr[];
  bodies?: Statement[][];
}

export class Parallel {
  /** The longest TIME of the state that is acting. */
  time: Ref | undefined;
  private readonly pending = new Map<number, Pending>();

  /** @param states All those of the machine that it will be given. */
  constructor(
    private readonly circuit: Circuit,
    private readonly machine: Machine,
    states: readonly LoweredState[],
  ) {
    const { sequencer } = machine;
    const targets = groupBy(
      states.flatMap(({ stores }) => stores),
      ({ target }) => target.facility,
    );
    for (const [id, stores] of targets) {
      const whole = circuit.whole(id);
      if (id === sequencer?.register.facility) this.pending.set(id, sequencer.pending);
      else if (machine.isLowest) continue;
      else if (stores[0]!.isDelayed) this.defer(whole, stores);
      else machine.hold(whole);
    }
    for (const { value, stored } of this.pending.values()) for (const part of [value, stored]) machine.hold(part);
  }

  lower({ state }: LoweredState, { events, rivals }: Unfolded): Outcome {
    const { circuit } = this;
    const top: Statement[] = [];
    const forks = new Map<Event, Fork>();
    const conditionOf = (path: Path | undefined): Expr =>
      path ? and(conditionOf(path.fork.path), forks.get(path.fork)!.tests[path.body]!) : TRUE;
    const bodyOf = (path: Path | undefined): Statement[] => {
      if (!path) return top;
      const fork = forks.get(path.fork)!;
      return (fork.bodies ??= open(path.fork.effect as Branching, fork, bodyOf(path.fork.path)))[path.body]!;
    };
    const temporaries = new Map<number, Expr>();
    const real = (expr: Expr): Expr =>
      logic.substitute(expr, (part) =>
        isTemporary(part) ? slice(temporaries.get(part.facility)!, part.low, part.width) : part,
      );
    const named = (value: Expr, { effect: { span }, path }: Event): Expr => {
      if (logic.isAtom(value)) return value;
      const terminal = circuit.terminal(`${stateName(state)}_part`, value.width, span);
      bodyOf(path).push(connect(terminal, value, span));
      return terminal;
    };

    const acting = this.machine.isActing(state);
    const reached = new Map<Move, Expr>();
    const stores = new Map<Event, Store>();
    let time = logic.number(0);
    for (const event of events) {
      const { effect, path } = event;
      if (effect.kind === 'let') temporaries.set(effect.temporary.facility, named(real(effect.value), event));
      if (effect.kind === 'move') reached.set(effect.move, conditionOf(path));
      if (effect.kind === 'fault')
        circuit.ban(and(acting, conditionOf(path), real(effect.condition)), effect.diagnostic);
      if (effect.kind === 'branch') {
        const subject = real(effect.subject);
        forks.set(event, { subject, tests: testsOf(subject, effect.values) });
      }
      if (effect.kind === 'store') {
        const [address, mask] = [effect.address, effect.mask].map((part) => part && real(part));
        stores.set(event, { ...effect, address, mask, source: real(effect.source) });
      }
      if (effect.kind === 'time') {
        const [before, value] = [named(time, { effect, path: undefined }), real(effect.value)];
        time = logic.choose(conditionOf(path), ...logic.alike(logic.greatest(before, value), before));
      }
    }
    for (const [event, store] of stores) {
      const later = (rivals.get(event) ?? []).map(({ effect, path }) => ({ effect, condition: conditionOf(path) }));
      for (const { effect, condition } of store.isDelayed ? later : [])
        circuit.ban(and(acting, conditionOf(event.path), condition), simultaneousStore(effect, store.span));
      const isLast = invert(logic.or(...later.map(({ condition }) => condition)));
      for (const statement of when(isLast, this.store(store), store.span)) bodyOf(event.path).push(statement);
    }
    if (logic.highest(time) > 0n) {
      this.time ??= circuit.terminal(`${this.machine.name}_time`, circuit.timeWidth, state.span);
      top.push(connect(this.time, resize(time, this.time.width), state.span));
    }
    return { body: top, reached };
  }

  private defer(register: Ref, stores: readonly Store[]): void {
    const { circuit, machine } = this;
    const [name, { span }] = [circuit.nameOf(register), stores[0]!];
    const isOne = stores.every((store) => isWhole(store, register));
    const value = circuit.terminal(`${name}_next`, register.width, span);
    const stored = circuit.terminal(`${name}_stored`, isOne ? 1 : register.width, span);
    this.pending.set(register.facility, { value, stored });
    const commit = transfer(register, isOne ? value : merge(register, value, stored), span);
    circuit.add(when(and(machine.leaving, isOne ? stored : TRUE), [commit], span));
  }

  private store(store: Store): Statement[] {
    const { facility, target, address, source, mask, span } = store;
    if (address) {
      const word = withinWord(store, address, this.circuit.whole(target.facility).width);
      return [{ kind: 'store', memory: target.facility, address, source: word, enable: TRUE, span }];
    }
    const masked = mask ? and(source, mask) : source;
    if (facility.kind === 'terminal') return [connect(target, masked, span)];
    const pending = this.pending.get(target.facility);
    if (!pending) return [transfer(target, mask ? merge(target, source, mask) : source, span)];
    const stored = storedBits(pending, target);
    return [
      connect({ ...target, facility: pending.value.facility }, masked, span),
      connect(stored, mask ?? logic.allOnes(stored.width), span),
    ];
  }
}

/** Puts the statement of a branching into a body, and returns its own bodies. */
function open({ values, span }: Branching, { subject, tests }: Fork, into: Statement[]): Statement[][] {
  const bodies = tests.map((): Statement[] => []);
  const otherwise = bodies.at(-1)!;
  const cases = values.map((value, at) => ({ values: [BigInt(value)], body: bodies[at]! }));
  if (cases.length === 1) into.push({ kind: 'if', condition: tests[0]!, then: bodies[0]!, otherwise, span });
  else into.push({ kind: 'select', subject, cases, otherwise, span });
  return bodies;
}
