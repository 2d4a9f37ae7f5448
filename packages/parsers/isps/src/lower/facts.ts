/** What a condition plainly tells, so that two branches can be seen to exclude each other. */
import { constant, equal, type Expr, maskOf, ones, type Pattern } from '@decksmith/ir';
import type { Context } from './context.ts';

/** Something matches one of the patterns. A comparison has the values 0, 1 and 2 for less, equal and greater. */
export interface Fact {
  readonly about: string;
  readonly patterns: readonly Pattern[];
}

export function matching({ numbering }: Context, subject: Expr, patterns: readonly Pattern[]): Fact {
  if (subject.op !== 'ref') return { about: `value ${numbering.of(subject)}`, patterns };
  const [low, mask] = [BigInt(subject.low), maskOf(subject)];
  const placed = patterns.map(({ value, care }) => ({ value: value << low, care: (care << low) & mask }));
  return { about: `facility ${subject.facility}`, patterns: placed };
}

export function factsOf(context: Context, condition: Expr, holds: boolean): Fact[] {
  const is = (subject: Expr, value: bigint): Fact => matching(context, subject, [{ value, care: ones(subject.width) }]);
  const facts = [is(condition, BigInt(holds))];
  const comparison = context.comparisons.get(condition);
  if (comparison) {
    const { left, right, representation, outcomes } = comparison;
    const [a, b] = [context.numbering.of(left), context.numbering.of(right)];
    const possible = [0, 1, 2].filter((outcome) => Boolean(outcomes & (1 << outcome)) === holds);
    const patterns = possible.map((outcome) => ({ value: BigInt(a <= b ? outcome : 2 - outcome), care: 3n }));
    facts.push({ about: `${representation} ${Math.min(a, b)} ${Math.max(a, b)}`, patterns });
  }
  if (condition.op === 'not') return [...facts, ...factsOf(context, condition.operand, !holds)];
  if ((condition.op === 'and' && holds) || (condition.op === 'or' && !holds))
    return [...facts, ...condition.operands.flatMap((operand) => factsOf(context, operand, holds))];
  if (condition.op === 'equal' && holds && condition.right.op === 'const')
    facts.push(is(condition.left, condition.right.value));
  if (condition.op === 'reduce' && condition.gate === 'or') {
    const { operand } = condition;
    facts.push(...factsOf(context, equal(operand, constant(0n, operand.width)), !holds));
  }
  return facts;
}

/** Longer lists of patterns are not compared. */
const MOST_PAIRS = 256;

export function exclude(some: readonly Fact[], others: readonly Fact[]): boolean {
  const areApart = (a: Fact, b: Fact): boolean =>
    a.patterns.length * b.patterns.length <= MOST_PAIRS &&
    a.patterns.every((x) => b.patterns.every((y) => ((x.value ^ y.value) & x.care & y.care) !== 0n));
  return some.some((a) => others.some((b) => a.about === b.about && areApart(a, b)));
}
