/**
 * Visits what lies under a root, each item after its parts, with a stack of its own.
 * @param isDone Must hold of an item once it has been visited.
 * @param onCycle Is given an item that is among its own parts.
 */
export function partsFirst<Item>(
  root: Item,
  partsOf: (item: Item) => readonly Item[],
  isDone: (item: Item) => boolean,
  visit: (item: Item) => void,
  onCycle: (item: Item) => never,
): void {
  if (isDone(root)) return;
  const stack = [root];
  const open = new Set<Item>();
  while (stack.length > 0) {
    const item = stack.at(-1)!;
    if (isDone(item)) stack.pop();
    else if (open.delete(item)) visit(item);
    else {
      open.add(item);
      const parts = partsOf(item);
      for (let at = parts.length - 1; at >= 0; at--) {
        const part = parts[at]!;
        if (open.has(part)) onCycle(part);
        if (!isDone(part)) stack.push(part);
      }
    }
  }
}
