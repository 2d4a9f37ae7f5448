import { flatBitName } from '@decksmith/ir';
import type { Box, Netlist, Port, Signal } from '@decksmith/logic';
import { plural } from '@decksmith/source';
import { requireIndex } from '../codec/codec.ts';
import type { Path, Walk } from '../codec/walk.ts';

/** Every pin has a net, and every net that is read has one driver. The netlist's modules have been checked. */
export function checkWiring(netlist: Netlist, walk: Walk): void {
  const { netCount, labels, boxes } = netlist;
  checkPins(netlist, walk);
  walk.distinct(boxes, ({ name }) => name, 'name', 'boxes');
  boxes.forEach((box, at) => walk.within(['boxes', at], () => checkBox(box, netlist, walk)));
  [...labels.keys()].forEach((net, at) => requireIndex('net', net, netCount, walk, 'labels', at, 'signal'));

  const driven = new Set<Signal>();
  visitPins(netlist, 'drives', (net, path) => {
    if (net >= netCount) requireIndex('net', net, netCount, walk, ...path());
    if (driven.has(net)) walk.fail(`net ${net} has two drivers`, ...path());
    driven.add(net);
  });
  visitPins(netlist, 'reads', (net, path) => driven.has(net) || walk.fail(`net ${net} has no driver`, ...path()));
  checkPorts(netlist, walk);
}

function checkPins({ shell, clock, instances, flipFlops }: Netlist, walk: Walk): void {
  if (shell.clocked !== (clock !== undefined)) walk.fail('there is a clock net just if the shell is clocked', 'clock');
  if (flipFlops.length !== shell.flops.length) walk.fail("expected one for each of the shell's flops", 'flipFlops');
  for (const [key, parts] of Object.entries({ instances, flipFlops })) {
    parts.forEach(({ cell, inputs }, at) => {
      if (inputs.length !== cell.inputs.length)
        walk.fail(`${cell.name} has ${plural(cell.inputs.length, 'input')}`, key, at, 'inputs');
    });
  }
  flipFlops.forEach(({ cell, inverted }, at) => {
    if (inverted !== undefined && !cell.inverted)
      walk.fail(`${cell.name} has no inverted output`, 'flipFlops', at, 'inverted');
  });
}

function checkBox(box: Box, { shell }: Netlist, walk: Walk): void {
  const names = [...box.inputs, ...box.outputs].map(({ name }) => name);
  if (new Set(names).size < names.length) walk.fail('two ports have one name');
  const inner = box.module?.shell;
  if (!inner) return;
  if (inner.clocked && !shell.clocked) walk.fail('the module needs a clock');
  if (inner.reset && (inner.reset.style !== shell.reset?.style || !inner.reset.activeLow !== !shell.reset.activeLow))
    walk.fail('the module needs a reset of its own style');
  for (const key of ['inputs', 'outputs'] as const) {
    const widths = new Map(inner[key].map(({ name, bits }) => [name, bits.length]));
    box[key].forEach(({ name, bits }, at) => {
      if (widths.get(name) !== bits.length)
        walk.fail(`the module has no such port with ${plural(bits.length, 'bit')}`, key, at);
    });
    if (box[key].length !== inner[key].length) walk.fail(`the module has ${inner[key].length}`, key);
  }
}

/** The writers name a net after its port, so an output that shared one would be left undriven. */
function checkPorts({ shell, clock }: Netlist, walk: Walk): void {
  const names = new Map<Signal | undefined, string>([
    [clock, 'the clock'],
    [shell.reset?.signal, 'the reset'],
  ]);
  for (const key of ['inputs', 'outputs'] as const) {
    shell[key].forEach((port, index) =>
      port.bits.forEach((net, at) => {
        const other = names.get(net);
        // A netlist file may list one signal twice.
        if (other !== undefined && other !== flatBitName(port, at))
          walk.fail(`net ${net} is ${other} already; put a buffer between them`, 'shell', key, index, 'bits', at);
        names.set(net, flatBitName(port, at));
      }),
    );
  }
}

/** Visits the net of every pin that drives one, or that reads one. */
function visitPins(
  { shell, clock, instances, flipFlops, boxes }: Netlist,
  role: 'drives' | 'reads',
  visit: (net: Signal, path: () => Path) => void,
): void {
  const one = (net: Signal | undefined, ...path: Path) => net !== undefined && visit(net, () => path);
  const all = (nets: readonly Signal[], ...path: Path) => nets.forEach((net, at) => visit(net, () => [...path, at]));
  const ports = (list: readonly Port[], ...path: Path) =>
    list.forEach(({ bits }, at) => all(bits, ...path, at, 'bits'));
  if (role === 'drives') {
    one(clock, 'clock');
    one(shell.reset?.signal, 'shell', 'reset', 'signal');
    ports(shell.inputs, 'shell', 'inputs');
    shell.flops.forEach(({ output }, at) => one(output, 'shell', 'flops', at, 'output'));
    shell.memories.forEach(({ readPorts }, index) =>
      readPorts.forEach(({ data }, at) => all(data, 'shell', 'memories', index, 'readPorts', at, 'data')),
    );
    flipFlops.forEach(({ inverted }, at) => one(inverted, 'flipFlops', at, 'inverted'));
    boxes.forEach(({ outputs }, at) => ports(outputs, 'boxes', at, 'outputs'));
    instances.forEach(({ output }, at) => one(output, 'instances', at, 'output'));
    return;
  }
  instances.forEach(({ inputs }, at) => all(inputs, 'instances', at, 'inputs'));
  flipFlops.forEach(({ inputs, clock: edge }, at) => {
    all(inputs, 'flipFlops', at, 'inputs');
    one(edge, 'flipFlops', at, 'clock');
  });
  boxes.forEach(({ inputs }, at) => ports(inputs, 'boxes', at, 'inputs'));
  ports(shell.outputs, 'shell', 'outputs');
  shell.flops.forEach((flop, at) => {
    for (const key of ['next', 'enable'] as const) one(flop[key], 'shell', 'flops', at, key);
  });
  shell.memories.forEach(({ read, readPorts, writePorts }, index) => {
    const path = ['shell', 'memories', index];
    one(read, ...path, 'read');
    readPorts.forEach(({ address }, at) => all(address, ...path, 'readPorts', at, 'address'));
    writePorts.forEach((port, at) => {
      one(port.enable, ...path, 'writePorts', at, 'enable');
      for (const key of ['address', 'data'] as const) all(port[key], ...path, 'writePorts', at, key);
    });
  });
}
