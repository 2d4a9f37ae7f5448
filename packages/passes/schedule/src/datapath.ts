/** Builds each stage once, in order. So a shared subroutine's logic serves all its calls. */
import {
  addTo,
  allOf,
  anyOf,
  type Ban,
  concat,
  constant,
  equal,
  type Expr,
  type FacilityId,
  not,
  type Pattern,
  runsOf,
  slice,
  TRUE,
} from '@decksmith/ir';
import { type Activity, fork, join } from './activity.ts';
import type { Controller } from './controller.ts';
import { type Exit, isComplete, type Origin } from './flow.ts';
import type { Memories, Write } from './memories.ts';
import type { Holdings, Registers } from './registers.ts';
import type { Stage } from './stages.ts';
import type { Signal, Wiring } from './wiring.ts';

/** How a clock cycle comes to a stage. */
interface Way {
  readonly activity: Activity;
  readonly holdings: Holdings;
  readonly writes: readonly Write[];
}

export class Datapath {
  /** The activities that end a clock cycle, by the stage that comes next. */
  readonly ends = new Map<number, Activity[]>();
  readonly bans: Ban[] = [];
  private readonly ways = new Map<number, Way[]>();
  private readonly order = new Map<Write, number>();

  constructor(
    private readonly wiring: Wiring,
    private readonly registers: Registers,
    private readonly memories: Memories,
    private readonly controller: Controller,
  ) {}

  add(at: number, { steps, exit, next, origin }: Stage, live: ReadonlySet<FacilityId>): void {
    const { wiring, registers, memories, order } = this;
    const state = this.controller.startsWith(at);
    const ways = this.ways.get(at) ?? [];
    this.ways.delete(at);
    if (state) ways.push({ activity: { signal: () => state }, holdings: new Map(), writes: [] });
    const activity = join(
      wiring,
      ways.map((way) => way.activity),
      origin,
    );
    const met = registers.meet(ways, live, origin.span);
    const own = steps.length ? new Map(met) : undefined;
    const writes = [...new Set(ways.flatMap((way) => way.writes))].sort((a, b) => order.get(a)! - order.get(b)!);
    const evaluate = (expr: Expr): Expr => registers.evaluate(expr, own ?? met);

    for (const step of steps) {
      const { span } = step;
      if (step.kind === 'assign') registers.assign(own!, step.target, evaluate(step.source), activity, span);
      else if (step.kind === 'ban') this.bans.push({ condition: activity.signal(), diagnostic: step.diagnostic });
      else {
        const access = { memory: step.memory, port: step.port, activity, address: evaluate(step.address), span };
        if (step.kind === 'load') registers.assign(own!, [step.target], memories.read(access, writes), activity, span);
        else {
          writes.push(memories.write(access, evaluate(step.source), writes));
          order.set(writes.at(-1)!, order.size);
        }
      }
    }

    if (exit.kind === 'end') {
      registers.end(own ?? met);
      return addTo(this.ends, next, activity);
    }
    const branches = [...this.branchesOf(exit, evaluate, origin)];
    const tests = branches.map(([, test]) => test);
    const activities = branches.length === 1 ? [activity] : fork(wiring, activity, tests, origin);
    branches.forEach(([to], index) =>
      addTo(this.ways, to, { activity: activities[index]!, holdings: own ?? met, writes }),
    );
  }

  /** By the stage that they lead to. */
  private branchesOf(
    exit: Exclude<Exit, { kind: 'end' }>,
    evaluate: (expr: Expr) => Expr,
    origin: Origin,
  ): Map<number, Signal> {
    const { wiring } = this;
    if (exit.kind === 'goto') return new Map([[exit.to, () => TRUE]]);
    if (exit.kind === 'if') {
      const test = wiring.share(origin, 'if', evaluate(exit.condition));
      return new Map([
        [exit.then, test],
        [exit.otherwise, () => complement(test())],
      ]);
    }
    const subject = wiring.share(origin, 'case', evaluate(exit.subject));
    const matches = (patterns: readonly Pattern[]): Expr =>
      anyOf(patterns.map((pattern) => matching(subject(), pattern)));
    const tests = new Map<number, Signal[]>();
    const earlier = new Patterns(exit.subject.width);
    for (const { patterns, to } of exit.cases) {
      const rivals = earlier.add(patterns);
      addTo(tests, to, () => allOf([matches(patterns), ...(rivals.length ? [not(matches(rivals))] : [])]));
    }
    if (!isComplete(exit))
      addTo(tests, exit.otherwise, () => not(matches(exit.cases.flatMap(({ patterns }) => patterns))));
    return new Map([...tests].map(([to, any]) => [to, () => anyOf(any.map((test) => test()))]));
  }
}

/** The patterns of the cases so far. */
class Patterns {
  private readonly exact = new Map<bigint, Pattern>();
  private readonly loose: Pattern[] = [];

  constructor(private readonly width: number) {}

  /** Returns the earlier ones that share a value with any of these. */
  add(patterns: readonly Pattern[]): Pattern[] {
    const isExact = ({ care }: Pattern): boolean => care + 1n === 1n << BigInt(this.width);
    const rivals = patterns.flatMap((pattern) =>
      [
        ...this.loose,
        ...(isExact(pattern) ? [this.exact.get(pattern.value) ?? []].flat() : this.exact.values()),
      ].filter(({ value, care }) => ((value ^ pattern.value) & care & pattern.care) === 0n),
    );
    for (const pattern of patterns) {
      if (isExact(pattern)) this.exact.set(pattern.value, pattern);
      else this.loose.push(pattern);
    }
    return [...new Set(rivals)];
  }
}

const complement = (bit: Expr): Expr => (bit.op === 'not' ? bit.operand : not(bit));

function matching(subject: Expr, { value, care }: Pattern): Expr {
  const offsets = Array.from({ length: subject.width }, (_, at) => subject.width - 1 - at);
  const runs = runsOf(offsets.filter((offset) => (care >> BigInt(offset)) & 1n));
  const bitsOf = (whole: Expr): Expr => concat(runs.map(({ low, width }) => slice(whole, low, width)));
  return allOf(runs.length ? [equal(bitsOf(subject), bitsOf(constant(value, subject.width)))] : []);
}
