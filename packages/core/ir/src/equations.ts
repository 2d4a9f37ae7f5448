import type { Declarations, Design, FacilityId, Statement } from './design.ts';
import { type Expr, isOnes, type Ref, TRUE } from './expr.ts';

/** A BE. No two have a bit in common, and a terminal's bits that have none are 0. */
export interface BooleanEquation {
  readonly target: Ref;
  readonly source: Expr;
}

/** An RTE. No two have a bit in common, and a register's bits that have none keep their value. */
export interface TransferEquation {
  readonly target: Ref;
  readonly condition: Expr;
  readonly source: Expr;
  /** The source is known to be 0 whenever the condition is. */
  readonly gated: boolean;
}

/** A memory's write port. Ports that write one word in one cycle write the OR of their sources. */
export interface StoreEquation {
  readonly memory: FacilityId;
  readonly condition: Expr;
  readonly address: Expr;
  readonly source: Expr;
}

/**
 * A design as equations. Its facilities are the design's, under the same ids, followed by generated ones.
 * They are inputs, terminals, registers, memories and clocks that pulse in every cycle.
 */
export interface Equations extends Declarations {
  readonly terminals: readonly BooleanEquation[];
  readonly transfers: readonly TransferEquation[];
  readonly stores: readonly StoreEquation[];
  /** For each memory, the terminal that is 1 in every cycle in which a word read from it matters. */
  readonly readSignals: ReadonlyMap<FacilityId, FacilityId>;
}

/** An action under a condition. */
export function conditional(condition: Expr, statement: Statement): Statement {
  if (isOnes(condition)) return statement;
  return { kind: 'if', condition, then: [statement], otherwise: [], span: statement.span };
}

/** The same machine as a Design, which can be printed and simulated. */
export function equationsAsDesign(equations: Equations): Design {
  const { name, blocks, facilities, aliases, elements, outputs } = equations;
  const bodies = blocks.map((): Statement[] => []);
  for (const { target, source } of equations.terminals) {
    const { block, span } = facilities[target.facility]!;
    bodies[block]!.push({ kind: 'connect', target: [target], source, span });
  }
  for (const { target, condition, source } of equations.transfers) {
    const { block, span } = facilities[target.facility]!;
    bodies[block]!.push(conditional(condition, { kind: 'transfer', target: [target], source, enable: TRUE, span }));
  }
  for (const { memory, condition, address, source } of equations.stores) {
    const { block, span } = facilities[memory]!;
    bodies[block]!.push(conditional(condition, { kind: 'store', memory, address, source, enable: TRUE, span }));
  }
  return { name, blocks, facilities, aliases, elements, outputs, bodies };
}
