/** Counts what a run does. Only acts, actions and states are counted as it goes; reads and writes follow from those. */
import {
  type Act,
  type Action,
  type Design,
  effectOf,
  expressionsOf,
  expressionsOfAct,
  type FacilityId,
  visitExpr,
} from '@decksmith/ir';
import type { Simulator } from '@decksmith/sim';
import { columns, placeOf, type Span, textOf } from '@decksmith/source';
import { isGenerated, type Places } from './places.ts';

export const TABLES = ['labels', 'states', 'transfers', 'values'] as const;
export type TableName = (typeof TABLES)[number];

interface Row {
  readonly counts: readonly number[];
  readonly text: string;
}

const HEADINGS = {
  labels: ['ENTRIES', 'LABEL'],
  states: ['CYCLES', 'STATE'],
  transfers: ['TIMES', 'TRANSFER'],
  values: ['READS', 'WRITES', 'VALUE'],
} as const;
const EXCERPT = 60;

export class Counters {
  private readonly times = new Map<Act | Action, number>();
  private readonly cycles: number[];

  constructor(
    private readonly design: Design,
    private readonly places: Places,
  ) {
    this.cycles = places.states.map(() => 0);
  }

  performed(item: Act | Action): void {
    this.times.set(item, this.timesOf(item) + 1);
  }

  endsCycle(simulator: Simulator): void {
    this.places.states.forEach(({ bit }, index) => simulator.get(bit) === 1n && this.cycles[index]!++);
  }

  clear(): void {
    this.times.clear();
    this.cycles.fill(0);
  }

  /** Nothing, if it has no rows. */
  table(name: TableName, { withZeros }: { withZeros: boolean }): string[] {
    const rows = this[name]().filter(({ counts }) => withZeros || counts.some(Boolean));
    return rows.length
      ? columns([HEADINGS[name], ...rows.map(({ counts, text }) => [...counts.map(String), text])])
      : [];
  }

  private timesOf(item: Act | Action): number {
    return this.times.get(item) ?? 0;
  }

  private labels(): Row[] {
    return [...this.places.labels].map(([text, acts]) => ({
      counts: [acts.reduce((sum, act) => sum + this.timesOf(act), 0)],
      text,
    }));
  }

  private states(): Row[] {
    return this.places.states.map(({ name }, index) => ({ counts: [this.cycles[index]!], text: name }));
  }

  /** A transfer of the deck may have become several, of which the most frequent stands for all. */
  private transfers(): Row[] {
    const { acts, actions } = this.places;
    const all = [...actions.map(({ action }) => action), ...acts].filter((item) => this.places.isTransfer(item));
    const byPlace = new Map<string, { span: Span; count: number }>();
    for (const item of all) {
      const place = placeOf(item.span);
      byPlace.set(place, { span: item.span, count: Math.max(this.timesOf(item), byPlace.get(place)?.count ?? 0) });
    }
    return [...byPlace]
      .sort(
        ([, { span: a }], [, { span: b }]) =>
          +(a.file.name > b.file.name) - +(a.file.name < b.file.name) || a.start - b.start,
      )
      .map(([place, { span, count }]) => ({
        counts: [count],
        text: `${place}  ${textOf(span).replace(/\s+/g, ' ').slice(0, EXCERPT)}`,
      }));
  }

  private values(): Row[] {
    const { design, places } = this;
    const counts = design.facilities.map(() => [0, 0]);
    const add = (
      item: Act | Action,
      read: ReturnType<typeof expressionsOfAct>,
      written: readonly FacilityId[],
    ): void => {
      const sources = new Set<FacilityId>();
      for (const expr of read)
        visitExpr(expr, (part) =>
          part.op === 'ref' ? sources.add(part.facility) : part.op === 'read' && sources.add(part.memory),
        );
      for (const id of sources) counts[id]![0]! += this.timesOf(item);
      for (const id of new Set(written)) counts[id]![1]! += this.timesOf(item);
    };
    const idsOf = (target: readonly { readonly facility: FacilityId }[]): FacilityId[] =>
      target.map(({ facility }) => facility);
    for (const { action } of places.actions) add(action, expressionsOf(action), idsOf(effectOf(design, action).target));
    for (const act of places.acts)
      add(
        act,
        expressionsOfAct(act),
        act.kind === 'assign' ? idsOf(act.target) : act.kind === 'write' ? [act.memory] : [],
      );
    return design.facilities.flatMap((facility, id) =>
      facility.kind === 'state' || facility.kind === 'clock' || isGenerated(facility)
        ? []
        : [{ counts: counts[id]!, text: facility.name }],
    );
  }
}
