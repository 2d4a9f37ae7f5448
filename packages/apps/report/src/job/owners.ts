/** The blocks by which a large design is folded: its modules and its automata. */
import type { BlockId, Declarations } from '@decksmith/ir';

type Blocks = Pick<Declarations, 'blocks'>;

/** An operator counts as part of the block that it is in. */
export function ownerOf({ blocks }: Blocks, block: BlockId): BlockId {
  let owner = block;
  while (blocks[owner]!.kind === 'operator') owner = blocks[owner]!.parent ?? 0;
  return owner;
}

export function titleOf({ blocks }: Blocks, block: BlockId): string {
  const { kind, name, definition } = blocks[block]!;
  return `${name} (${kind === 'module' && definition ? `module ${definition}` : kind})`;
}
