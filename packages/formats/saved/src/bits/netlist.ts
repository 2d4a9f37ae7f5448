import type { Box, FlipFlop, Instance, Netlist } from '@decksmith/logic';
import { limits } from '@decksmith/source';
import { about, checked, integer, optional } from '../codec/codec.ts';
import { type Fields, list, record, rows } from '../codec/composite.ts';
import { Table } from '../codec/table.ts';
import type { Walk } from '../codec/walk.ts';
import type { Kit } from '../kit.ts';
import { CellTypes } from './cells.ts';
import { checkLoops } from './loops.ts';
import { labelsOf, portsOf, shellOf, signalOf } from './shell.ts';
import { checkWiring } from './wiring.ts';

/** The top netlist, after the tables that only the file has. */
export interface NetlistFile {
  readonly cells?: undefined;
  readonly flipFlopCells?: undefined;
  readonly libraries?: undefined;
  readonly modules?: undefined;
  readonly netlist: Netlist;
}

const modulesIn = ({ boxes }: Netlist): Netlist[] => boxes.flatMap(({ module }) => module ?? []);

export function netlistFields(kit: Kit): Fields<NetlistFile> {
  const types = new CellTypes(kit);
  const modules = new Table<Netlist>({ noun: 'module', partsOf: modulesIn, mostDepth: limits.nesting + 1 });
  const net = signalOf(kit);
  const ports = portsOf(kit, net);
  const instance = record<Instance>({
    cell: about('An index into "cells".', types.cells.use),
    inputs: about('The nets on its input pins.', list(net)),
    output: net,
  });
  const flipFlop = record<FlipFlop>({
    cell: about('An index into "flipFlopCells".', types.flipFlops.use),
    clock: about("The netlist's clock, or a gated one.", net),
    inputs: list(net),
    inverted: about('The net on its inverted output.', optional(net)),
  });
  const box = record<Box>({
    name: kit.identifier,
    type: kit.identifier,
    module: about('An index into "modules". A black box has none.', optional(modules.use)),
    inputs: ports,
    outputs: ports,
  });
  const netlist = kit.define('Netlist', 'Cells on nets, within a shell. No net is two ports.', () =>
    record<Netlist>({
      shell: shellOf(kit, { source: net, sink: net }),
      library: about('An index into "libraries".', types.libraries.use),
      netCount: about('Nets are numbered from 0.', integer(0, limits.gates)),
      clock: about('The net of the clock input, where the shell is clocked.', optional(net)),
      instances: rows(instance),
      flipFlops: about("One for each of the shell's flops.", rows(flipFlop)),
      boxes: about('Instances of modules, which share the clock and the reset, and black boxes.', rows(box)),
      labels: labelsOf(kit, net),
    }),
  );
  const sizes = new Map<Netlist, number>();
  const check = (one: Netlist, walk: Walk): void => {
    checkWiring(one, walk);
    const size = modulesIn(one).reduce((sum, inner) => sum + sizes.get(inner)!, one.netCount + one.boxes.length);
    if (size > limits.gates) walk.fail(`flattened, it has more than ${limits.gates} nets`);
    sizes.set(one, size);
  };
  return {
    ...types.fields(),
    modules: about('The netlists that boxes are instances of.', modules.field(netlist, check)),
    netlist: checked(netlist, (top, walk) => {
      check(top, walk);
      checkLoops(top, (module) => (module === top ? ['netlist'] : ['modules', modules.indexOf(module)!]));
    }),
  };
}
