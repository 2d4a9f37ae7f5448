/** The behavior of one instance: an automaton with a state for each step. */
import {
  allOf,
  anyOf,
  bitLength,
  connect,
  type Expr,
  type FacilityId,
  mux,
  not,
  type Ref,
  ref,
  type Statement,
  transfer,
  TRUE,
} from '@decksmith/ir';
import type { Span } from '@decksmith/source';
import { flattened, type Step } from '../syntax.ts';
import type { Carriers, Net } from './carriers.ts';
import type { Circuit, Origin, Timing } from './circuit.ts';
import { Branch, type Effects } from './commands.ts';
import { lowerDumps, type Request } from './dumps.ts';
import type { Instance } from './hierarchy.ts';
import { lowerJumps } from './jumps.ts';
import type { Module } from './model.ts';
import { lowerStores } from './stores.ts';

export class Machine {
  readonly module: Module;
  readonly dumps: Request[] = [];
  private readonly origin: Origin;
  private readonly timing: Timing;
  private readonly states: FacilityId[] = [];
  private readonly steadied = new Map<Net, Expr>();

  constructor(
    readonly instance: Instance,
    readonly carriers: Carriers,
    readonly circuit: Circuit,
  ) {
    this.module = instance.module;
    this.origin = { block: instance.block, span: this.module.name.span };
    this.timing = circuit.timingOf(this.module.cycle, this.origin.span);
  }

  lower(): void {
    const { circuit, instance, module, origin } = this;
    const { builder } = circuit;
    const { steps } = module;
    const { span } = origin;
    const canIdle = !steps.at(-1)!.commands.some(({ kind }) => kind === 'goto');
    const register = circuit.register(`${instance.name}_state`, bitLength(steps.length - (canIdle ? 0 : 1)), origin);
    const block = builder.addBlock({ kind: 'automaton', name: instance.name, parent: instance.block, span });
    const addState = (localName: string, place: Span): void => {
      const role = { kind: 'state', register: register.facility, code: BigInt(this.states.length) } as const;
      circuit.reading.meter.spend(4, place);
      this.states.push(builder.addFacility({ ...role, localName, block, shape: [], span: place }).facility);
    };
    steps.forEach((step, index) => addState(nameOf(step, index), step.span));
    if (canIdle) addState('at_end', span);
    builder.addAlias(
      {
        localName: instance.name,
        block: builder.blocks[instance.block]!.parent ?? 0,
        shape: builder.facilities[register.facility]!.shape,
        span,
      },
      register,
    );

    const waiters = module.hasPhases ? waitersOf(module) : new Set<number>();
    const waiting = waiters.size > 0 ? this.waitingFlag() : undefined;
    const states = this.states.map((state, index) => ({
      state,
      body: index < steps.length ? this.lowerStep(index, waiters.has(index) ? waiting : undefined) : [],
    }));
    circuit.always(block, { kind: 'states', register: register.facility, states, span });
    lowerDumps(this.dumps, origin, circuit);
  }

  /** A register as it was when the machine cycle began. It needs a copy only if something can change it before the end. */
  steady(net: Net): Expr {
    const { circuit, instance, module, origin } = this;
    const known = this.steadied.get(net);
    if (known) return known;
    const isFaster = (writer: Instance): boolean =>
      writer !== instance && (writer.module.hasPhases || writer.module.cycle % module.cycle !== 0);
    let { value } = net;
    if (net.writers.some(isFaster) || (net.isOpen && net.writers.length === 0)) {
      const copy = circuit.register(`${net.name}_held`, value.width, origin);
      value = circuit.terminal(`${net.name}_steady`, value.width, origin);
      circuit.always(origin.block, transfer(copy, net.value, origin.span, this.timing.starts));
      circuit.always(origin.block, connect(value, mux(this.timing.starts, net.value, copy), origin.span));
    }
    this.steadied.set(net, value);
    return value;
  }

  /** 1 from the end of a `phase` step to the end of that machine cycle. */
  private waitingFlag(): Ref {
    const { circuit, origin } = this;
    const flag = circuit.register(`${this.instance.name}_waits`, 1, origin);
    const phases = this.module.steps.flatMap(({ phase }, index) => (phase ? [ref(this.states[index]!, 1)] : []));
    circuit.always(origin.block, transfer(flag, allOf([not(this.timing.ends), anyOf([flag, ...phases])]), origin.span));
    return flag;
  }

  private lowerStep(index: number, waiting: Ref | undefined): Statement[] {
    const { circuit, module, states } = this;
    const step = module.steps[index]!;
    const { phase, span } = step;
    if (phase) circuit.reading.diagnostics.attempt(() => module.scope.integer(phase));
    const effects: Effects = {
      name: nameOf(step, index),
      active: allOf([ref(states[index]!, 1), waiting ? not(waiting) : TRUE]),
      enable: phase ? TRUE : this.timing.ends,
      isLong: !phase && module.cycle > 1,
      jumps: [],
      stores: [],
    };
    const branch = new Branch(this, effects, [], TRUE, false);
    branch.lowerAll(step.commands);
    lowerStores(effects, circuit);
    const body = [...branch.body, ...lowerJumps(effects, states, index + 1, span, circuit)];
    return waiting ? [{ kind: 'if', condition: not(waiting), then: body, otherwise: [], span }] : body;
  }
}

const nameOf = ({ label }: Step, index: number): string => label?.text ?? `step_${index + 1}`;

/** The steps of a machine cycle that can follow a `phase` step. */
function waitersOf({ steps, labels }: Module): Set<number> {
  const followers = steps.flatMap(({ phase, commands }, index) => {
    if (!phase) return [];
    const targets = flattened(commands).flatMap((one) =>
      one.kind === 'goto' ? (labels.get(one.label.text) ?? []) : [],
    );
    return commands.some(({ kind }) => kind === 'goto') ? targets : [...targets, index + 1];
  });
  return new Set(followers.filter((index) => index < steps.length && !steps[index]!.phase));
}
