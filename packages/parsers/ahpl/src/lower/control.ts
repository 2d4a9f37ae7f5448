/**
 * A module's control sequence, as HPCOM built it: one flip-flop for each step, whose input is the OR of the branches
 * that lead there. Any number of steps can be active at once.
 *
 * The flip-flop of a step that is active at the start holds its complement. All storage then starts at 0, as it must in
 * a DDL listing or in a device that powers up cleared.
 */
import { allOf, anyOf, type Expr, gate, NameTable, not, type Ref, type Statement, TRUE } from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { fail, plural } from '@decksmith/source';
import { failTwice } from '../errors.ts';
import type { Token } from '../lexer.ts';
import type { Branch, Module, Node, Step } from '../syntax.ts';
import { lowerAssignment } from './assignments.ts';
import { COMPARISONS } from './built-ins.ts';
import { valueOf } from './expressions.ts';
import type { Scope } from './scope.ts';
import { bitsFromLeft } from './selection.ts';
import { ungrouped } from './subscripts.ts';

export interface Control {
  /** By its number, what is 1 while a step is active. */
  readonly steps: ReadonlyMap<string, Ref>;
  /** Whether control can leave the sequence. */
  readonly canEnd: boolean;
  /** Whether a line can bring it back. */
  readonly canRestart: boolean;
}

interface Stage {
  readonly step: Step;
  readonly isStart: boolean;
  readonly active: Ref;
  /** None for a NODELAY step. */
  readonly flipFlop: Ref | undefined;
  /** The conditions under which control comes here. */
  readonly entries: Expr[];
}

export const stepNumber = ({ text }: Token): string => text.replace(/^0+(?=.)/, '');

/** @param taken The names in the deck that a step's could be mistaken for. */
export function lowerControl(module: Module, scope: Scope, taken: ReadonlySet<string>): Control {
  const { builder, diagnostics } = scope.lowering;
  const stages = declareSteps(module, scope, taken);
  const ordered = [...stages.values()];
  const ends = ordered.map((stage, at) => lowerStep(stage, ordered[at + 1], stages, scope));
  const { reset } = module;
  const restart = diagnostics.attempt(() => reset && restartOf(reset, stages, scope));

  for (const { step, isStart, active, flipFlop, entries } of ordered) {
    const { span } = step.number;
    const entered = anyOf(entries);
    if (!flipFlop) {
      scope.connect(active, entered, span);
      continue;
    }
    const next = !restart ? entered : isStart ? gate('or', [restart, entered]) : allOf([not(restart), entered]);
    if (isStart) scope.connect(active, not(flipFlop), span);
    const source = isStart ? not(next) : next;
    builder.bodies[scope.block]!.push({ kind: 'transfer', target: [flipFlop], source, enable: TRUE, span });
  }
  const steps = new Map([...stages].map(([number, { active }]) => [number, active]));
  return { steps, canEnd: ends.includes(true), canRestart: restart !== undefined };
}

function declareSteps({ name, steps, reset }: Module, scope: Scope, taken: ReadonlySet<string>): Map<string, Stage> {
  const { builder, diagnostics } = scope.lowering;
  const starts = new Set((reset?.destinations ?? steps.slice(0, 1).map(({ number }) => number)).map(stepNumber));
  if (!reset && steps[0]) {
    diagnostics.warn('no-start-state', name.span, `${name.text} has no CONTROLRESET, and starts at its first step`, {
      hint: `write CONTROLRESET(${quote(steps[0].number)}). after ENDSEQUENCE`,
    });
  }
  const names = new NameTable(taken);
  const stages = new Map<string, Stage>();
  const declare = (step: Step): void => {
    const number = stepNumber(step.number);
    const earlier = stages.get(number);
    if (earlier) failTwice(step.number, earlier.step.number, `step ${number}`);
    const isStart = starts.has(number);
    const localName = names.claimInAnyCase(`step${number}`);
    const draft = { localName, block: scope.block, shape: [], span: step.number.span } as const;
    const register = { ...draft, kind: 'register', initial: 0n, isControl: true } as const;
    const isStored = !isStart && !step.isImmediate;
    const active = builder.addFacility({ ...(isStored ? register : { ...draft, kind: 'terminal' }), isStep: true });
    const idle = isStart
      ? builder.addFacility({ ...register, localName: names.claimInAnyCase(`${localName}_idle`) })
      : undefined;
    stages.set(number, { step, isStart, active, flipFlop: isStored ? active : idle, entries: [] });
    if (isStart && step.isImmediate) {
      fail('misplaced', step.number.span, `control starts at step ${number}, but NODELAY leaves it no flip-flop`, {
        hint: 'start at another step, or remove NODELAY',
      });
    }
  };
  for (const step of steps) diagnostics.attempt(() => declare(step));
  return stages;
}

