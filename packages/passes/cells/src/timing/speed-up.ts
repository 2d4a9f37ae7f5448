/**
 * Works along the longest path, and keeps each change that makes the netlist faster: another cell with the same
 * function, or a buffer that takes over the loads that are not on the path.
 */
import { type Cell, evaluateFormula, type Netlist, type Signal } from '@decksmith/logic';
import type { Matcher } from '../matching/matcher.ts';
import { type Timing, timingOf } from './timing.ts';

/** Cells times trials. */
const WORK = 4e6;
/** The most loads that one buffer takes. */
const GROUP = 12;
const EPSILON = 1e-9;

export function speedUp(given: Netlist, { cells, sums }: Matcher): Netlist {
  const functions = new Map(cells.map((cell, kind) => [cell, sums[kind]!.join()]));
  const kinOf = (cell: Cell): Cell[] => cells.filter((other) => functions.get(other) === functions.get(cell));
  const buffers = cells.filter(({ inputs, formula }) => inputs.length === 1 && evaluateFormula(formula, () => 1) === 1);
  let netlist = given;
  let timing = timingOf(netlist);
  let trials = WORK / (given.netCount + 200);
  const isFaster = ({ delay, total }: Timing): boolean =>
    delay < timing.delay - EPSILON || (delay < timing.delay + EPSILON && total < timing.total - delay / 100);
  const attempt = (changed: Netlist | undefined): void => {
    const next = changed && trials-- > 0 ? timingOf(changed) : undefined;
    if (next && isFaster(next)) [netlist, timing] = [changed!, next];
  };

  for (let before: Netlist | undefined; netlist !== before && trials > 0;) {
    before = netlist;
    const { path } = timing;
    for (let step = 0; step < path.length && trials > 0; step++) {
      const at = netlist.instances.findIndex(({ output }) => output === path[step]);
      const driver = netlist.instances[at];
      for (const cell of driver ? kinOf(driver.cell) : [])
        if (cell !== driver!.cell) attempt({ ...netlist, instances: netlist.instances.with(at, { ...driver!, cell }) });
      const unbuffered = netlist;
      for (const buffer of buffers) attempt(buffered(unbuffered, path[step]!, path[step + 1], buffer));
      trials -= 0.1;
    }
  }
  return netlist;
}

/** With the cells that read `net`, but for the driver of `spared`, behind buffers. */
function buffered(netlist: Netlist, net: Signal, spared: Signal | undefined, cell: Cell): Netlist | undefined {
  let moved = 0;
  const instances = netlist.instances.map((instance) => {
    if (instance.output === spared || !instance.inputs.includes(net)) return instance;
    const copy = netlist.netCount + Math.floor(moved++ / GROUP);
    return { ...instance, inputs: instance.inputs.map((input) => (input === net ? copy : input)) };
  });
  const count = Math.ceil(moved / GROUP);
  for (let at = 0; at < count; at++) instances.push({ cell, inputs: [net], output: netlist.netCount + at });
  return moved > 1 ? { ...netlist, instances, netCount: netlist.netCount + count } : undefined;
}
