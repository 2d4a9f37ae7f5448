/**
 * The next state of one machine. A state of the lowest level that has only gotos goes there itself. Any other sets
 * signals, from which the machine decides when the state ends.
 */
import { connect, type Expr, FALSE, isAmong, isZero, type Ref, type Statement, transfer, TRUE } from '@decksmith/ir';
import type { Diagnostic } from '@decksmith/source';
import type { Move, State } from '../resolve/model.ts';
import { type Circuit, when } from './circuit.ts';
import { always } from './effects.ts';
import { type Edge, successorsOf } from './graph.ts';
import { across, and, choose, combine, invert, merge, or, same, zeros } from './logic.ts';
import type { Machine, Outcome } from './machine.ts';
import { namesNext, takenMoves, twoNextStates } from './moves.ts';
import type { LoweredState } from './plan.ts';
import { returnStack } from './stack.ts';

type Role = 'goes' | 'target' | 'returns' | 'calls' | 'callee';

export class Control {
  private readonly signals = new Map<Role, Ref>();
  private readonly states: { state: number; body: Statement[] }[] = [];
  /** The states that leave the decision to the machine, with their moves. */
  private readonly deferring: { readonly lowered: LoweredState; readonly moves: readonly Move[] }[] = [];

  constructor(
    private readonly circuit: Circuit,
    private readonly machine: Machine,
  ) {}

  add(lowered: LoweredState, { body, reached }: Outcome): void {
    const { circuit, machine } = this;
    const { state, stores } = lowered;
    const acting = machine.isActing(state);
    const taken = [['goto', 'return'] as const, ['enter'] as const].flatMap((kinds) => [
      ...takenMoves(lowered, kinds, reached, acting, circuit),
    ]);
    const isDirect =
      machine.isLowest &&
      taken.every(([{ kind }]) => kind === 'goto') &&
      stores.every(({ facility }) => facility !== machine.level.sequencer);
    if (!isDirect) this.deferring.push({ lowered, moves: taken.map(([move]) => move) });
    const moves = taken.flatMap(([move, condition]) =>
      when(
        condition,
        isDirect && 'state' in move ? machine.enter(move.state, move.span) : this.signal(move),
        move.span,
      ),
    );
    const rises = [...reached].flatMap(([{ kind, span }, condition]) =>
      kind === 'level' ? when(condition, [connect(machine.rises!, TRUE, span)], span) : [],
    );
    const conditions = taken.map(([, condition]) => condition);
    const otherwise = isDirect ? this.byDefault(lowered, combine('or', conditions)) : [];
    const all = when(invert(machine.busy), [...body, ...moves, ...rises, ...otherwise], state.span);
    this.states.push({ state: machine.states[state.index]!.facility, body: [...all] });
  }

  /** @param depth Of the return stack. */
  finish(edges: readonly Edge[], depth: number): void {
    const { circuit, machine, states } = this;
    const { register, span, block } = machine;
    if (this.deferring.length) this.decide(edges, depth);
    circuit.builder.bodies[block]!.push({ kind: 'states', register: register.facility, states, span });
  }

  private byDefault({ state, effects }: LoweredState, isNamed: Expr): readonly Statement[] {
    if (always(effects, namesNext)) return [];
    const next = this.machine.level.states[state.index + 1];
    if (next) return when(invert(isNamed), this.machine.enter(next, state.span), state.span);
    const diagnostic = noNextState(state);
    const { message, hint } = diagnostic;
    if (isZero(isNamed)) this.circuit.diagnostics.warn('no-next-state', state.span, message, { hint });
    this.circuit.ban(and(this.machine.isActing(state), invert(isNamed)), diagnostic);
    return [];
  }

  private signal(move: Move): Statement[] {
    const set = (role: Role, value: Expr): Statement => {
      if (!this.signals.has(role)) this.signals.set(role, this.machine.signal(role, value.width));
      return connect(this.signals.get(role)!, value, move.span);
    };
    if (!('state' in move)) return [set('returns', TRUE)];
    const code = this.machine.codeOf(move.state);
    return move.kind === 'goto' ? [set('goes', TRUE), set('target', code)] : [set('calls', TRUE), set('callee', code)];
  }

