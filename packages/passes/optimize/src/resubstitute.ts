/** Resubstitution: each gate is made anew from others in its window, where that frees more gates than it takes. */
import type { Literal } from '@decksmith/logic';
import type { Circuit } from './circuit.ts';
import { AND_TYPES, EditableAig, type Recipe } from './editable.ts';
import { recipeOf } from './recipes.ts';
import type { StepOptions } from './step.ts';
import { foldForm, type FormLimits, Forms } from './window/forms.ts';
import { Window, type WindowSize } from './window/window.ts';

const GATES_FOR_LITERALS = Float64Array.of(0, 0, 1, 2, 3, 4);
const recipes = new Map<number, Recipe>();

export function resubstitute(circuit: Circuit, size: WindowSize & FormLimits, options: StepOptions): Circuit {
  const { random, slack } = options;
  const graph = new EditableAig(circuit, options.keepsDepth);
  const window = new Window(graph.dag, AND_TYPES, size, options.constraints, random);
  const leaves: Literal[] = [];
  let root = 0;
  let best: { recipe: Recipe; leaves: Literal[] } | undefined;
  let equals = 0;

  const forms: Forms = new Forms(window, size, GATES_FOR_LITERALS, 2, () => {
    const { shape, count } = forms;
    let recipe = recipes.get(8 * shape + count);
    if (!recipe)
      recipes.set(8 * shape + count, (recipe = recipeOf(count, (algebra) => foldForm(shape, count, algebra))));
    leaves.length = 0;
    for (let at = 0; at < count; at++)
      leaves.push(2 * window.divisors[forms.literals[at]! >> 1]! + (forms.literals[at]! & 1));
    if (graph.costOf(recipe, leaves, root, Infinity) === Infinity) return;
    const cost = (recipe.length >> 1) + window.areaOf(forms.kept);
    if (cost < forms.bound) equals = 0;
    // Any of the cheapest is as likely as another.
    if (random.below(++equals) === 0) best = { recipe, leaves: [...leaves] };
    forms.bound = cost;
  });

  return graph.edit((node) => {
    window.measure((root = node));
    window.open(node);
    equals = 0;
    forms.search(window.freedArea + slack);
    if (equals > 0) graph.replace(node, best!.recipe, best!.leaves, 0);
  });
}
