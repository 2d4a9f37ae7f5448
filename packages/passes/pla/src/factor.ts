/** Shortens terms that have more literals than an array has inputs. The literals that most of them share become links. */
import type { Literal } from '@decksmith/logic';

/**
 * Changes the products in place. Their literals are in ascending order.
 * @param linkFor Makes a link of a product, and returns its literal, which is greater than any before it.
 */
export function factorWide(
  products: readonly Literal[][],
  most: number,
  linkFor: (product: Literal[]) => Literal,
): void {
  for (let wide = products; (wide = wide.filter(({ length }) => length > most)).length > 0;) {
    const factor = commonFactor(wide, most);
    const link = linkFor(factor);
    for (const product of products) {
      const rest = product.filter((literal) => !factor.includes(literal));
      if (product.length - rest.length === factor.length) product.splice(0, product.length, ...rest, link);
    }
  }
}

/** Grows a product by its most common literal, and keeps the stage at which it removes most of the excess. */
function commonFactor(wide: readonly Literal[][], most: number): Literal[] {
  const factor: Literal[] = [];
  let [best, gain] = [0, 0];
  for (let holders = wide; factor.length < most;) {
    const counts = new Map<Literal, number>();
    for (const product of holders)
      for (const literal of product) if (!factor.includes(literal)) counts.set(literal, (counts.get(literal) ?? 0) + 1);
    const [literal] = [...counts].reduce((a, b) => (b[1] > a[1] ? b : a));
    factor.push(literal);
    holders = holders.filter((product) => product.includes(literal));
    // A term that is left with half an array's inputs can still share a slice with others.
    const removed = holders.reduce((sum, { length }) => sum + Math.min(factor.length - 1, length - most / 2), 0);
    if (removed > gain) [best, gain] = [factor.length, removed];
  }
  return factor.slice(0, best).sort((a, b) => a - b);
}
