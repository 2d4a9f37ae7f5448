import { type Equations, type Expr, isOnes } from '@decksmith/ir';
import { ExpressionWriter, type Notation } from './expression.ts';

/** A line for each equation of the logic that stays outside the arrays: reductions, then transfers, then stores. */
export function listLeftOut({ facilities, terminals, transfers, stores }: Equations, notation: Notation): string[] {
  const writer = new ExpressionWriter(facilities, notation);
  const sign = writer.signs.condition;
  const when = (condition: Expr, action: string): string =>
    isOnes(condition) ? action : `${sign}${writer.write(condition)}${sign} ${action}.`;
  return [
    ...terminals.map(({ target, source }) => `${writer.target([target])} = ${writer.source(source)}`),
    ...transfers.map(({ target, condition, source }) =>
      when(condition, `${writer.target([target])} <- ${writer.source(source)}`),
    ),
    ...stores.map(({ memory, condition, address, source }) =>
      when(condition, `${facilities[memory]!.name}(${writer.address(memory, address)}) <- ${writer.source(source)}`),
    ),
  ];
}
