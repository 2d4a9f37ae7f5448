/**
 * Structural choices (Chatterjee, Mishchenko, Brayton, Wang and Kam, "Reducing Structural Bias in Technology Mapping"):
 * several versions of a circuit are laid over one another, so that a mapper can take the best of each.
 */
import type { Literal } from '@decksmith/logic';
import type { Random } from '@decksmith/source';
import { type Circuit, copyInto, imageOf, sameInputs, withInputs } from './circuit.ts';
import { sweep, type SweepLimits, type Swept } from './sweep.ts';

/** A circuit in which each gate is any one of several ANDs. Every fanin comes before its gate. */
export interface Choices {
  readonly size: number;
  readonly inputs: number;
  readonly roots: readonly Literal[];
  /** The ways to make node n run from `first[n]` to `first[n + 1]`. The first ways alone make the first version. */
  readonly first: Int32Array;
  /** Three numbers for each: the fanins, and 1 if the node is the complement of their AND. */
  readonly ways: Int32Array;
}

/** The roots are those of the first version. The others may differ from it anywhere. */
export function choicesOf(versions: readonly Circuit[], limits: SweepLimits, random: Random): Choices {
  const { inputs } = versions[0]!;
  const aig = withInputs(inputs);
  const [roots] = versions.map((version) =>
    copyInto(aig, version.aig, version.roots, sameInputs(version.aig.size, inputs)),
  );
  return schedule(sweep({ aig, inputs, roots: roots! }, limits, random));
}

export function withoutChoices(circuit: Circuit): Choices {
  return schedule({ ...circuit, merged: Array<Literal>(circuit.aig.size).fill(-1) });
}

/**
 * Numbers the nodes so that each comes after the fanins of all its ways. Where that cannot be, the earliest node goes
 * ahead with the ways that are ready, which its own always is.
 */
function schedule({ aig, inputs, roots, merged }: Swept): Choices {
  const { left, right, size } = aig;
  const ownerOf = (gate: number): number => (merged[gate]! < 0 ? gate : merged[gate]! >> 1);
  // Lists of the other ways of each node, and of the edges that wait for each.
  const nextWay = new Int32Array(size);
  const firstWaiting = new Int32Array(size);
  const nextWaiting = new Int32Array(2 * size);
  const missing = new Int32Array(size);
  for (let gate = size - 1; gate > inputs; gate--) {
    const owner = ownerOf(gate);
    if (owner === gate || owner <= inputs) continue;
    nextWay[gate] = nextWay[owner]!;
    nextWay[owner] = gate;
  }
  const isNeeded = new Uint8Array(size);
  for (const stack = roots.map((root) => root >> 1); stack.length > 0;) {
    const node = stack.pop()!;
    if (node <= inputs || isNeeded[node]) continue;
    isNeeded[node] = 1;
    for (let gate = node; gate !== 0; gate = nextWay[gate]!) {
      for (let side = 0; side < 2; side++) {
        const fanin = (side ? right : left)[gate]! >> 1;
        if (fanin <= inputs) continue;
        stack.push(fanin);
        missing[node]!++;
        nextWaiting[2 * gate + side] = firstWaiting[fanin]!;
        firstWaiting[fanin] = 2 * gate + side;
      }
    }
  }

  const images = sameInputs(size, inputs);
  const first = new Int32Array(size + 1);
  const ways = new Int32Array(3 * size);
  let count = inputs + 1;
  let end = 0;
  const ready: number[] = [];
  for (let node = size - 1; node > inputs; node--) if (isNeeded[node] && missing[node] === 0) ready.push(node);
  for (let earliest = inputs + 1; ;) {
    while (earliest < size && (!isNeeded[earliest] || images[earliest])) earliest++;
    if (earliest === size) break;
    const node = ready.pop() ?? earliest;
    for (let gate = node; gate !== 0; gate = nextWay[gate]!) {
      if (!images[left[gate]! >> 1] || !images[right[gate]! >> 1]) continue;
      ways[end++] = imageOf(images, left[gate]!);
      ways[end++] = imageOf(images, right[gate]!);
      ways[end++] = gate === node ? 0 : merged[gate]! & 1;
    }
    images[node] = 2 * count;
    first[++count] = end;
    for (let edge = firstWaiting[node]!; edge !== 0; edge = nextWaiting[edge]!) {
      const owner = ownerOf(edge >> 1);
      if (--missing[owner]! === 0 && !images[owner]) ready.push(owner);
    }
  }
  return { size: count, inputs, roots: roots.map((root) => imageOf(images, root)), first, ways };
}
