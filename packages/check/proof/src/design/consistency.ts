import {
  type Action,
  type Design,
  effectOf,
  type FacilityId,
  guardedActions,
  maskOf,
  ones,
  placeParts,
  ref,
} from '@decksmith/ir';
import type { Simulator } from '@decksmith/sim';
import type { Budget } from '@decksmith/source';
import { decide, type Outcome } from '../decide.ts';
import { lastCycleOf, ReplayError, type Scenario } from '../scenario.ts';
import type { SearchOptions } from '../search.ts';
import { type Model, Probed } from './probed.ts';
import { type Rule, Rules } from './rules.ts';
import { findThreads } from './steps.ts';

/** What the simulator shows in the last cycle of a scenario. */
export type Fault =
  | {
      readonly kind: 'conflict';
      readonly facility: FacilityId;
      /** For a memory. */
      readonly address: bigint | undefined;
      /** Each with the value that it gives to the facility. */
      readonly sources: readonly [Source, Source];
    }
  | Exclude<Rule, { kind: 'agree' }>;

interface Source {
  readonly action: Action;
  readonly value: bigint;
}

export type Finding = { readonly rule: Rule } & (
  | Exclude<Outcome, { verdict: 'refuted' }>
  | { readonly verdict: 'refuted'; readonly isShortest: boolean; replay(): { fault: Fault; scenario: Scenario } }
);

/** The consistency rules of one model. */
export class Consistency {
  private readonly rules: Rules;
  private readonly probed: Probed | undefined;

  constructor(private readonly model: Model) {
    const threads = findThreads(model);
    const assumptions = [...model.assumptions, ...threads.map(({ invariant }) => invariant)];
    this.rules = new Rules(model.design, threads);
    this.probed = this.rules.isEmpty ? undefined : new Probed({ ...model, assumptions }, this.rules.probes);
  }

  fromStart(budget: Budget, options: SearchOptions = {}): Finding[] {
    return this.search('start', budget, options);
  }

  /**
   * In one cycle, whatever the registers hold.
   * @param only The rules to try, by their places in the result. The others come back as proved.
   */
  fromAnywhere(budget: Budget, only: ReadonlySet<number>): Finding[] {
    return this.search('anywhere', budget, { engine: 'bmc', depth: 1 }, only);
  }

  private search(
    from: 'start' | 'anywhere',
    budget: Budget,
    options: SearchOptions,
    only?: ReadonlySet<number>,
  ): Finding[] {
    const { probed, model } = this;
    if (!probed) return [];
    let rules: Rule[] = [];
    const pose = probed.pose((aig, wordOf) => {
      const breaches = this.rules.breaches(aig, wordOf);
      rules = breaches.map(({ rule }) => rule);
      return breaches.map(({ goal }, at) => (only?.has(at) === false ? 0 : goal));
    }, from);
    return decide(pose, budget, options).map((outcome, at): Finding => {
      const rule = rules[at]!;
      if (outcome.verdict !== 'refuted') return { rule, ...outcome };
      const replay = () => {
        const scenario = probed.scenarioOf(outcome.run);
        // Unrolling keeps the bans, but has actions of its own.
        const judge = rule.kind === 'ban' ? (model.source ?? model.design) : model.design;
        const fault = faultIn(judge, lastCycleOf(judge, scenario), rule);
        if (!fault) throw new ReplayError();
        return { fault, scenario };
      };
      return { rule, verdict: 'refuted', isShortest: outcome.isShortest, replay };
    });
  }
}

/** Takes the simulator through the edge, to see what acts. */
function faultIn(design: Design, simulator: Simulator, rule: Rule): Fault | undefined {
  if (rule.kind === 'go-on') return isStalled(design, simulator, rule) ? rule : undefined;
  if (rule.kind === 'ban' && simulator.design.processes) {
    // A process has no condition for it, but comes to it in its turn.
    simulator.step();
    const { code, span } = rule.ban.diagnostic;
    return simulator.diagnostics.some((one) => one.code === code && one.span.start === span.start) ? rule : undefined;
  }
  if (rule.kind === 'ban') return simulator.get(rule.ban.condition) === 1n ? rule : undefined;
  const acting: Action[] = [];
  const effects = new Map<Action, ReturnType<typeof effectsOf>>();
  simulator.onAction = (action) => {
    acting.push(action);
    effects.set(action, effectsOf(design, simulator, action));
  };
  simulator.step();
  for (const own of effects.get(rule.action) ?? []) {
    for (const action of acting) {
      const rival = effects
        .get(action)!
        .find(
          ({ facility, address, mask, value }) =>
            facility === own.facility && address === own.address && mask & own.mask & (value ^ own.value),
        );
      if (!rival) continue;
      const sources = [
        { action, value: rival.value },
        { action: rule.action, value: own.value },
      ] as const;
      return { kind: 'conflict', facility: own.facility, address: own.address, sources };
    }
  }
  return undefined;
}

function effectsOf(design: Design, simulator: Simulator, action: Action) {
  const { target, source } = effectOf(design, action);
  const whole = simulator.get(source);
  const address = action.kind === 'store' ? simulator.get(action.address) : undefined;
  return placeParts(target).map(({ part, offset }) => ({
    facility: part.facility,
    address,
    mask: maskOf(part),
    value: ((whole >> BigInt(offset)) & ones(part.width)) << BigInt(part.low),
  }));
}

/** A go-to counts even in a cycle in which its clock does not pulse. */
function isStalled(
  design: Design,
  simulator: Simulator,
  { automaton, state }: Extract<Rule, { kind: 'go-on' }>,
): boolean {
  const moves = guardedActions(design).filter(({ action }) =>
    effectOf(design, action).target.some(({ facility }) => facility === automaton.register),
  );
  const isChosen = ({ guard }: (typeof moves)[number]): boolean => {
    for (let step = guard; step; step = step.parent) if (simulator.get(step.test) === 0n) return false;
    return true;
  };
  return simulator.get(ref(state, 1)) === 1n && !moves.some(isChosen);
}
