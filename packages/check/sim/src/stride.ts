/**
 * Takes a script's run through the cycles in which the script has nothing to do, as one burst. That is possible where
 * the clocks pulse as the design has them, and nothing that the script looks at changes within a cycle.
 */
import {
  anyOf,
  connectionsOf,
  constant,
  type Design,
  equal,
  type Expr,
  type FacilityId,
  gate,
  not,
  plainShape,
  type Ref,
  ref,
  type Rows,
  visitExpr,
  type When,
  addTo,
} from '@decksmith/ir';
import type { Machine, Plan } from './machine.ts';
import type { Timeline } from './timeline.ts';

export class Stride {
  /** With an input for each trigger, which says whether it is high. */
  readonly design: Design;
  readonly plan: Plan;
  private readonly levels = new Map<When, Ref>();
  private isPossible: boolean | undefined;

  constructor(
    private readonly timeline: Timeline,
    whens: readonly When[],
    recorded: readonly Expr[],
  ) {
    const design = timeline.design();
    const facilities = [...design.facilities];
    const common = { kind: 'input', declaredAs: 'terminal', block: 0, width: 1, shape: plainShape(1) } as const;
    const changes = [...new Set(whens)].flatMap((when) => {
      if (when.kind !== 'trigger') return [];
      const name = `run_level_${this.levels.size}`;
      const level = ref(facilities.push({ ...common, name, localName: name, span: design.blocks[0]!.span }) - 1, 1);
      this.levels.set(when, level);
      return gate('xor', [level, not(equal(when.condition, constant(0n, when.condition.width)))]);
    });
    this.design = { ...design, facilities };
    this.plan = { inputs: [], pause: anyOf(changes), recorded, setsClocks: true };
  }

  /**
   * Runs cycles from `time`, which is between two, until a trigger changes or `most` have run.
   * Row k has the values after k of them.
   */
  take(machine: Machine, time: number, most: number, high: ReadonlySet<When>): Rows | undefined {
    const { timeline } = this;
    if (!machine.burst || !(this.isPossible ??= timeline.isNatural && !this.looksAtClocks())) return undefined;
    for (const [when, level] of this.levels) machine.put(level.facility, BigInt(high.has(when)));
    for (const clock of timeline.clocks) machine.put(clock.facility, timeline.endingAt(clock, time + timeline.tick));
    return machine.burst(most);
  }

  private looksAtClocks(): boolean {
    const { design, plan, timeline } = this;
    const readers = new Map<FacilityId, FacilityId[]>();
    const note = (reader: FacilityId, expr: Expr): void =>
      visitExpr(expr, (part) => part.op === 'ref' && addTo(readers, part.facility, reader));
    const script = design.facilities.length;
    for (const expr of [plan.pause, ...plan.recorded]) note(script, expr);
    for (const [id, connections] of connectionsOf(design)) {
      if (design.facilities[id]!.kind !== 'terminal') continue;
      for (const { condition, source } of connections) for (const expr of [condition, source]) note(id, expr);
    }
    const variables = (design.routines ?? []).flatMap((routine) => routine.variables);
    const changing = new Set([...timeline.clocks.map(({ facility }) => facility), ...variables]);
    for (const id of changing) for (const reader of readers.get(id) ?? []) changing.add(reader);
    return changing.has(script);
  }
}
