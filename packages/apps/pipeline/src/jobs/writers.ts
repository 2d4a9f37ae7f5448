/** Our own writers, behind the interface that those of plug-ins have. */
import { writeListing } from '@decksmith/format-equations';
import { writeDesignHol, writeNetlistHol } from '@decksmith/format-hol';
import { writeGenlib } from '@decksmith/format-library';
import * as formats from '@decksmith/format-netlist';
import { saveStage } from '@decksmith/format-saved';
import type { Netlist } from '@decksmith/logic';
import type { AnyWriter, Form, Writer } from '@decksmith/plugin';
import { UsageError } from '@decksmith/source';
import { circuitOf, FORMS, stageOf } from './passes/circuit.ts';

const EXTENSIONS = {
  verilog: ['.v'],
  blif: ['.blif'],
  edif: ['.edf', '.edif'],
  'yosys-json': ['.json'],
  aiger: ['.aig'],
  'aiger-ascii': ['.aag'],
  bench: ['.bench'],
  dot: ['.dot', '.gv'],
  names: ['.csv'],
  hol: ['.ml', '.hol'],
  cadat: ['.cadat', '.txt'],
  genlib: ['.genlib'],
  listing: ['.ddl'],
  saved: ['.dsir'],
};

function writersOf<Of extends Form>(
  form: Of,
  table: { [Name in keyof typeof EXTENSIONS]?: Writer<Of>['write'] },
): Writer<Of>[] {
  return Object.entries(table).map(([name, write]) => ({
    name,
    extensions: EXTENSIONS[name as keyof typeof EXTENSIONS],
    form,
    write,
  }));
}

export const WRITERS: readonly AnyWriter[] = [
  ...writersOf('design', {
    verilog: (design, { reset = 'sync' }) => formats.writeRtl(design, { reset }),
    hol: (design) => writeDesignHol(design),
    listing: (design) => writeListing(design, { notation: '1978', title: design.name }),
  }),
  ...writersOf('network', {
    verilog: (network) => formats.writeLogicVerilog(network),
    blif: (network) => formats.writeLogicBlif(network),
    edif: (network) => formats.writeEdif(formats.networkAsNetlist(network)),
    'yosys-json': (network) => formats.writeYosysJson(formats.networkAsNetlist(network)),
    aiger: (network) => formats.writeAiger(network, 'binary'),
    'aiger-ascii': (network) => formats.writeAiger(network, 'ascii'),
    bench: (network) => formats.writeBench(network),
    dot: (network) => formats.writeDot(formats.networkAsNetlist(network)),
    names: (network) => formats.writeNameMap(formats.networkAsNetlist(network)),
    hol: (network) => netlistAsHol(formats.networkAsNetlist(network), '_opt'),
  }),
  ...writersOf('netlist', {
    verilog: (netlist, { cellModels = true, memoryModels = true }) =>
      formats.writeStructural(netlist, { cellModels, memoryModels }),
    blif: (netlist) => formats.writeBlif(jointless(netlist)),
    edif: (netlist) => formats.writeEdif(jointless(netlist)),
    'yosys-json': (netlist) => formats.writeYosysJson(jointless(netlist)),
    dot: (netlist) => formats.writeDot(netlist),
    names: (netlist) => formats.writeNameMap(netlist),
    hol: (netlist) => netlistAsHol(netlist, '_imp'),
    cadat: (netlist) => formats.writeCadatTables(jointless(netlist)),
    genlib: ({ library }) => writeGenlib(library),
  }),
  ...FORMS.flatMap(
    (form) => writersOf(form, { saved: (data) => saveStage(stageOf(circuitOf({ form, data }))) }) as AnyWriter[],
  ),
];

export const isOwnWriter = (writer: Writer): boolean => (WRITERS as readonly Writer[]).includes(writer);

/** Whether an output that repeats another port needs a buffer there, as it may in what is written from a saved file. */
export const needsBuffers = (writer: Writer): boolean =>
  !isOwnWriter(writer) || ['blif', 'edif', 'yosys-json', 'cadat', 'saved'].includes(writer.name);

/** @param suffix It sets the predicates apart from the source's, so that one theory can hold both. */
export function netlistAsHol(netlist: Netlist, suffix: string): string {
  const { modules } = formats.viewOf(netlist, false);
  return writeNetlistHol(netlist, { namesOf: (module) => modules.get(module)!, suffix });
}

function jointless(netlist: Netlist): Netlist {
  const modules = new Set([netlist]);
  for (const { boxes } of modules) for (const { module } of boxes) if (module) modules.add(module);
  if ([...modules].every(({ instances }) => instances.every(({ cell }) => !cell.isJoint))) return netlist;
  throw new UsageError(
    'an output repeats another port, and in this format that takes a buffer',
    'allow output buffers, or write Verilog',
  );
}
