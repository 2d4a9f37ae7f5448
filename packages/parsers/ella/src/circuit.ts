/**
 * A program without its tuples and scopes: a graph whose nodes have one enumerated value each, or are the tests of IFs.
 *
 * All nodes are monotone, so the nested fixed points of the program are the one least fixed point of the graph
 * (Bekić's lemma).
 */
import type { Span } from '@decksmith/source';
import type { Enumeration } from './types.ts';

/** An index into `nodes`. */
export type NodeId = number;

/** In Kleene's logic. `all` of no parts always holds. */
export type Match =
  | { readonly kind: 'is'; readonly leaf: NodeId; readonly code: number }
  | { readonly kind: 'all' | 'any'; readonly parts: readonly Match[] };

/** No code is the undefined value. */
export type Code = number | undefined;

export type Role =
  | { readonly kind: 'constant'; readonly code: Code }
  | { readonly kind: 'input' }
  | { readonly kind: 'delay'; readonly initial: Code; readonly input: NodeId }
  | { readonly kind: 'select'; readonly test: NodeId; readonly then: NodeId; readonly otherwise: NodeId }
  /** A recursive name, within its own definition. */
  | { readonly kind: 'feedback'; readonly source: NodeId };

export type Leaf = Role & { readonly type: Enumeration; readonly span: Span };

export interface Test {
  readonly kind: 'test';
  readonly match: Match;
  /** It chooses between tuples, so several nodes read it. */
  readonly isShared: boolean;
  readonly span: Span;
}

export type Node = Leaf | Test;

/** One leaf of something that has a name, as `inp_1_2` and as `inp[1][2]`. */
export interface Signal {
  readonly name: string;
  readonly label: string;
  readonly node: NodeId;
  readonly span: Span;
}

export interface Circuit {
  readonly nodes: readonly Node[];
  /** The input's, and those of every LET. */
  readonly signals: readonly Signal[];
  readonly outputs: readonly Signal[];
}

const leavesIn = (match: Match): NodeId[] => (match.kind === 'is' ? [match.leaf] : match.parts.flatMap(leavesIn));

/** What a node reads within the cycle. */
export function operandsOf(node: Node): NodeId[] {
  switch (node.kind) {
    case 'constant':
    case 'input':
    case 'delay':
      return [];
    case 'select':
      return [node.test, node.then, node.otherwise];
    case 'feedback':
      return [node.source];
    case 'test':
      return leavesIn(node.match);
  }
}
