/** Static timing with the library's linear delays. Wires have no load, and an output port has that of one inverter. */
import { type Instance, type Netlist, type PinTiming, type Signal, signalsOf } from '@decksmith/logic';

export interface Timing {
  /** The latest time at which an output, a memory's pin or a flip-flop's, with its setup time, is ready. */
  readonly delay: number;
  /** The sum of those times, which still falls when one of two longest paths gets shorter. */
  readonly total: number;
  readonly arrivals: Float64Array;
  /** The nets of a longest path, from its start. */
  readonly path: readonly Signal[];
}

/** The netlist has no boxes. */
export function timingOf({ shell, library, instances, flipFlops, netCount }: Netlist): Timing {
  const portLoad = library.cells.find(({ inputs }) => inputs.length === 1)?.timing[0]!.load ?? 1;
  const ports = signalsOf({ ...shell, flops: [] }).sinks;
  const loads = new Float64Array(netCount);
  const drivers = Array<Instance | undefined>(netCount).fill(undefined);
  for (const net of ports) loads[net]! += portLoad;
  for (const { cell, inputs } of [...instances, ...flipFlops])
    inputs.forEach((net, pin) => (loads[net]! += cell.timing[pin]!.load));
  for (const instance of instances) drivers[instance.output] = instance;
  const through = ({ delay, slope }: PinTiming, net: Signal): number => delay + slope * loads[net]!;

  const arrivals = new Float64Array(netCount);
  flipFlops.forEach(({ cell, inverted }, at) => {
    for (const net of [shell.flops[at]!.output, inverted])
      if (net !== undefined) arrivals[net] = through(cell.clockTiming, net);
  });
  const causes = new Int32Array(netCount).fill(-1);
  const stack: Signal[] = [];
  const settle = (end: Signal): number => {
    for (stack.push(end); stack.length > 0;) {
      const net = stack.at(-1)!;
      const driver = drivers[net];
      const waiting = driver?.inputs.find((input) => drivers[input]);
      if (waiting !== undefined) {
        stack.push(waiting);
        continue;
      }
      driver?.inputs.forEach((input, pin) => {
        const time = arrivals[input]! + through(driver.cell.timing[pin]!, net);
        if (pin > 0 && time <= arrivals[net]!) return;
        arrivals[net] = time;
        causes[net] = input;
      });
      drivers[stack.pop()!] = undefined;
    }
    return arrivals[end]!;
  };

  let [delay, total, last] = [0, 0, -1];
  const end = (net: Signal, setup: number): void => {
    const time = settle(net) + setup;
    total += time;
    if (last < 0 || time > delay) [delay, last] = [time, net];
  };
  for (const net of ports) end(net, 0);
  for (const { cell, inputs } of flipFlops) inputs.forEach((net, pin) => end(net, cell.timing[pin]!.delay));
  const path: Signal[] = [];
  for (let net = last; net >= 0; net = causes[net]!) path.push(net);
  return { delay, total, arrivals, path: path.reverse() };
}
