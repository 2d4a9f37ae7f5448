import { bitBlast, type BlastOptions } from '@decksmith/bitblast';
import { mapToCells } from '@decksmith/cells';
import { cadatLibrary, readGenlib, writeGenlib } from '@decksmith/format-library';
import { writeBlif, writeCadatTables, writeStructural } from '@decksmith/format-netlist';
import { type Netlist, netlistAsNetwork } from '@decksmith/logic';
import type { SourceFile } from '@decksmith/source';
import { translate } from '@decksmith/translate';
import { type Checked, type CheckJobOptions, checkResult } from './check.ts';
import { hardwareOf, type Loaded } from './load.ts';

export interface SynthesisJobOptions extends CheckJobOptions, Pick<BlastOptions, 'memory'> {
  /** A genlib file. The default is the CADAT library. */
  readonly library?: SourceFile | undefined;
  /** The default is `sync`. */
  readonly reset?: BlastOptions['reset'] | undefined;
}

export interface Synthesis {
  readonly netlist: Netlist;
  readonly area: number;
  readonly unobservedBits: number;
  readonly checked: Checked;
}

export const NETLIST_FORMATS = {
  verilog: (netlist, cellModels) => writeStructural(netlist, { cellModels }),
  blif: writeBlif,
  cadat: writeCadatTables,
  genlib: ({ library }) => writeGenlib(library),
} satisfies Record<string, (netlist: Netlist, cellModels: boolean) => string>;

export type NetlistFormatName = keyof typeof NETLIST_FORMATS;

export function synthesize(loaded: Loaded, options: SynthesisJobOptions = {}): Synthesis {
  const design = hardwareOf(loaded);
  const library = options.library ? readGenlib(options.library) : cadatLibrary();
  const network = bitBlast(translate(design).output, { reset: options.reset ?? 'sync', memory: options.memory });
  const { output: netlist, stats } = mapToCells(network.output, library);
  const checked = checkResult(design, 'netlist', network.output, () => netlistAsNetwork(netlist), options);
  return { netlist, ...stats, ...network.stats, checked };
}
