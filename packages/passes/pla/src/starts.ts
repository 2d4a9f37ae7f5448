/** The ways of cutting the logic into blocks that the search starts from, the most promising first. */
import type { Literal, PlaLimits } from '@decksmith/logic';
import { constantSum, literalSum, productsOf, type Sum, sumOfProducts } from '@decksmith/minimize';
import { type Block, type Context, liveBlocks, MOST_TERMS } from './blocks.ts';
import { decompose, type Policy } from './decompose.ts';
import { splitOversized } from './split.ts';

/** Shares of an array's inputs and terms. Large sums need fewer outputs, and small ones pack better. */
const SHARES = [
  [1, 4],
  [3, 12],
  [1, 2],
  [2, 4],
  [1, 1],
  [2, 8],
] as const;

function sizeFor({ target: { limits, sharesTerms } }: Context): PlaLimits {
  // In these devices a register or a pin that is read back costs an input, and few cells have the most terms.
  return sharesTerms ? limits : { inputs: limits.inputs - 1, terms: Math.max(7, limits.terms - 4), outputs: 1 };
}

/** From forms of the whole logic in two levels. */
export function* flatStarts(context: Context, flats: Iterable<readonly Block[]>): Generator<Block[]> {
  const size = sizeFor(context);
  for (const flat of flats) {
    const isWhole = flat.every((block) => context.fits(block));
    if (isWhole || size.terms > 1) yield splitOversized(context, flat, size);
    if (!isWhole && size.terms > 1 && size.outputs > 1) yield splitOversized(context, flat, { ...size, outputs: 1 });
  }
}

/** From the network's own structure. */
export function* networkStarts(context: Context): Generator<Block[]> {
  const { network, target, demands } = context;
  const size = sizeFor(context);
  const roots = new Set(demands.list.filter(({ flop }) => flop === undefined).map(({ literal }) => literal >> 1));
  const uses = network.aig.countUses(demands.list.map(({ literal }) => literal));
  const terminals = new Set([
    ...roots,
    ...[...network.labels.keys()].map((literal) => literal >> 1).filter((node) => uses[node]! > 1),
  ]);
  const share = (limit: number, part: number): number => Math.min(limit, Math.max(2, Math.floor(limit / part)));
  for (const [inputs, terms] of SHARES) {
    for (const wires of [
      roots,
      ...(inputs === 1 && terms === 4 && terminals.size > roots.size ? [terminals] : []),
      new Set<number>(),
    ]) {
      const policy = {
        inputs: share(size.inputs, inputs),
        terms: share(Math.min(size.terms, MOST_TERMS), target.sharesTerms ? terms : Math.ceil(terms / 4)),
        wires,
      };
      yield splitOversized(context, blocksOf(context, policy), { ...size, outputs: 1 });
    }
  }
}

/** The network's sums as blocks. The sum of an output is its own block where others read it; a register has a copy. */
function blocksOf(context: Context, policy: Policy): Block[] {
  const { network, demands, sums: minimizer } = context;
  const rootOf = ({ literal, flip }: (typeof demands.list)[number]): Literal => literal ^ +(flip ?? false);
  const sums = decompose(network.aig, demands.list.map(rootOf), policy, minimizer);

  /** For each node that has a sum, the literal over variables that is the node. */
  const carriers = new Map<number, Literal>();
  const owners = new Map(
    demands.list.filter(({ flop }) => flop === undefined).map((demand) => [rootOf(demand), demand]),
  );
  const links: [Literal, number][] = [];
  for (const literal of [...sums.keys()].sort((a, b) => +owners.has(b) - +owners.has(a))) {
    // A sum that only complements its own node is not where that node comes from.
    if (carriers.has(literal >> 1) || sums.get(literal)!.support.includes(literal >> 1)) continue;
    const variable = owners.has(literal) ? context.variableOf(owners.get(literal)!) : context.newVariable();
    carriers.set(literal >> 1, 2 * variable + (literal & 1));
    if (!owners.has(literal)) links.push([literal, variable]);
  }
  const sumOf = (literal: Literal): Sum => {
    const sum = sums.get(literal) ?? (literal < 2 ? constantSum(literal === 1) : literalSum(literal));
    return sumOfProducts(
      productsOf(sum).map((product) =>
        product.map((factor) => (carriers.has(factor >> 1) ? carriers.get(factor >> 1)! ^ (factor & 1) : factor)),
      ),
    );
  };
  const blocks = [
    ...demands.list.map((demand): Block => ({
      variable: context.variableOf(demand),
      sum: sumOf(rootOf(demand)),
      inverted: demand.flip ?? false,
      demand,
    })),
    ...links.map(([literal, variable]): Block => ({ variable, sum: sumOf(literal), inverted: false, literal })),
  ];
  return liveBlocks(blocks).map((block) => context.shaped(block)!);
}
