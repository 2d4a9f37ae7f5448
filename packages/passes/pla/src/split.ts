/**
 * Splits the sums that are too large for an array: the input set partitioning of section 5.3 in Shiva's "DDL System:
 * Final Report", extended to the limit on terms and to terms that several sums share.
 *
 * 1. A term with too many inputs is factored: some of its literals become a link.
 * 2. Terms are gathered into slices, each time taking the one that adds the fewest inputs, while the limits allow.
 * 3. A sum's part in each slice becomes a link, and the sum becomes their OR, which may need splitting in turn.
 */
import { addTo } from '@decksmith/ir';
import type { Literal, PlaLimits } from '@decksmith/logic';
import { productsOf, productSum, type Sum, sumOfProducts } from '@decksmith/minimize';
import type { Block, Context } from './blocks.ts';
import { factorWide } from './factor.ts';

interface Term {
  readonly literals: readonly Literal[];
  readonly blocks: Block[];
}

/** The terms among which a slice looks for its next. */
const WINDOW = 256;

/** @param size The size of a slice. It has at least two inputs and two terms. With one output, no term is shared. */
export function splitOversized(context: Context, blocks: readonly Block[], size: PlaLimits): Block[] {
  const done: Block[] = [];
  const link = (sum: Sum): Literal =>
    2 * done[done.push({ variable: context.newVariable(), sum, inverted: false }) - 1]!.variable;

  for (let open = blocks; open.length > 0;) {
    const large = open.filter((block) => !context.fits(block) || !done.push(block));
    const products = large.map(({ sum }) => productsOf(sum));
    factorWide(products.flat(), size.inputs, (product) => link(productSum(product)));
    const terms = new Map<string, Term>();
    for (const [at, block] of large.entries()) {
      for (const literals of products[at]!) {
        const key = size.outputs > 1 ? literals.join() : `${block.variable} ${literals.join()}`;
        const term = terms.get(key);
        if (term && term.blocks.length < size.outputs) term.blocks.push(block);
        else terms.set(term ? `${key} ${terms.size}` : key, { literals, blocks: [block] });
      }
    }
    const parts = new Map<Block, Literal[]>();
    for (const slice of slicesOf([...terms.values()], size, context)) {
      const shares = new Map<Block, (readonly Literal[])[]>();
      for (const { literals, blocks: owners } of slice) for (const owner of owners) addTo(shares, owner, literals);
      for (const [owner, share] of shares) addTo(parts, owner, link(sumOfProducts(share)));
    }
    open = large.map((block) =>
      context.shaped({ ...block, sum: sumOfProducts(parts.get(block)!.map((part) => [part])) })!,
    );
    // Sharing could keep the ORs from shrinking, and they have no term in common anyway.
    size = { ...size, outputs: 1 };
  }
  return done;
}

function slicesOf(terms: readonly Term[], size: PlaLimits, { work }: Context): Term[][] {
  const waiting = terms.toReversed();
  const window: Term[] = [];
  const slices: Term[][] = [];
  while (waiting.length + window.length > 0) {
    const [slice, inputs, outputs] = [[] as Term[], new Set<number>(), new Set<Block>()];
    while (slice.length < size.terms) {
      while (window.length < WINDOW && waiting.length > 0) window.push(waiting.pop()!);
      let [best, least] = [-1, Infinity];
      window.forEach(({ literals, blocks }, at) => {
        const newOutputs = blocks.reduce((count, block) => count + +!outputs.has(block), 0);
        if (outputs.size + newOutputs > size.outputs) return;
        const newInputs = literals.reduce((count, literal) => count + +!inputs.has(literal >> 1), 0);
        // A slice starts with a large term, since small ones fit anywhere.
        const cost =
          slice.length === 0 ? -newInputs : newInputs + 3 * newOutputs - (literals.length + blocks.length) / 1000;
        if (cost < least && inputs.size + newInputs <= size.inputs) [best, least] = [at, cost];
      });
      work.spent += 30 * window.length;
      if (best < 0) break;
      const [term] = window.splice(best, 1);
      slice.push(term!);
      for (const literal of term!.literals) inputs.add(literal >> 1);
      for (const block of term!.blocks) outputs.add(block);
    }
    slices.push(slice);
  }
  return slices;
}
