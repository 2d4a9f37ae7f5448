/** What is on one sheet. Layout fills in the columns and the rows. */
import type { Signal } from '@decksmith/logic';
import type { Span } from '@decksmith/source';
import type { NamedPart } from './module.ts';
import type { Contact, Look } from './parts.ts';

/** A port, or a stub that stands for the net of its name. */
export interface Tag {
  readonly kind: 'input' | 'output' | 'stub';
  readonly name: string;
  /** The other sheets that it leads to. */
  readonly sheets: readonly number[];
  readonly span: Span | undefined;
}

export interface End extends Contact {
  readonly node: Node;
  /** Within the node. */
  row: number;
  x: number;
  /** Stands at the pin, in place of a wire. */
  tag?: Tag;
  /** Stands above the wire. */
  label?: Tag;
}

/** A part, a tag that has wires, or else a wire that passes a column. */
export interface Node {
  readonly part?: { readonly source: NamedPart; readonly look: Look };
  readonly tag?: Tag;
  readonly inputs: End[];
  readonly outputs: End[];
  /** The rows that it keeps clear, around its own. */
  readonly top: number;
  readonly bottom: number;
  column: number;
  row: number;
}

export interface Wire {
  readonly name: string;
  readonly nets: readonly Signal[];
  readonly from: End;
  to: End[];
}

/** The piece of a wire between two neighbouring columns. */
export interface Link {
  readonly wire: Wire;
  readonly from: End;
  readonly to: readonly End[];
}

export interface Grid {
  /** Each from the top down. */
  readonly columns: Node[][];
  /** The links that leave each column. */
  readonly channels: readonly (readonly Link[])[];
}

export const rowOf = (end: End): number => end.node.row + end.row;

/** A node with one end on the given sides. */
export function pointNode(nets: readonly Signal[], sides: readonly ('inputs' | 'outputs')[], tag?: Tag): Node {
  const reach = tag ? 1 : 0.5;
  const node: Node = { tag, inputs: [], outputs: [], top: -reach, bottom: reach, column: 0, row: 0 };
  for (const side of sides) node[side].push({ node, name: '', nets, row: 0, x: 0 });
  return node;
}
