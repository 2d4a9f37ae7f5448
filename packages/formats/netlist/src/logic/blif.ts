import { type Cell, evaluateFormula, type Network } from '@decksmith/logic';
import { blifText, latchLine } from '../blif/text.ts';
import { networkAsNetlist } from './as-netlist.ts';
import { GATES } from './simple-gates.ts';

/** BLIF that needs no library: a `.names` for each gate. */
export function writeLogicBlif(network: Network): string {
  const netlist = networkAsNetlist(network);
  const covers = new Map(Object.values(GATES).map((cell) => [cell, coverOf(cell)]));
  return blifText(netlist, (flat) => [
    ...netlist.shell.flops.map((flop) => latchLine(flat, flop, flat.names[flop.next]!, flop.output)),
    ...netlist.instances.map(({ cell, inputs, output }) =>
      [['.names', ...[...inputs, output].map((net) => flat.names[net]!)].join(' '), ...covers.get(cell)!].join('\n'),
    ),
  ]);
}

/** A simple gate is 1 in at most one row of its table, or else 0 in just one. */
function coverOf({ inputs, formula }: Cell): string[] {
  const rows = Array.from({ length: 2 ** inputs.length }, (_, row) => {
    const value = evaluateFormula(formula, (pin) => row >> pin) & 1;
    return `${inputs.map((_, pin) => (row >> pin) & 1).join('')} ${value}`.trim();
  });
  const ones = rows.filter((row) => row.endsWith('1'));
  return ones.length > 1 ? rows.filter((row) => row.endsWith('0')) : ones;
}
