import type { Cover } from './cover.ts';
import { CubeIndex, listLiterals, listOutputs } from './cube-index.ts';

/**
 * A function of several outputs that need not be fully specified.
 * With `dontCare`, a point in neither cover is 0 and a point in both is free.
 * With `off`, a point in neither cover is free, and none is in both.
 */
export type TwoLevel =
  | { readonly on: Cover; readonly dontCare: Cover; readonly off?: undefined }
  | { readonly on: Cover; readonly dontCare?: undefined; readonly off: Cover };

export const fullySpecified = (on: Cover): TwoLevel => ({ on, dontCare: on.like(0) });

/** The same change to each of a function's covers. */
export function mapCovers({ on, dontCare, off }: TwoLevel, change: (cover: Cover) => Cover): TwoLevel {
  return off ? { on: change(on), off: change(off) } : { on: change(on), dontCare: change(dontCare) };
}

/** A cube of each cover such that both hold some point of one output, if there is such a pair. */
export function findOverlap(
  first: Cover,
  second: Cover,
): { first: number; second: number; output: number } | undefined {
  const index = new CubeIndex(second);
  const [literals, outputs] = [new Int32Array(first.inputs), new Int32Array(first.outputs)];
  for (let cube = 0; cube < first.size; cube++) {
    const count = listLiterals(first.words, cube * first.stride, first.inputWords, literals);
    const fed = listOutputs(first.words, cube * first.stride, first, outputs);
    for (let at = 0; at < fed; at++) {
      if (index.meeting(literals, count, outputs[at]!, 1))
        return { first: cube, second: index.found[0]!, output: outputs[at]! };
    }
  }
  return undefined;
}
