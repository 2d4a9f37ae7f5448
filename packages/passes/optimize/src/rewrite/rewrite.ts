/**
 * Cut rewriting (Mishchenko, Chatterjee and Brayton, "DAG-Aware AIG Rewriting"): the logic above each cut of four leaves
 * is replaced by a tabled structure, counting the gates that it can share with the rest of the graph as free.
 */
import { type Literal, LOW } from '@decksmith/logic';
import type { Circuit } from '../circuit.ts';
import { DEAD } from '../dag.ts';
import { EditableAig, type Recipe } from '../editable.ts';
import type { StepOptions } from '../step.ts';
import { COUNT, LEAVES, SmallCuts, STRIDE } from './cuts.ts';
import { structuresOf } from './structures.ts';

/** @param most The structures that are tried on a cut. */
export function rewrite(circuit: Circuit, { keepsDepth, slack, random }: StepOptions, most: number): Circuit {
  const graph = new EditableAig(circuit, keepsDepth);
  const { dag } = graph;
  const cuts = new SmallCuts(dag);
  const leaves: Literal[] = [LOW, LOW, LOW, LOW];
  return graph.edit((node) => {
    cuts.find(node);
    const { words } = cuts;
    let best: { recipe: Recipe; leaves: Literal[]; phase: number } | undefined;
    let gain = -slack;
    let equals = 0;
    for (let cut = cuts.first[node]! + STRIDE; cut < cuts.ends[node]!; cut += STRIDE) {
      const { recipes, pins, phase } = structuresOf(words[cut]!);
      let isSound = true;
      for (let pin = 0; pin < 4; pin++) {
        const leaf = pins[pin]! >> 1 < words[cut + COUNT]! ? words[cut + LEAVES + (pins[pin]! >> 1)]! : 0;
        isSound &&= dag.kinds[leaf] !== DEAD && dag.ranks[leaf]! < dag.ranks[node]!;
        leaves[pin] = 2 * leaf + (pins[pin]! & 1);
      }
      if (!isSound) continue;
      const freed = graph.release(node, leaves, -1);
      for (let at = 0; at < recipes.length && at < most && freed > gain; at++) {
        const saved = freed - graph.costOf(recipes[at]!, leaves, node, freed - gain);
        if (saved < gain) continue;
        if (saved > gain) equals = 0;
        gain = saved;
        if (random.below(++equals) === 0) best = { recipe: recipes[at]!, leaves: [...leaves], phase };
      }
      graph.release(node, leaves, 1);
    }
    if (best) graph.replace(node, best.recipe, best.leaves, best.phase);
  });
}
