import { Bits } from '@decksmith/bitblast';
import { type Equations, type Expr, type FacilityId, visitExpr, wholeOf } from '@decksmith/ir';
import { HIGH, type Literal } from '@decksmith/logic';
import { GateGraph } from './gate-graph.ts';

/** A bit of an expression that computes a node, or its complement. */
export interface Origin {
  readonly expr: Expr;
  readonly offset: number;
  readonly isInverted: boolean;
}

/** The graph of some equations, and what their words say about its nodes. */
export interface Circuit {
  readonly graph: GateGraph;
  readonly bits: Bits;
  /** The bits that must keep their values, each while its condition holds. */
  readonly sinks: readonly { readonly literal: Literal; readonly condition: Literal }[];
  /** By node. The gates inside a comparison have none. */
  readonly origins: readonly (Origin | undefined)[];
  /** The nodes that switch a whole word. */
  readonly switches: ReadonlySet<number>;
  /** The ANDs of single bits that are no part of a ripple: most are conditions. */
  readonly conjunctions: ReadonlySet<number>;
  /** The target of the equation that a node comes from. */
  ownerOf(node: number): FacilityId | undefined;
}

export function circuitOf(equations: Equations): Circuit {
  const { owners, ripples } = survey(equations);
  const graph = new GateGraph();
  const origins: (Origin | undefined)[] = [];
  const switches = new Set<number>();
  const conjunctions = new Set<number>();
  const bits = new Bits(equations, graph, {
    bit: (facility, offset) => graph.source(`${facility} ${offset}`),
    word: (memory, address) =>
      Array.from({ length: equations.facilities[memory]!.width }, (_, bit) =>
        graph.source(`${memory} ${bit}`, address),
      ),
    onBuilt(expr, offset, literal) {
      const node = literal >> 1;
      if (expr.op === 'fan') switches.add(node);
      if (origins[node]) return;
      origins[node] = { expr, offset, isInverted: (literal & 1) === 1 };
      if (expr.op === 'and' && expr.width === 1 && !ripples.has(owners.get(expr))) conjunctions.add(node);
    },
  });

  const sinks: Circuit['sinks'][number][] = [];
  const keep = (expr: Expr, condition = HIGH): void => {
    for (const literal of bits.word(expr)) sinks.push({ literal, condition });
  };
  const keepCondition = (expr: Expr): Literal => {
    const literal = bits.bit(expr, 0);
    sinks.push({ literal, condition: HIGH });
    switches.add(literal >> 1);
    return literal;
  };
  for (const { value } of equations.outputs) keep(value);
  for (const id of [...equations.readSignals.values(), ...equations.elements.flatMap(({ inputs }) => inputs)])
    keep(wholeOf(equations, id));
  for (const { condition, source, gated } of equations.transfers) {
    const enable = keepCondition(condition);
    keep(source, gated ? HIGH : enable);
  }
  for (const { condition, address, source } of equations.stores) {
    const enable = keepCondition(condition);
    keep(address, enable);
    keep(source, enable);
  }
  const ownerOf = (node: number): FacilityId | undefined => origins[node] && owners.get(origins[node].expr);
  return { graph, bits, sinks, origins, switches, conjunctions, ownerOf };
}

/** The target that each operation serves, and the terminals that refer to themselves. */
function survey({ terminals, transfers, stores }: Equations) {
  const owners = new Map<Expr, FacilityId>();
  const ripples = new Set<FacilityId | undefined>();
  const claim = (expr: Expr, owner: FacilityId, isTerminal = false): void =>
    visitExpr(expr, (part) => {
      if (part.op !== 'ref') owners.set(part, owner);
      else if (isTerminal && part.facility === owner) ripples.add(owner);
    });
  for (const { target, source } of terminals) claim(source, target.facility, true);
  for (const { target, condition, source } of transfers)
    for (const expr of [condition, source]) claim(expr, target.facility);
  for (const { memory, condition, address, source } of stores)
    for (const expr of [condition, address, source]) claim(expr, memory);
  return { owners, ripples };
}
