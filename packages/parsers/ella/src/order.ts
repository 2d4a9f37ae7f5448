/**
 * An order of evaluation that reaches the least fixed point.
 *
 * A depth-first search through each loop cuts it at the nodes to which an edge leads back. Those start undefined. A value
 * can change only once, from undefined, so with k cuts they are final after k rounds, and all the rest after one more
 * (Malik, "Analysis of cyclic combinational circuits").
 */
import { groupsInOrder } from '@decksmith/ir';
import { type Node, type NodeId, operandsOf } from './circuit.ts';

export interface Group {
  /** Each after what it reads, except for the cuts. */
  readonly members: readonly NodeId[];
  readonly cuts: readonly NodeId[];
}

export function orderOf(nodes: readonly Node[]): Group[] {
  const operands = nodes.map(operandsOf);
  if (operands.every((own, id) => own.every((operand) => operand < id)))
    return [{ members: [...nodes.keys()], cuts: [] }];
  return groupsInOrder(operands).map(({ members, cyclic }) =>
    cyclic ? cut(members, operands) : { members, cuts: [] },
  );
}

function cut(loop: readonly NodeId[], operands: readonly (readonly NodeId[])[]): Group {
  const root = loop.reduce((least, id) => Math.min(least, id));
  const unseen = new Set(loop);
  const [open, cuts] = [new Set<NodeId>(), new Set<NodeId>()];
  const members: NodeId[] = [];
  const path: { id: NodeId; next: number }[] = [];
  const enter = (id: NodeId): void => {
    unseen.delete(id);
    open.add(id);
    path.push({ id, next: 0 });
  };
  enter(root);
  for (let step = path.at(-1); step; step = path.at(-1)) {
    const operand = operands[step.id]![step.next++];
    if (operand === undefined) {
      open.delete(step.id);
      members.push(path.pop()!.id);
    } else if (open.has(operand)) cuts.add(operand);
    else if (unseen.has(operand)) enter(operand);
  }
  return { members, cuts: [...cuts] };
}
