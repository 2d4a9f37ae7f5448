import { type SwitchCircuit, UNKNOWN_LEVEL } from '@decksmith/ir';
import { Aig, type Literal } from '@decksmith/logic';
import type { Budget } from '@decksmith/source';
import { levelNames, type Model, Relation } from './relation.ts';

/** Every assignment to the ports that a model allows, in ascending order. Undefined if the budget does not last. */
export function allowedRows(circuit: SwitchCircuit, model: Model, budget: Budget): number[][] | undefined {
  const relation = new Relation(new Aig(), circuit, model, new Map());
  const ports = [...circuit.top.ports.keys()];
  const literalsOf = (level: number, port: number): Literal[] =>
    level === UNKNOWN_LEVEL ? relation.nodes[port]!.map((rail) => rail ^ 1) : [relation.nodes[port]![level]!];
  const descending = [...levelNames(model).keys()].reverse();
  const rows: number[][] = [];
  /** The start of a row, and perhaps a whole one that has that start and is known to be allowed. */
  const pending: [number[], number[] | undefined][] = [[[], undefined]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [start, known] = next;
    budget.spend(ports.length);
    const answer = known ? 'yes' : relation.solver.solve(start.flatMap(literalsOf), budget);
    if (answer === 'unknown' || budget.isSpent) return undefined;
    if (answer === 'no') continue;
    const row = known ?? ports.map((port) => relation.levelOf(port));
    if (start.length === ports.length) rows.push(row);
    else
      for (const level of descending) pending.push([[...start, level], row[start.length] === level ? row : undefined]);
  }
  return rows;
}
