import { bitLength, type Block, type Expr, type Ref, type Statement, TRUE } from '@decksmith/ir';
import { type Activity, anyActive, fewest } from './activity.ts';
import type { Origin } from './flow.ts';
import type { Stage } from './stages.ts';
import type { Table } from './table.ts';

/** The automaton, which has a state for each stage that starts a clock cycle. With only one, there is none. */
export class Controller {
  readonly blocks: Block[] = [];
  private readonly states = new Map<number, Ref>();
  private readonly register: Ref | undefined;

  /** @param block The id that its block gets. */
  constructor(
    stages: readonly Stage[],
    starts: readonly number[],
    table: Table,
    private readonly origin: Origin,
    block: number,
  ) {
    if (starts.length === 1) return;
    this.register = table.add(
      origin,
      'state',
      bitLength(starts.length - 1),
      { kind: 'register', initial: 0n, generated: true },
      block,
    );
    const { facility: register } = this.register;
    this.blocks.push({ kind: 'automaton', name: table.facilities[register]!.name, parent: 0, span: origin.span });
    starts.forEach((start, code) => {
      const role = { kind: 'state', register, code: BigInt(code) } as const;
      this.states.set(
        start,
        table.add(start ? stages[start]!.origin : origin, start ? 'step' : 'start', 1, role, block),
      );
    });
  }

  /** One bit, if a clock cycle can start with this stage. */
  startsWith(stage: number): Expr | undefined {
    return this.states.get(stage) ?? (stage === 0 ? TRUE : undefined);
  }

  /** @param ends By the stage that comes next. */
  bodies(ends: ReadonlyMap<number, readonly Activity[]>): Statement[][] {
    if (!this.register) return [];
    const { span } = this.origin;
    const states = [...this.states.values()].map(({ facility }) => ({ state: facility, body: [] }));
    const gotos = [...ends].map(([next, activities]): Statement => {
      const goto = { kind: 'goto', state: this.states.get(next)!.facility, enable: TRUE, span } as const;
      return { kind: 'if', condition: anyActive(fewest(activities)), then: [goto], otherwise: [], span };
    });
    return [[...gotos, { kind: 'states', register: this.register.facility, states, span }]];
  }
}
