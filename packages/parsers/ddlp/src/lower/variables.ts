/**
 * How the routine keeps the deck's facilities. What takes an immediate store has a variable for its present value.
 * A register that takes a delayed store has, for each level that makes one, variables for the value and the bits stored.
 */
import { connect, type Expr, groupBy, isZero, type Ref, type Statement, transfer, TRUE } from '@decksmith/ir';
import type { Span } from '@decksmith/source';
import { type Circuit, when } from './circuit.ts';
import type { Store } from './effects.ts';
import * as logic from './logic.ts';
import { and, invert, merge, or, spread, zeros } from './logic.ts';
import { isWhole, type Machine, type Pending, storedBits } from './machine.ts';
import type { LoweredState } from './plan.ts';

export type Assignment = readonly [target: Ref, source: Expr];

interface Kept {
  readonly home: Ref;
  readonly first: Store;
  readonly now: Ref | undefined;
  readonly pending: ReadonlyMap<Machine, Pending>;
  /** For a terminal that several levels set: the bits that each has set, and will clear. */
  readonly setBy: ReadonlyMap<Machine, Ref>;
}

export class Variables {
  readonly all: number[] = [];
  /** What the routine does first. */
  readonly start: Assignment[] = [];
  private readonly kept = new Map<number, Kept>();

  constructor(
    private readonly circuit: Circuit,
    private readonly machines: readonly Machine[],
    states: readonly LoweredState[],
  ) {
    const stores = states.flatMap(({ state, stores }) =>
      stores.flatMap((store) =>
        store.address ? [] : [{ store, machine: this.ownerOf(store, machines[state.level]!) }],
      ),
    );
    for (const [id, list] of groupBy(stores, ({ store }) => store.target.facility)) this.keep(circuit.whole(id), list);
  }

  add(name: string, width: number, span: Span): Ref {
    const variable = this.circuit.terminal(name, width, span);
    this.all.push(variable.facility);
    return variable;
  }

  /** The variable for some bits of a facility, if they change within a state. */
  present(bits: Ref): Ref | undefined {
    const now = this.kept.get(bits.facility)?.now;
    return now && { ...bits, facility: now.facility };
  }

  /** Whether a store would cancel a delayed one. */
  cancels({ target, mask }: Store): Expr {
    const stored = [...this.kept.get(target.facility)!.pending.values()].map((pending) => storedBits(pending, target));
    return or(...stored.map((bits) => logic.across('or', mask ? and(bits, mask) : bits)));
  }

  store(store: Store, actor: Machine): Assignment[] {
    const { target, source, mask, isDelayed } = store;
    const { now, pending, setBy } = this.kept.get(target.facility)!;
    const own = isDelayed ? pending.get(this.ownerOf(store, actor))! : undefined;
    const put = (bits: Ref, value: Expr): Assignment => [bits, mask ? merge(bits, value, mask) : value];
    const part = ({ facility }: Ref): Ref => ({ ...target, facility });
    const marks = [...pending.values()].map((each) => {
      const bits = storedBits(each, target);
      return put(bits, (each === own ? logic.allOnes : zeros)(bits.width));
    });
    const set = setBy.get(actor);
    if (set) marks.push(put(part(set), logic.allOnes(target.width)));
    return [put(part(own?.value ?? now!), source), ...marks];
  }

  /** The statements that give the facilities of some stores what the routine has left for them. */
  commit(stores: readonly Store[]): Statement[] {
    return [...new Set(stores.map(({ target }) => this.kept.get(target.facility)))].flatMap((kept) => {
      if (!kept) return [];
      const { home, now, pending, first } = kept;
      const { span } = first;
      if (first.facility.kind === 'terminal') return [connect(home, now!, span)];
      const [[machine, only] = []] = pending;
      const sequencer = machine?.sequencer?.register.facility === home.facility && machine.sequencer.pending;
      if (sequencer && only)
        return [
          connect(sequencer.value, only.value, span),
          connect(sequencer.stored, spread(only.stored, home.width), span),
        ];
      if (!now && pending.size === 1 && only!.stored.width === 1)
        return when(and(machine!.leaving, only!.stored), [transfer(home, only!.value, span)], span);
      let next: Expr = now ?? home;
      for (const [{ leaving }, { value, stored }] of pending)
        next = merge(next, value, and(stored, spread(leaving, stored.width)));
      return [transfer(home, next, span)];
    });
  }

  /** A store to a state sequencing register names the next state of its level, so it waits for the end of that state. */
  private ownerOf({ facility: { sequences } }: Store, actor: Machine): Machine {
    return this.machines[sequences ?? actor.index] ?? actor;
  }

  private keep(home: Ref, list: readonly { store: Store; machine: Machine }[]): void {
    const [first, name] = [list[0]!.store, this.circuit.nameOf(home)];
    const variable = (role: string, width: number, cleared: Expr = TRUE): Ref => {
      const made = this.add(`${name}_${role}`, width, first.span);
      this.hold(made, cleared, first.span);
      return made;
    };
    const levels = (isDelayed: boolean): Machine[] => [
      ...new Set(list.flatMap(({ store, machine }) => (store.isDelayed === isDelayed ? [machine] : []))),
    ];
    const marks = list.every(({ store }) => isWhole(store, home)) ? 1 : home.width;
    const pending = new Map(
      levels(true).map((machine): [Machine, Pending] => {
        const { leaving } = machine;
        return [machine, { value: variable('next', home.width, leaving), stored: variable('stored', marks, leaving) }];
      }),
    );
    const [setters, setBy] = [levels(false), new Map<Machine, Ref>()];
    let now: Ref | undefined;
    if (first.facility.kind !== 'terminal') {
      now = setters.length ? variable('now', home.width) : undefined;
      if (now) this.start.push([now, home]);
    } else if (setters.length === 1) now = variable('now', home.width, setters[0]!.leaving);
    else {
      for (const machine of setters) setBy.set(machine, variable('set', home.width, machine.leaving));
      now = variable(
        'now',
        home.width,
        or(...[...setBy].map(([{ leaving }, bits]) => and(bits, spread(leaving, home.width)))),
      );
    }
    this.kept.set(home.facility, { home, first, now, pending, setBy });
  }

  /** Carries a variable into the next cycle, but for the bits that are cleared. */
  private hold(variable: Ref, cleared: Expr, span: Span): void {
    const stays = spread(invert(cleared), variable.width);
    if (isZero(stays)) return;
    const held = this.circuit.register(`${this.circuit.nameOf(variable)}_held`, variable.width, span);
    this.circuit.add([transfer(held, and(variable, stays), span)]);
    this.start.push([variable, held]);
  }
}
