/** Refactoring: a cone that only one gate needs is collapsed to a sum of products, with its don't-cares, and factored. */
import { factorSum, irredundantSum } from '@decksmith/logic';
import type { Circuit } from './circuit.ts';
import { AND_TYPES, EditableAig, type Recipe } from './editable.ts';
import { recipeOf } from './recipes.ts';
import type { StepOptions } from './step.ts';
import { Window, type WindowSize } from './window/window.ts';

/** Smaller cones are rewriting's work. */
const FEWEST_GATES = 4;

export function refactor(circuit: Circuit, size: WindowSize, options: StepOptions): Circuit {
  const graph = new EditableAig(circuit, options.keepsDepth);
  const window = new Window(graph.dag, AND_TYPES, size, options.constraints, options.random);
  return graph.edit((node) => {
    window.measure(node);
    if (window.freedArea < FEWEST_GATES) return;
    window.open(node);
    const leaves = window.leaves.map((leaf) => 2 * leaf);
    let most = graph.release(node, leaves, -1) + options.slack;
    let best: { recipe: Recipe; phase: number } | undefined;
    for (const phase of [0, 1]) {
      const sum = irredundantSum(...window.bounds(phase), leaves.length, 2 * most);
      if (!sum) continue;
      const recipe = recipeOf(leaves.length, (algebra) => factorSum(sum, algebra));
      const cost = graph.costOf(recipe, leaves, node, most);
      if (cost > most) continue;
      best = { recipe, phase };
      most = cost - 1;
    }
    graph.release(node, leaves, 1);
    if (best) graph.replace(node, best.recipe, leaves, best.phase);
  });
}
