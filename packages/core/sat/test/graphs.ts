/** Random and-inverter graphs, and their whole truth tables as big integers. */
import { Aig } from '@decksmith/logic';

/** Adds gates over some literals, and adds them to the list. Most read recent ones, so the graph is deep and redundant. */
export function addGates(aig, literals, count, random) {
  const any = () => random.pick(random.chance(0.6) ? literals.slice(-6) : literals) ^ random.below(2);
  const gates = [
    () => aig.and(any(), any()),
    () => aig.and(any(), any()),
    () => aig.all('xor', [any(), any()]),
    (select = any()) => aig.or(aig.and(select, any()), aig.and(select ^ 1, any())),
  ];
  for (let gate = 0; gate < count; gate++) literals.push(random.pick(gates)());
}

export function randomGraph(inputs, gates, random) {
  const aig = new Aig();
  const literals = Array.from({ length: inputs }, () => aig.addInput());
  addGates(aig, literals, gates, random);
  return { aig, literals };
}

export const allPoints = (inputs) => (1n << (1n << BigInt(inputs))) - 1n;

/** Bit p of a table is the value at the point p, whose bit k is variable k. */
export function variableTable(variable, inputs) {
  const run = 1n << BigInt(variable);
  return (allPoints(inputs) / ((1n << run) + 1n)) << run;
}

/** Gives the table of any literal of a graph whose first nodes are its inputs. */
export function tablesOf(aig, inputs) {
  const all = allPoints(inputs);
  const tables = [0n];
  const tableOf = (literal) => (literal & 1 ? all ^ tables[literal >> 1] : tables[literal >> 1]);
  for (let node = 1; node < aig.size; node++)
    tables.push(node <= inputs ? variableTable(node - 1, inputs) : tableOf(aig.left[node]) & tableOf(aig.right[node]));
  return tableOf;
}

/** Evaluates formulas on such tables. */
export const tableAlgebra = (inputs, pin = (variable) => variableTable(variable, inputs)) => ({
  pin,
  constant: (value) => (value ? allPoints(inputs) : 0n),
  not: (table) => table ^ allPoints(inputs),
  gate: (op, tables) => tables.reduce((a, b) => (op === 'and' ? a & b : op === 'or' ? a | b : a ^ b)),
});

/** A table as 32-bit words. One of fewer than five variables repeats to fill its word. */
export function wordsOf(table, inputs) {
  const filled = inputs < 5 ? table * (allPoints(5) / allPoints(inputs)) : table;
  return Int32Array.from({ length: 2 ** Math.max(0, inputs - 5) }, (_, word) =>
    Number(BigInt.asIntN(32, filled >> BigInt(32 * word))),
  );
}
