/** A design's statements, with what each reads and writes and the way from each back to the root. */
import {
  type Action,
  type Choice,
  effectOf,
  type Expr,
  facilityOf,
  type FacilityId,
  isChoice,
  isOnes,
  ones,
  type Ref,
  type Statement,
  visitExpr,
  wholeOf,
} from '@decksmith/ir';
import { type Order, when } from '../orders.ts';
import type { Context } from './context.ts';

export interface Place {
  readonly fork: Fork;
  readonly branch: number;
}

export interface Leaf {
  readonly kind: 'leaf';
  readonly action: Action;
  /** That of its stray addresses. Those of its target's parts follow, from the right. */
  readonly rank: number;
  /** Empty for a store. */
  readonly target: readonly Ref[];
  readonly source: Expr;
  readonly address: Expr | undefined;
  readonly place: Place | undefined;
}

/** A choice, or the enable of some actions. */
export interface Fork {
  readonly kind: 'fork';
  readonly subject: Expr;
  /** For each branch but the last. Without them, the first is for 1 and the second for 0. */
  readonly values: readonly (readonly bigint[])[] | undefined;
  readonly branches: Node[][];
  readonly place: Place | undefined;
}

export type Node = Leaf | Fork;

export interface Tree {
  readonly root: readonly Node[];
  /** In the order of the source. */
  readonly leaves: readonly Leaf[];
}

export function treeOf(context: Context): Tree {
  const { design } = context;
  const leaves: Leaf[] = [];
  let rank = 0;

  const leafOf = (action: Action, place: Place | undefined): Leaf => {
    const { target, source } = action.kind === 'store' ? { ...action, target: [] } : effectOf(design, action);
    const address = action.kind === 'store' ? context.resolve(action.address) : undefined;
    leaves.push({ kind: 'leaf', action, rank, target, source: context.resolve(source), address, place });
    rank += target.length + 2;
    return leaves.at(-1)!;
  };
  const forkOf = (choice: Choice, place: Place | undefined): Fork => {
    const { subject, values, bodies } = partsOf(choice, context);
    const fork: Fork = { kind: 'fork', subject: context.resolve(subject), values, branches: [], place };
    bodies.forEach((body, branch) => fork.branches.push(nodesOf(body, { fork, branch })));
    return fork;
  };
  const nodesOf = (body: readonly Statement[], place: Place | undefined): Node[] => {
    const nodes: Node[] = [];
    for (const statement of body) {
      const enable = 'enable' in statement ? context.resolve(statement.enable) : undefined;
      if (isChoice(statement)) nodes.push(forkOf(statement, place));
      else if (!enable || isOnes(enable)) nodes.push(leafOf(statement, place));
      else {
        const last = nodes.at(-1);
        const isShared =
          last?.kind === 'fork' && !last.values && isSame(last.subject, enable) && !last.branches[1]!.length;
        const fork: Fork = isShared
          ? last
          : { kind: 'fork', subject: enable, values: undefined, branches: [[], []], place };
        if (!isShared) nodes.push(fork);
        fork.branches[0]!.push(leafOf(statement, { fork, branch: 0 }));
      }
    }
    return nodes;
  };
  return { root: nodesOf(design.bodies.flat(), undefined), leaves };
}

const isSame = (a: Expr, b: Expr): boolean =>
  a === b || (a.op === 'ref' && b.op === 'ref' && a.facility === b.facility && a.low === b.low);

function partsOf(
  choice: Choice,
  { design }: Context,
): Pick<Fork, 'subject' | 'values'> & { bodies: (readonly Statement[])[] } {
  switch (choice.kind) {
    case 'if':
      return { subject: choice.condition, values: undefined, bodies: [choice.then, choice.otherwise] };
    case 'select':
      return {
        subject: choice.subject,
        values: choice.cases.map(({ values }) => values),
        bodies: [...choice.cases.map(({ body }) => body), choice.otherwise],
      };
    case 'states':
      return {
        subject: wholeOf(design, choice.register),
        values: choice.states.map(({ state }) => [facilityOf(design, state, 'state').code]),
        bodies: [...choice.states.map(({ body }) => body), []],
      };
  }
}

/** Takes a fork's branch. `bodies` may leave out those with nothing to do. */
export function choose({ subject, values }: Fork, bodies: ReadonlyMap<number, readonly Order[]>): readonly Order[] {
  if (!values) return when(subject, bodies.get(0) ?? [], bodies.get(1) ?? []);
  const [care, otherwise] = [ones(subject.width), bodies.get(values.length) ?? []];
  const listed = otherwise.length ? [...values.keys()] : [...bodies.keys()].filter((at) => bodies.get(at)!.length);
  const cases = listed.map((at) => ({
    patterns: values[at]!.map((value) => ({ value, care })),
    body: bodies.get(at) ?? [],
  }));
  return cases.length || otherwise.length ? [{ kind: 'switch', subject, cases, otherwise }] : [];
}

export interface Placed {
  readonly place: Place | undefined;
  readonly orders: readonly Order[];
}

/** Puts orders in their places, with only the forks that lead there. Each is tested once. */
export function grafted(items: Iterable<Placed>): Order[] {
  type Item = Fork | readonly Order[];
  const root: Item[] = [];
  const forks = new Map<Fork, Map<number, Item[]>>();
  const listAt = (place: Place | undefined): Item[] => {
    if (!place) return root;
    const { fork, branch } = place;
    if (!forks.has(fork)) listAt(fork.place).push(fork);
    const branches = forks.get(fork) ?? new Map<number, Item[]>();
    forks.set(fork, branches.set(branch, branches.get(branch) ?? []));
    return branches.get(branch)!;
  };
  for (const { place, orders } of items) if (orders.length) listAt(place).push(orders);
  const ordersOf = (list: readonly Item[]): Order[] =>
    list.flatMap((item) =>
      'kind' in item ? choose(item, new Map([...forks.get(item)!].map(([at, inner]) => [at, ordersOf(inner)]))) : item,
    );
  return ordersOf(root);
}

/** Adds the variables that an expression reads. */
export function noteReads(expr: Expr, into: Set<FacilityId>): Set<FacilityId> {
  visitExpr(expr, (part) => part.op === 'ref' && into.add(part.facility));
  return into;
}
