/**
 * Balancing of sums of products (Mishchenko, Brayton, Jang and Kravets, "Delay Optimization Using SOP Balancing"): a gate
 * on a longest path is collapsed over a small cut, and rebuilt so that the latest leaves pass the fewest gates.
 */
import { type BooleanAlgebra, irredundantSum, type Literal, literalsIn } from '@decksmith/logic';
import { type Circuit, depthOf, heightsOf, Levels } from '../circuit.ts';
import { AND_TYPES, EditableAig, type Recipe } from '../editable.ts';
import { recipeOf } from '../recipes.ts';
import type { StepOptions } from '../step.ts';
import { Window } from '../window/window.ts';

const CUT_SIZES = [3, 4, 6];
const MOST_PRODUCTS = 8;

interface Timed {
  readonly literal: Literal;
  readonly level: number;
}

export function hasten(circuit: Circuit, { constraints, random }: StepOptions): Circuit {
  const graph = new EditableAig(circuit, true);
  const windows = CUT_SIZES.map(
    (leaves) => new Window(graph.dag, AND_TYPES, { leaves, above: 0, divisors: 0 }, constraints, random),
  );
  const [before, heights, depth] = [new Levels(circuit.aig), heightsOf(circuit), depthOf(circuit)];
  return graph.edit((node) => {
    if (before.of(2 * node) + heights[node]! < 0.9 * depth - 1) return;
    let best: { recipe: Recipe; leaves: Literal[]; phase: number; level: number } | undefined;
    for (const window of windows) {
      window.measure(node);
      window.open(node);
      const leaves = window.leaves.map((leaf) => 2 * leaf);
      for (const phase of [0, 1]) {
        const sum = irredundantSum(...window.bounds(phase), leaves.length, MOST_PRODUCTS);
        if (!sum) continue;
        let level = 0;
        const recipe = recipeOf(leaves.length, (algebra) => {
          const timed = (literal: Literal): Timed => ({
            literal: algebra.pin(literal >> 1) ^ (literal & 1),
            level: graph.levelOf(leaves[literal >> 1]!),
          });
          const result = tree(
            'or',
            algebra,
            sum.map((product) => tree('and', algebra, literalsIn(product).map(timed))),
          );
          level = result.level;
          return result.literal;
        });
        const isBetter = best
          ? level < best.level || (level === best.level && recipe.length < best.recipe.length)
          : level < graph.levelOf(2 * node);
        if (isBetter && graph.costOf(recipe, leaves, node, Infinity) < Infinity)
          best = { recipe, leaves, phase, level };
      }
    }
    if (best) graph.replace(node, best.recipe, best.leaves, best.phase);
  });
}

/** Joins the two earliest operands until one is left. */
function tree(op: 'and' | 'or', algebra: BooleanAlgebra<Literal>, operands: Timed[]): Timed {
  while (operands.length > 1) {
    const [a, b] = operands.sort((x, y) => x.level - y.level).splice(0, 2) as [Timed, Timed];
    operands.push({ literal: algebra.gate(op, [a.literal, b.literal]), level: b.level + 1 });
  }
  return operands[0] ?? { literal: algebra.constant(op === 'and'), level: 0 };
}
