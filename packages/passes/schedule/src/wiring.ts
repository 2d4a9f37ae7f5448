import { conditional, connect, type Expr, type Ref, type Statement } from '@decksmith/ir';
import { once } from '@decksmith/source';
import type { Origin } from './flow.ts';
import type { Table } from './table.ts';

/** A value that gets a terminal only if it is asked for. */
export type Signal = () => Expr;

/** The statements of the result. */
export class Wiring {
  /** In the order of the steps. A terminal has its place from when it is offered, though it may stay empty. */
  private readonly statements: (Statement | undefined)[] = [];
  /** Terminals are defined from here, and not as they are asked for, since their chains can be long. */
  private readonly undefinedYet: (() => void)[] = [];

  constructor(readonly table: Table) {}

  add(condition: Expr, statement: Statement): void {
    this.statements.push(conditional(condition, statement));
  }

  connect(condition: Expr, target: Ref, source: Expr, { span }: Pick<Origin, 'span'>): void {
    this.add(condition, connect(target, source, span));
  }

  signal(origin: Origin, suffix: string, width: number, define: () => Expr): Signal {
    const place = this.statements.push(undefined) - 1;
    return once(() => {
      const terminal = this.table.terminal(origin, suffix, width);
      this.undefinedYet.push(() => {
        this.statements[place] = connect(terminal, define(), origin.span);
      });
      return terminal;
    });
  }

  /** For a value that may be read several times. */
  share(origin: Origin, suffix: string, value: Expr): Signal {
    const isPlain = (part: Expr): boolean => part.op === 'ref' || part.op === 'const';
    if (isPlain(value) || (value.op === 'not' && isPlain(value.operand))) return () => value;
    return this.signal(origin, suffix, value.width, () => value);
  }

  /** Defines every terminal that has been asked for so far. */
  finish(): Statement[] {
    for (const define of this.undefinedYet) define();
    this.undefinedYet.length = 0;
    return this.statements.filter((statement) => statement !== undefined);
  }
}
