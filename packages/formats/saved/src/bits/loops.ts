import { copyInstances, type Netlist, Nets, type Signal } from '@decksmith/logic';
import { partsFirst } from '../codec/order.ts';
import { Fault, type Path } from '../codec/walk.ts';

interface Driver {
  readonly inputs: readonly Signal[];
  readonly path: () => Path;
}

/** Looks through cells, read ports and modules. What a black box does is not known, so it ends a path. */
export function checkLoops(top: Netlist, pathOf: (module: Netlist) => Path): void {
  const nets = new Nets();
  const drivers = new Map<Signal, Driver>();
  for (const { netlist, base } of copyInstances(top, nets)) {
    const whole = (net: Signal): Signal => nets.numberOf(base + net);
    netlist.instances.forEach(({ inputs, output }, at) =>
      drivers.set(whole(output), { inputs: inputs.map(whole), path: () => [...pathOf(netlist), 'instances', at] }),
    );
    netlist.shell.memories.forEach(({ readPorts }, index) =>
      readPorts.forEach(({ address, data }, at) => {
        const path = (): Path => [...pathOf(netlist), 'shell', 'memories', index, 'readPorts', at];
        const driver = { inputs: address.map(whole), path };
        for (const net of data) drivers.set(whole(net), driver);
      }),
    );
  }
  const onCycle = (net: Signal): never => {
    throw new Fault(drivers.get(net)!.path(), 'a loop with no storage: its output depends on itself');
  };
  const isDone = (net: Signal): boolean => !drivers.has(net);
  for (const root of drivers.keys())
    partsFirst(
      root,
      (net) => drivers.get(net)!.inputs,
      isDone,
      (net) => drivers.delete(net),
      onCycle,
    );
}
