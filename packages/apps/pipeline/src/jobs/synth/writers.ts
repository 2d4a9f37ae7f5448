import { writeNetlistHol } from '@decksmith/format-hol';
import { writeGenlib } from '@decksmith/format-library';
import * as formats from '@decksmith/format-netlist';
import { type Netlist, netlistAsNetwork, type Network } from '@decksmith/logic';
import { UsageError } from '@decksmith/source';
import type { Synthesis } from './synthesize.ts';

type Result = Pick<Synthesis, 'netlist' | 'flat'>;

interface WriteOptions {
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
  hol: (network) => netlistAsHol(formats.networkAsNetlist(network), '_opt'),
} satisfies Record<string, (network: Network) => string | Uint8Array>;

export const NETLIST_FORMATS = {
  verilog: ({ netlist }, { cellModels = true, memoryModels = true }) =>
    formats.writeStructural(netlist, { cellModels, memoryModels }),
  blif: (result) => formats.writeBlif(jointless(result)),
  edif: (result) => formats.writeEdif(jointless(result)),
  'yosys-json': (result) => formats.writeYosysJson(jointless(result)),
  aiger: ({ flat }) => NETWORK_FORMATS.aiger(netlistAsNetwork(flat)),
  'aiger-ascii': ({ flat }) => NETWORK_FORMATS['aiger-ascii'](netlistAsNetwork(flat)),
  bench: ({ flat }) => NETWORK_FORMATS.bench(netlistAsNetwork(flat)),
  dot: ({ netlist }) => formats.writeDot(netlist),
  names: ({ netlist }) => formats.writeNameMap(netlist),
  hol: ({ netlist }) => netlistAsHol(netlist, '_imp'),
  cadat: (result) => formats.writeCadatTables(jointless(result)),
  genlib: ({ netlist }) => writeGenlib(netlist.library),
} satisfies Record<string, (result: Result, options: WriteOptions) => string | Uint8Array>;

export type NetworkFormatName = keyof typeof NETWORK_FORMATS;
export type NetlistFormatName = keyof typeof NETLIST_FORMATS;

/** Those in which an output that repeats another port needs a buffer. */
export const BUFFERED_FORMATS: readonly NetlistFormatName[] = ['blif', 'edif', 'yosys-json', 'cadat'];

/** @param suffix It sets the predicates apart from the source's, so that one theory can hold both. */
export function netlistAsHol(netlist: Netlist, suffix: string): string {
  const { modules } = formats.viewOf(netlist, false);
  return writeNetlistHol(netlist, { namesOf: (module) => modules.get(module)!, suffix });
}

function jointless({ netlist, flat }: Result): Netlist {
  if (flat.instances.every(({ cell }) => !cell.isJoint)) return netlist;
  throw new UsageError(
    'an output repeats another port, and in this format that takes a buffer',
    'allow output buffers, or write Verilog',
  );
}
