/** A cone is a set of gates that matter under one condition, and that feed each other or serve one target. */
import { groupBy } from '@decksmith/ir';
import { ALWAYS, type Care, caresOf } from './care.ts';
import type { Circuit } from './circuit.ts';
import { costOf, type GateGraph } from './gate-graph.ts';

export interface Cone {
  /** It holds whenever one of the gates matters. */
  readonly care: Care;
  readonly gates: ReadonlySet<number>;
  /** The gates that something outside reads, the shallowest first. */
  readonly roots: readonly number[];
  /** For a root that is only one of the values that a node selects from, that node. */
  readonly selectors: ReadonlyMap<number, number>;
  readonly cost: number;
}

/** Below this area, no cone repays the logic that selects its operands. */
const LEAST_COST = 2;

export function conesOf(circuit: Circuit): Cone[] {
  const { graph } = circuit;
  const cares = caresOf(circuit);
  const users = usersOf(circuit, cares);
  const careOf = (node: number): Care | undefined => {
    const { kind } = graph.nodes[node]!;
    return (kind === 'and' || kind === 'xor') && cares[node] !== ALWAYS ? cares[node] : undefined;
  };
  const feedsOwnCone = (node: number): boolean => users[node]!.some((user) => cares[user] === cares[node]);

  const leaders = Int32Array.from(graph.nodes.keys());
  const leaderOf = (node: number): number => {
    while (leaders[node] !== node) node = leaders[node] = leaders[leaders[node]!]!;
    return node;
  };
  const join = (a: number, b: number): void => void (leaders[leaderOf(a)] = leaderOf(b));
  const gates: number[] = [];
  const firstOfOwner = new Map<string, number>();
  const widened = new Set<number>();
  graph.nodes.forEach(({ kind, operands }, node) => {
    if (!careOf(node)) return;
    const inner = operands.map((operand) => operand >> 1).filter((operand) => careOf(operand));
    // A sum may matter more rarely than its carries, as when the last carry decides whether it is taken.
    if (kind === 'xor' && !inner.some((operand) => cares[operand] === cares[node] || widened.has(operand))) {
      const carry = inner.find((operand) => graph.nodes[operand]!.kind === 'and' && feedsOwnCone(operand));
      if (carry !== undefined) {
        cares[node] = cares[carry];
        widened.add(node);
      }
    }
    for (const operand of inner) if (cares[operand] === cares[node]) join(node, operand);
    const key = `${cares[node]!.id} ${circuit.ownerOf(node) ?? -node}`;
    join(node, firstOfOwner.get(key) ?? node);
    firstOfOwner.set(key, node);
    gates.push(node);
  });

  return [...groupBy(gates, leaderOf).values()].flatMap((members) => {
    const cost = members.reduce((sum, node) => sum + costOf(graph.nodes[node]!), 0);
    return cost < LEAST_COST ? [] : [{ care: cares[members[0]!]!, cost, ...outline(graph, members, users) }];
  });
}

/** The nodes that matter and read each node. A sink counts as node 0. */
function usersOf({ graph, sinks }: Circuit, cares: readonly (Care | undefined)[]): number[][] {
  const users = graph.nodes.map((): number[] => []);
  for (const { literal } of sinks) users[literal >> 1]!.push(0);
  graph.nodes.forEach(({ operands }, node) => {
    if (cares[node]) for (const operand of operands) users[operand >> 1]!.push(node);
  });
  return users;
}

function outline(
  graph: GateGraph,
  members: readonly number[],
  users: readonly (readonly number[])[],
): Pick<Cone, 'gates' | 'roots' | 'selectors'> {
  const gates = new Set(members);
  const depths = new Map<number, number>();
  for (const node of members) {
    const deepest = graph.nodes[node]!.operands.reduce((most, at) => Math.max(most, depths.get(at >> 1) ?? 0), 0);
    depths.set(node, deepest + 1);
  }
  const roots = members
    .filter((node) => users[node]!.some((user) => !gates.has(user)))
    .sort((a, b) => depths.get(a)! - depths.get(b)!);

  const onlyUser = (node: number): number => (users[node]!.length === 1 ? users[node]![0]! : 0);
  const selectors = new Map<number, number>();
  for (const root of roots) {
    const user = onlyUser(root);
    const { kind, operands } = graph.nodes[user]!;
    const selector = kind === 'mux' ? user : kind === 'and' && operands.length === 2 ? onlyUser(user) : 0;
    if (selector) selectors.set(root, selector);
  }
  return { gates, roots, selectors };
}
