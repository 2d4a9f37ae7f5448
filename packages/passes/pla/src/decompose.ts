/**
 * Cuts a network into sums of products that each fit an array.
 *
 * From the inputs onwards, each node is multiplied out in the polarities that its users need. Where the result would
 * pass a limit, a fanin stays a variable instead, and so becomes a wire that an array must produce.
 */
import type { Aig, Literal, PlaLimits } from '@decksmith/logic';
import { addSums, literalSum, multiplySums, type Sum, type SumMinimizer, unionOf } from '@decksmith/minimize';

export interface Policy extends Pick<PlaLimits, 'inputs' | 'terms'> {
  /** Nodes that stay variables from the start, because they are going to be wires anyway. */
  readonly wires: ReadonlySet<number>;
}

/** A product is only tried if it has no more than this many times the permitted terms before it is minimized. */
const HOPE = 4;

/**
 * The sums of the roots and of all that they need, by literal. Each node in a sum's support is a source, or has a sum
 * in one polarity or the other. The policy must allow two inputs.
 */
export function decompose(
  aig: Aig,
  roots: readonly Literal[],
  policy: Policy,
  minimizer: SumMinimizer,
): Map<Literal, Sum> {
  const sums = multiplyOut(aig, roots, policy, minimizer);
  const kept = new Map<Literal, Sum>();
  const add = (literal: Literal): void => {
    const sum = sums[literal] ?? literalSum(literal);
    if (!kept.has(literal)) kept.set(literal, sum.cover.size > 1 ? minimizer.minimized(sum) : sum);
  };
  for (const root of roots) if (aig.isAnd(root >> 1)) add(root);

  for (const { support } of kept.values()) {
    for (const node of support.filter((input) => aig.isAnd(input))) {
      const forms = [2 * node, 2 * node + 1].filter((literal) => sums[literal]);
      if (!forms.some((literal) => kept.has(literal)))
        add(forms.sort((a, b) => sums[a]!.cover.size - sums[b]!.cover.size)[0]!);
    }
  }
  return kept;
}

/** Which literals are needed as sums. */
function neededLiterals(aig: Aig, roots: readonly Literal[], { terms, wires }: Policy): Uint8Array {
  const needed = new Uint8Array(2 * aig.size);
  for (const root of roots) needed[root] = 1;
  for (let node = aig.size - 1; node > 0; node--) {
    // With one term to an array, an OR can only be made as the complement of an AND.
    if (terms === 1 && needed[2 * node + 1]) needed.set([1, 0], 2 * node);
    for (let phase = 0; phase < 2; phase++) {
      if (!needed[2 * node + phase] || !aig.isAnd(node)) continue;
      for (const fanin of [aig.left[node]! ^ phase, aig.right[node]! ^ phase]) {
        if (!wires.has(fanin >> 1) || !(needed[fanin] || needed[fanin ^ 1])) needed[fanin] = 1;
      }
    }
  }
  return needed;
}

function multiplyOut(
  aig: Aig,
  roots: readonly Literal[],
  policy: Policy,
  minimizer: SumMinimizer,
): (Sum | undefined)[] {
  const needed = neededLiterals(aig, roots, policy);
  const fanouts = aig.countUses(roots);
  const sums = Array<Sum | undefined>(2 * aig.size).fill(undefined);
  const wires = new Set(policy.wires);

  /** The node in one polarity, with the fanins in the mask `kept` as variables. */
  const sumOf = (node: number, phase: number, kept: number): Sum | undefined => {
    const [a, b] = [aig.left[node]! ^ phase, aig.right[node]! ^ phase].map(
      (fanin, side) => ((kept >> side) & 1 || wires.has(fanin >> 1) ? undefined : sums[fanin]) ?? literalSum(fanin),
    ) as [Sum, Sum];
    const support = unionOf([a.support, b.support]);
    if (support.length > policy.inputs || (!phase && a.cover.size * b.cover.size > HOPE * policy.terms + HOPE))
      return undefined;
    minimizer.work.spent += 1500 + 50 * (a.cover.size + b.cover.size);
    let sum = phase ? addSums(a, b, support) : multiplySums(a, b, support);
    if (sum.cover.size > policy.terms && support.length < a.support.length + b.support.length)
      sum = minimizer.minimized(sum);
    return sum.cover.size <= policy.terms ? sum : undefined;
  };
  /** What is gained by making a fanin a wire: more for a larger sum, and for one that others use too. */
  const gain = (fanin: Literal): number => {
    const sum = wires.has(fanin >> 1) ? undefined : (sums[fanin] ?? sums[fanin ^ 1]);
    return sum ? (sum.cover.size / policy.terms + sum.support.length / policy.inputs) * fanouts[fanin >> 1]! : 0;
  };

  for (let node = 1; node < aig.size; node++) {
    const phases = [0, 1].filter((phase) => needed[2 * node + phase]);
    if (!aig.isAnd(node) || !phases.length) continue;
    const fanins = [aig.left[node]!, aig.right[node]!];
    for (const kept of gain(fanins[0]!) >= gain(fanins[1]!) ? [0, 1, 2, 3] : [0, 2, 1, 3]) {
      if (!phases.every((phase) => (sums[2 * node + phase] = sumOf(node, phase, kept)))) continue;
      fanins.forEach((fanin, side) => (kept >> side) & 1 && wires.add(fanin >> 1));
      break;
    }
  }
  return sums;
}
