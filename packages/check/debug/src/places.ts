/** What a design has to stop at: labels, states, steps and lines. */
import {
  type Act,
  type Action,
  addTo,
  bodiesOfAct,
  type Design,
  effectOf,
  type Expr,
  type Facility,
  type GuardedAction,
  guardedActions,
  isStep,
  testsOf,
  visitActs,
  wholeOf,
} from '@decksmith/ir';
import { didYouMean, fail, listOf, type SourceFile, type Span, textOf } from '@decksmith/source';
import type { Machine } from './machine.ts';

export const lineOf = ({ file, start }: Span): number => file.position(start).line;
export const lineName = (span: Span): string => `${span.file.name}:${lineOf(span)}`;

export const isGenerated = (facility: Facility): boolean => 'generated' in facility && facility.generated === true;

/** Whether the machine is about to do something. */
export type Arrival = (machine: Machine) => boolean;

export class Places {
  /** Labels and procedures, by name. */
  readonly labels = new Map<string, Act[]>();
  /** States and steps, each with the bit that says that it is active. */
  readonly states: { readonly name: string; readonly bit: Expr }[];
  readonly acts: Act[] = [];
  readonly actions: readonly GuardedAction[];

  constructor(private readonly design: Design) {
    const { facilities, subroutines = [] } = design;
    for (const { body } of subroutines) visitActs(body, (act) => this.acts.push(act));
    for (const act of this.acts) if (act.kind === 'labelled' && act.name) addTo(this.labels, act.name, act);
    this.states = facilities.flatMap((facility, id) =>
      facility.kind === 'state' || isStep(facility) ? [{ name: facility.name, bit: wholeOf(design, id) }] : [],
    );
    this.actions = guardedActions(design);
  }

  label(name: string): Arrival | undefined {
    const acts = new Set(
      [...this.labels].flatMap(([own, list]) => (own.toUpperCase() === name.toUpperCase() ? list : [])),
    );
    return acts.size ? ({ act }) => act !== undefined && acts.has(act) : undefined;
  }

  /** Undefined unless the value is that of a state or a step. */
  state(value: Expr): Arrival | undefined {
    const facility = value.op === 'ref' ? this.design.facilities[value.facility]! : undefined;
    if (!facility || !(facility.kind === 'state' || isStep(facility))) return undefined;
    return (machine) => machine.isAtStart && machine.isLive && machine.holds(value);
  }

  suggestion(name: string): string | undefined {
    const names = [...this.labels.keys(), ...this.states.map((state) => state.name)];
    return didYouMean(
      name.toUpperCase(),
      names.map((own) => own.toUpperCase()),
    );
  }

  /** Whether it changes storage that the deck has. */
  isTransfer(item: Act | Action): boolean {
    const { design } = this;
    if (item.kind === 'write' || item.kind === 'store') return true;
    const target = item.kind === 'assign' ? item.target : 'enable' in item ? effectOf(design, item).target : [];
    return target.some(({ facility }) => !isGenerated(design.facilities[facility]!));
  }

  /** The actions that the coming edge is to take. */
  due(machine: Machine, among = this.actions): Action[] {
    if (!machine.isAtStart || !machine.isLive) return [];
    const isDue = ({ action, guard }: GuardedAction): boolean =>
      testsOf(guard).every((test) => machine.holds(test)) &&
      (action.kind === 'connect' || machine.holds(action.enable));
    return among.filter(isDue).map(({ action }) => action);
  }

  /** @param fileName The default is the deck's own file. */
  line(number: number, fileName: Span | undefined, span: Span): Arrival {
    const spans = [...this.acts, ...this.actions.map(({ action }) => action)].map((item) => item.span);
    const file = fileName ? fileNamed(fileName, spans) : this.design.blocks[0]!.span.file;
    const isOn = (item: { readonly span: Span } | undefined): boolean =>
      item?.span.file === file && lineOf(item.span) === number;
    const actions = this.actions.filter(({ action }) => isOn(action));
    if (actions.length) return (machine) => this.due(machine, actions).length > 0;

    // A line is reached once, however many acts it has.
    const [all, entries] = [new Set(this.acts.filter(isOn)), new Set<Act>()];
    const enter = (acts: readonly Act[], parent?: Act): void =>
      acts.forEach((act, index) => {
        if (all.has(act) && !isOn(acts[index - 1] ?? parent)) entries.add(act);
        for (const body of bodiesOfAct(act)) enter(body, act);
      });
    for (const { body } of this.design.subroutines ?? []) enter(body);
    if (all.size) return ({ act, isAtStart }) => act !== undefined && (isAtStart ? all : entries).has(act);

    const steps = (this.design.routines ?? []).flatMap(({ procedures }) => procedures.flatMap((own) => own.steps));
    if (steps.some(isOn)) {
      fail('misplaced', span, `line ${number} runs as a whole with the rest of its cycle, and has no stop of its own`, {
        hint: 'break at its state, or watch what it changes',
      });
    }
    const later = spans
      .filter((own) => own.file === file)
      .map(lineOf)
      .filter((line) => line > number);
    fail('out-of-range', span, `nothing that acts starts on line ${number} of ${file.name}`, {
      hint: later.length ? `the next line that acts is ${later.reduce((a, b) => Math.min(a, b))}` : undefined,
    });
  }
}

function fileNamed(name: Span, spans: readonly Span[]): SourceFile {
  const files = [...new Set(spans.map(({ file }) => file))];
  const found = files.find((file) => `/${file.name.replaceAll('\\', '/')}`.endsWith(`/${textOf(name)}`));
  const hint = `its files are ${listOf(files.map((file) => file.name))}`;
  return found ?? fail('undeclared', name, `the design has nothing from ${textOf(name)}`, { hint });
}
