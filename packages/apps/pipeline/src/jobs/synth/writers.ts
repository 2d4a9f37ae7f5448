import { writeGenlib } from '@decksmith/format-library';
import * as formats from '@decksmith/format-netlist';
import { type Netlist, netlistAsNetwork, type Network } from '@decksmith/logic';

export interface WriteOptions {
  /** Both are true by default. */
  readonly cellModels?: boolean | undefined;
  readonly memoryModels?: boolean | undefined;
}

/** For logic that has no cells yet. */
export const NETWORK_FORMATS = {
  verilog: formats.writeLogicVerilog,
  blif: formats.writeLogicBlif,
  edif: (network) => formats.writeEdif(formats.networkAsNetlist(network)),
  'yosys-json': (network) => formats.writeYosysJson(formats.networkAsNetlist(network)),
  aiger: (network) => formats.writeAiger(network, 'binary'),
  'aiger-ascii': (network) => formats.writeAiger(network, 'ascii'),
  bench: formats.writeBench,
  dot: (network) => formats.writeDot(formats.networkAsNetlist(network)),
  names: (network) => formats.writeNameMap(formats.networkAsNetlist(network)),
} satisfies Record<string, (network: Network) => string | Uint8Array>;

export const NETLIST_FORMATS = {
  verilog: ({ netlist }, { cellModels = true, memoryModels = true }) =>
    formats.writeStructural(netlist, { cellModels, memoryModels }),
  blif: ({ netlist }) => formats.writeBlif(netlist),
  edif: ({ netlist }) => formats.writeEdif(netlist),
  'yosys-json': ({ netlist }) => formats.writeYosysJson(netlist),
  aiger: ({ flat }) => NETWORK_FORMATS.aiger(netlistAsNetwork(flat)),
  'aiger-ascii': ({ flat }) => NETWORK_FORMATS['aiger-ascii'](netlistAsNetwork(flat)),
  bench: ({ flat }) => NETWORK_FORMATS.bench(netlistAsNetwork(flat)),
  dot: ({ netlist }) => formats.writeDot(netlist),
  names: ({ netlist }) => formats.writeNameMap(netlist),
  cadat: ({ netlist }) => formats.writeCadatTables(netlist),
  genlib: ({ netlist }) => writeGenlib(netlist.library),
} satisfies Record<string, (result: { netlist: Netlist; flat: Netlist }, options: WriteOptions) => string | Uint8Array>;

export type NetworkFormatName = keyof typeof NETWORK_FORMATS;
export type NetlistFormatName = keyof typeof NETLIST_FORMATS;
