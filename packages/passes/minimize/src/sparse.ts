import type { Cover } from '@decksmith/logic';
import { Expander } from './expand.ts';
import type { Problem } from './problem.ts';
import { Reducer } from './reduce.ts';

/**
 * Removes the connections that are not needed, and then the literals that only they needed, until neither is left.
 * Cubes with many literals go first, since they have most to gain.
 */
export function makeSparse(problem: Problem, cover: Cover): Cover {
  const expander = new Expander(problem);
  for (let changed = true; changed;) {
    changed = false;
    const reducer = new Reducer(problem, cover);
    const one = cover.like(1);
    const sizes = cover.indices().map((cube) => cover.literals(cube));
    for (const cube of cover.indices().sort((a, b) => sizes[b]! - sizes[a]!)) {
      one.size = 0;
      const left = one.connections(one.add(reducer.needed(cube, true)));
      if (left === cover.connections(cube)) continue;
      if (left > 0 && expander.raiseInputs(one, 0)) changed = true;
      reducer.replace(cube, one.words);
    }
    cover = reducer.cover;
  }
  return cover;
}