/** Says whether control can end there. */
function lowerStep(
  { step, active }: Stage,
  next: Stage | undefined,
  stages: ReadonlyMap<string, Stage>,
  scope: Scope,
): boolean {
  const { builder, diagnostics } = scope.lowering;
  const { span } = step.number;
  const body: Statement[] = [];
  const taken: Expr[] = [];
  for (const operation of step.operations) {
    diagnostics.attempt(() => {
      if (operation.kind === 'transfer' || operation.kind === 'connection')
        for (const statement of lowerAssignment(operation, scope)) body.push(statement);
      if (operation.kind !== 'branch') return;
      conditionsOf(operation, scope).forEach((condition, at) => {
        taken.push(condition);
        stageAt(operation.destinations[at]!, stages).entries.push(allOf([active, condition]));
      });
    });
  }
  if (body.length > 0)
    builder.bodies[scope.block]!.push({ kind: 'if', condition: active, then: body, otherwise: [], span });

  if (taken.includes(TRUE)) return false;
  if (step.operations.some(({ kind }) => kind === 'deadEnd')) return true;
  next?.entries.push(taken.length > 0 ? allOf([active, not(anyOf(taken))]) : active);
  // The conditions of a last step's branch may well leave no other case.
  if (!next && !diagnostics.hasErrors && !step.operations.some(({ kind }) => kind === 'branch')) {
    diagnostics.warn('no-next-state', span, `no step follows step ${stepNumber(step.number)}, so control ends there`, {
      hint: 'add a branch, or say so with DEAD END',
    });
  }
  return !next;
}

function stageAt(destination: Token, stages: ReadonlyMap<string, Stage>): Stage {
  const number = stepNumber(destination);
  const stage = stages.get(number);
  if (stage) return stage;
  fail('undeclared', destination.span, `this module has no step ${quote(destination)}`, {
    hint: 'a branch stays within its module; signal to another through OUTPUTS and INPUTS',
  });
}

function isComparison(condition: Node): boolean {
  const node = ungrouped(condition);
  return node.kind === 'reference' && COMPARISONS.has(node.name.text) && node.arguments !== null;
}

/** One for each destination. */
function conditionsOf({ condition, destinations }: Branch, scope: Scope): Expr[] {
  if (!condition) return destinations.map(() => TRUE);
  const value = valueOf(condition, scope, destinations.length);
  if (value.width === 1 && isComparison(condition)) return destinations.map(() => value);
  if (value.width === destinations.length) return bitsFromLeft(value, condition.span, scope);
  const counts = `${plural(value.width, 'bit')}, but the branch has ${plural(destinations.length, 'destination')}`;
  fail('width-mismatch', condition.span, `${quote(condition)} has ${counts}`, {
    hint: 'each bit is the condition of one destination; +/ and &/ make one bit of several',
  });
}

/** The line of `CONTROLRESET(line)/(steps)`. */
function restartOf(
  { condition, destinations }: Branch,
  stages: ReadonlyMap<string, Stage>,
  scope: Scope,
): Expr | undefined {
  for (const destination of destinations) stageAt(destination, stages);
  if (!condition) return undefined;
  const value = valueOf(condition, scope, 1);
  if (value.width === 1) return scope.share(value, 'restart', condition.span);
  fail('width-mismatch', condition.span, `${quote(condition)} has ${value.width} bits, but a reset has 1`, {
    hint: '+/ and &/ make one bit of several',
  });
}
