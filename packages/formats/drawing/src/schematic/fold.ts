/**
 * Divides a module among sheets. Each part is on one.
 *
 * 1. The roots are the registers, memories, boxes and outputs. A search back from all at once gives each cell to the
 *    nearest, which is also what its net is named after, and makes a tree for each bit.
 * 2. A tree that is too large loses its largest branches, until every piece fits a sheet.
 * 3. The pieces fill sheets in order. A root that does not fit the rest of a sheet starts a new one.
 */
import { addTo } from '@decksmith/ir';
import type { Connections } from './connections.ts';
import { type NamedPart, netsOf } from './module.ts';

export interface Fold {
  /** The names of the roots that it has logic of. */
  readonly roots: readonly string[];
  readonly parts: readonly NamedPart[];
}

interface Branch {
  readonly part: NamedPart;
  readonly root: string;
  children: Branch[];
  size: number;
}

/** About the room that it takes, in simple gates. */
const sizeOf = ({ type, nets }: NamedPart): number =>
  type.kind === 'cell' ? Math.max(1, (nets.length - 1) / 3) : Math.max(2, nets.length / 2);

const total = (branches: readonly Branch[]): number => branches.reduce((sum, { size }) => sum + size, 0);

export function fold(connections: Connections, limit: number): Fold[] {
  const { tops, all } = forestOf(connections);
  const cut = new Map<string, Branch[]>();
  for (const branch of all.reverse()) {
    branch.size += total(branch.children);
    branch.children.sort((a, b) => a.size - b.size);
    while (branch.size > limit && branch.children.length) {
      const child = branch.children.pop()!;
      branch.size -= child.size;
      addTo(cut, child.root, child);
    }
  }
  const folds: { roots: string[]; parts: NamedPart[]; size: number }[] = [];
  for (const [root, own] of tops) {
    const pieces = [...own, ...(cut.get(root) ?? []).reverse()];
    pieces.forEach((piece, at) => {
      const wanted = at === 0 && (folds.at(-1)?.size ?? 0) > limit / 4 ? total(pieces) : piece.size;
      if (!folds.length || folds.at(-1)!.size + wanted > limit) folds.push({ roots: [], parts: [], size: 0 });
      const last = folds.at(-1)!;
      last.size += piece.size;
      if (last.roots.at(-1) !== root) last.roots.push(root);
      const members = [piece];
      for (const { part, children } of members) {
        last.parts.push(part);
        members.push(...children);
      }
    });
  }
  return folds.length ? folds : [{ roots: [], parts: [] }];
}

/** In `all`, a parent comes before its children. */
function forestOf({ module, drivers }: Connections): { tops: Map<string, Branch[]>; all: Branch[] } {
  const [tops, all, taken] = [new Map<string, Branch[]>(), [] as Branch[], new Set<NamedPart>()];
  const take = (part: NamedPart | undefined, root: string, parent?: Branch): void => {
    if (!part || taken.has(part)) return;
    const branch = { part, root, children: [], size: sizeOf(part) };
    taken.add(part);
    all.push(branch);
    if (parent) parent.children.push(branch);
    else addTo(tops, root, branch);
  };
  const roots = module.parts.filter(({ type }) => type.kind !== 'cell');
  for (const part of roots) take(part, part.flop?.register.name ?? part.name);
  for (const { name, bits, direction } of module.ports)
    if (direction === 'output') for (const net of bits) take(drivers.get(net), name);
  for (const branch of all) for (const net of netsOf(branch.part, 'input')) take(drivers.get(net), branch.root, branch);
  for (const part of module.parts) take(part, 'unused logic');
  return { tops, all };
}
