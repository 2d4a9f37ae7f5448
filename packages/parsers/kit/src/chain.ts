/**
 * A list that a grammar action extends in constant time. An Earley parser completes a list after each item, so an
 * action that copied an array would take quadratic time. Call `toArray` in a rule that ends with a closing token.
 */
export interface Chain<Item> {
  readonly last: Item;
  readonly before: Chain<Item> | null;
}

/** The action of `list -> item`. */
export const single = <Item>([last]: [Item]): Chain<Item> => ({ last, before: null });

/** The action of `list -> list item` and of `list -> list separator item`. */
export const append = <Item>(parts: [Chain<Item>, ...unknown[], Item]): Chain<Item> => ({
  last: parts.at(-1) as Item,
  before: parts[0],
});

export function toArray<Item>(chain: Chain<Item> | null): Item[] {
  const items: Item[] = [];
  for (let link = chain; link; link = link.before) items.push(link.last);
  return items.reverse();
}

/** As `flat` does, but many times faster on the long lists that each level of an expansion hands up. */
export function joined<Item>(lists: readonly (readonly Item[])[]): Item[] {
  if (lists.length > 1000) return lists.flat();
  return ([] as Item[]).concat(...lists);
}