  private decide(edges: readonly Edge[], depth: number): void {
    const { circuit, machine, deferring } = this;
    const { name, span, register, level, valueRegister } = machine;
    const flag = (role: Role): Expr => this.signals.get(role) ?? FALSE;
    const code = (role: Role): Expr => this.signals.get(role) ?? zeros(register.width);
    const wire = (role: string, value: Expr): Expr => circuit.wire(`${name}_${role}`, value, span);

    const decides = circuit.terminal(`${name}_decides`, 1, span);
    const following = circuit.terminal(`${name}_following`, register.width, span);
    for (const { state } of deferring.map(({ lowered }) => lowered)) {
      const next = machine.codeOf(level.states[state.index + 1] ?? state);
      this.states[state.index]!.body.push(
        connect(decides, machine.leaving, state.span),
        connect(following, next, state.span),
      );
    }
    const { stored, value, exists, implied } = this.implication();
    const stack = returnStack(circuit, machine, depth);
    const isNamed = or(flag('goes'), flag('returns'));
    const unnamed = choose(and(stored, exists), implied, following);
    const ahead = wire('ahead', choose(flag('goes'), code('target'), choose(flag('returns'), stack.top, unnamed)));
    // A call that goes with RETURN pushes what has just been popped.
    const only = (one: Role, other: Role): Expr => and(decides, flag(one), invert(flag(other)));
    circuit.add(stack.change(only('calls', 'returns'), only('returns', 'calls'), ahead));
    const sources = deferring.map(({ lowered }) => lowered);
    const cases = successorsOf(level, edges, sources).map((state) => {
      const keeps =
        valueRegister && state.value === undefined ? when(stored, [transfer(valueRegister, value, span)], span) : [];
      return { values: [machine.codes[state.index]!], body: [...machine.enter(state, state.span), ...keeps] };
    });
    const subject = wire('next', choose(flag('calls'), code('callee'), ahead));
    circuit.builder.bodies[machine.block]!.push(
      ...when(decides, [{ kind: 'select', subject, cases, otherwise: [], span }], span),
    );

    const hasImplied = wire('implies', and(stored, exists));
    for (const { lowered, moves } of deferring) {
      const { state, stores } = lowered;
      const ban = (condition: Expr, diagnostic: Diagnostic): void =>
        circuit.ban(and(machine.states[state.index]!, machine.leaving, condition), diagnostic);
      const [named, call, back] = [['goto', 'return'], ['enter'], ['return']].map((kinds) =>
        moves.find(({ kind }) => kinds.includes(kind)),
      );
      const store =
        stores.find(({ facility }) => facility === level.sequencer)?.span ??
        (machine.isLowest ? undefined : level.sequencer?.span);
      if (store) ban(and(stored, invert(exists), invert(isNamed)), noSuchState(level.sequencer!.name, state));
      if (store && named) {
        const differ = and(stored, isNamed, invert(and(hasImplied, same(implied, ahead))));
        ban(differ, twoNextStates(state, named.span, store, `another is named by a store to ${level.sequencer!.name}`));
      }
      if (state === level.states.at(-1)) ban(invert(or(isNamed, stored)), noNextState(state));
      if (back) ban(and(flag('returns'), stack.isEmpty), stack.underflow(back.span));
      if (call) ban(and(flag('calls'), invert(flag('returns')), stack.isFull), stack.overflow(call.span));
    }
  }

  /** Whether the state sequencing register has been stored, its new value, and the code of the state that has this. */
  private implication(): Record<'stored' | 'value' | 'exists' | 'implied', Expr> {
    const { circuit, machine } = this;
    const { name, span, register, sequencer, valueRegister } = machine;
    if (!sequencer) return { stored: FALSE, value: FALSE, exists: FALSE, implied: register };
    const { pending } = sequencer;
    const value = circuit.wire(`${name}_value`, merge(sequencer.register, pending.value, pending.stored), span);
    const stored = circuit.wire(`${name}_stored`, across('or', pending.stored), span);
    const valued = machine.level.states.filter((state) => state.value !== undefined);
    const exists = circuit.wire(
      `${name}_exists`,
      isAmong(
        value,
        valued.map((state) => state.value!),
      ),
      span,
    );
    if (!valueRegister) return { stored, value, exists, implied: value };
    const implied = circuit.terminal(`${name}_implied`, register.width, span);
    const cases = valued.map((state) => ({
      values: [state.value!],
      body: [connect(implied, machine.codeOf(state), state.span)],
    }));
    if (cases.length) circuit.add([{ kind: 'select', subject: value, cases, otherwise: [], span }]);
    return { stored, value, exists, implied };
  }
}

function noNextState({ name, span }: State): Diagnostic {
  const message = `${name ?? 'this'} is the last state, and names no next state`;
  const hint = 'no state follows it by default; to stay in it, give it a label and go there with ->';
  return { severity: 'error', code: 'no-next-state', span, message, hint };
}

function noSuchState(sequencer: string, { span }: State): Diagnostic {
  const message = `${sequencer} is given a value that no state has`;
  return { severity: 'error', code: 'no-next-state', span, message, hint: 'give a state that value, as in S(3):' };
}
