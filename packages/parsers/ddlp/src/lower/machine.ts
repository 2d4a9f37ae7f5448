/**
 * The automaton of one level. A cycle is one state of the lowest level. A state above it acts in its first cycle,
 * holds what it has set and stored through the others, and ends with the last.
 */
import { bitLength, connect, type Expr, FALSE, type Ref, slice, type Statement, transfer, TRUE } from '@decksmith/ir';
import type { Diagnostic, Span } from '@decksmith/source';
import type { Level, Move, State } from '../resolve/model.ts';
import { type Circuit, when } from './circuit.ts';
import type { Store } from './effects.ts';
import type { Facilities } from './facilities.ts';
import { and, invert, number, resize } from './logic.ts';

/** Delayed stores that have yet to happen. `stored` has a bit for each of `value`, or one for all. */
export interface Pending {
  readonly value: Ref;
  readonly stored: Ref;
}

/** What the effects of a state have become. */
export interface Outcome {
  readonly body: readonly Statement[];
  /** The condition of each move, given that the state is acting. */
  readonly reached: ReadonlyMap<Move, Expr>;
}

export const storedBits = ({ stored }: Pending, { low, width }: Ref): Ref =>
  stored.width === 1 ? stored : (slice(stored, low, width) as Ref);

export const isWhole = ({ target, mask }: Store, register: Ref): boolean => !mask && target.width === register.width;

export const stateName = ({ name, level, index }: State): string => name ?? `state_${level + 1}_${index + 1}`;

export function simultaneousStore({ facility, span }: Store, earlier: Span | undefined): Diagnostic {
  return {
    severity: 'warning',
    code: 'conflicting-drivers',
    span,
    message: `a simultaneous store to ${facility.name} cancels a delayed one`,
    related: earlier && earlier !== span ? [{ span: earlier, message: 'a delayed store to it' }] : [],
    hint: 'the later store wins; make the conditions of the two exclude each other',
  };
}

export class Machine {
  readonly name: string;
  readonly span: Span;
  readonly block: number;
  readonly register: Ref;
  readonly codes: readonly bigint[];
  readonly states: readonly Ref[];
  /** Its state has acted in an earlier cycle. */
  readonly busy: Expr = FALSE;
  /** This cycle is the last of its state. */
  readonly leaving: Expr = TRUE;
  /** Its state has come to LEVEL. */
  readonly rises: Ref | undefined;
  /** The state sequencing register, if an action stores to it. */
  readonly sequencer: { readonly register: Ref; readonly pending: Pending } | undefined;
  /** The state sequencing register, where it is not the automaton's own. */
  readonly valueRegister: Ref | undefined;

  constructor(
    private readonly circuit: Circuit,
    facilities: Facilities,
    readonly level: Level,
    readonly index: number,
    below: Machine | undefined,
  ) {
    const { builder } = circuit;
    const { states, span } = level;
    const sequencer = level.sequencer && facilities.homeOf(level.sequencer);
    const isEncoded = sequencer && states.every(({ value }) => value !== undefined);
    this.span = span;
    this.name = index || below ? `control_${index + 1}` : 'control';
    this.codes = states.map((state) => (isEncoded ? state.value! : BigInt(state.index)));
    this.register = isEncoded ? sequencer : circuit.register(this.name, bitLength(states.length - 1), span);
    this.block = builder.addBlock({ kind: 'automaton', name: circuit.nameOf(this.register), parent: 0, span });
    this.states = states.map((state) => {
      const role = { kind: 'state', register: this.register.facility, code: this.codes[state.index]! } as const;
      return builder.addFacility({
        localName: stateName(state),
        block: this.block,
        shape: [],
        span: state.span,
        ...role,
      });
    });
    if (sequencer) {
      const declared = builder.facilities[sequencer.facility]!;
      builder.facilities[sequencer.facility] = { ...declared, kind: 'register', initial: states[0]!.value ?? 0n };
      const part = (role: string): Ref => circuit.terminal(`${declared.name}_${role}`, sequencer.width, span);
      if (level.sequencer.writes.size)
        this.sequencer = { register: sequencer, pending: { value: part('next'), stored: part('stored') } };
    }
    this.valueRegister = isEncoded ? undefined : sequencer;
    if (below) {
      const busy = circuit.register(`${this.name}_busy`, 1, span);
      [this.busy, this.leaving] = [busy, circuit.wire(`${this.name}_ends`, and(below.leaving, below.rises!), span)];
      circuit.add([transfer(busy, invert(this.leaving), span)]);
    }
    if (index > 0) this.rises = this.signal('rises', 1);
  }

  get isLowest(): boolean {
    return this.busy.op === 'const';
  }

  /** A terminal for its states to set. */
  signal(role: string, width: number): Ref {
    const terminal = this.circuit.terminal(`${this.name}_${role}`, width, this.span);
    this.hold(terminal);
    return terminal;
  }

  /** Makes a terminal keep, until a state ends, the value that it had when that acted. */
  hold(terminal: Ref): void {
    if (this.isLowest) return;
    const { circuit, span } = this;
    const held = circuit.register(`${circuit.nameOf(terminal)}_held`, terminal.width, span);
    circuit.add([transfer(held, terminal, span), ...when(this.busy, [connect(terminal, held, span)], span)]);
  }

  isActing({ index }: State): Expr {
    return and(this.states[index]!, invert(this.busy));
  }

  codeOf({ index }: State): Expr {
    return resize(number(this.codes[index]!), this.register.width);
  }

  /** Makes a state the next, and gives the state sequencing register that state's value. */
  enter({ index, value }: State, span: Span): Statement[] {
    const { valueRegister } = this;
    const goto: Statement = { kind: 'goto', state: this.states[index]!.facility, enable: TRUE, span };
    if (!valueRegister || value === undefined) return [goto];
    return [goto, transfer(valueRegister, resize(number(value), valueRegister.width), span)];
  }
}
