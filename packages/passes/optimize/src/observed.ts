import { LOW } from '@decksmith/logic';
import { type Circuit, copyInto, sameInputs, tidy, withInputs } from './circuit.ts';

/** A flip-flop as a circuit sees it: the input that it drives, and the places among the roots of what it reads. */
export interface Loop {
  readonly input: number;
  readonly roots: readonly number[];
}

/**
 * Finds the flip-flops that the other roots depend on in the first version. The rest are cut off in all versions: their
 * inputs and roots become 0.
 */
export function keepObserved(
  versions: readonly Circuit[],
  loops: readonly Loop[],
): { versions: readonly Circuit[]; isKept: boolean[] } {
  const { aig, roots, inputs } = versions[0]!;
  const loopOf = new Map(loops.map((loop) => [loop.input, loop]));
  const isWanted = new Uint8Array(roots.length).fill(1);
  for (const loop of loops) for (const root of loop.roots) isWanted[root] = 0;
  const isReached = new Uint8Array(aig.size);
  for (const stack = roots.filter((_, root) => isWanted[root]); stack.length > 0;) {
    const node = stack.pop()! >> 1;
    if (isReached[node]) continue;
    isReached[node] = 1;
    if (node > inputs) stack.push(aig.left[node]!, aig.right[node]!);
    else {
      for (const root of loopOf.get(node)?.roots ?? []) {
        isWanted[root] = 1;
        stack.push(roots[root]!);
      }
    }
  }

  const isKept = loops.map(({ input }) => isReached[input] === 1);
  const cut = (version: Circuit): Circuit => {
    const target = withInputs(inputs);
    const images = sameInputs(version.aig.size, inputs);
    for (const { input } of loops) if (!isReached[input]) images[input] = LOW;
    const wanted = version.roots.map((root, at) => (isWanted[at] ? root : LOW));
    return tidy({ aig: target, inputs, roots: copyInto(target, version.aig, wanted, images) });
  };
  return { versions: isKept.includes(false) ? versions.map(cut) : versions, isKept };
}
