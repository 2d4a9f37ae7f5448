import type { BooleanAlgebra, Literal } from '@decksmith/logic';

/** The recipe of whatever `compute` makes of some leaves. */
export function recipeOf(leaves: number, compute: (algebra: BooleanAlgebra<Literal>) => Literal): Literal[] {
  const recipe: Literal[] = [];
  const and = (a: Literal, b: Literal): Literal => 2 * leaves + recipe.push(a, b);
  const gates = {
    and,
    or: (a: Literal, b: Literal) => and(a ^ 1, b ^ 1) ^ 1,
    xor: (a: Literal, b: Literal) => and(and(a, b) ^ 1, and(a ^ 1, b ^ 1) ^ 1),
  };
  const result = compute({
    pin: (pin) => 2 * pin + 2,
    constant: Number,
    not: (operand) => operand ^ 1,
    gate: (op, operands) => operands.reduce((a, b) => gates[op](a, b)),
  });
  return [...recipe, result];
}
