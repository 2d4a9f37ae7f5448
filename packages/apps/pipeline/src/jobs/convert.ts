import { bitBlast } from '@decksmith/bitblast';
import { writeDesignHol } from '@decksmith/format-hol';
import { networkAsNetlist, writeRtl } from '@decksmith/format-netlist';
import type { Network, ResetStyle } from '@decksmith/logic';
import { translate } from '@decksmith/translate';
import { checkResult } from './check.ts';
import { builtSourceOf, hardwareOf } from './hardware.ts';
import type { Loaded } from './load.ts';
import { netlistAsHol } from './synth/writers.ts';

/** The design as RTL Verilog. */
export function convert(loaded: Loaded, reset: ResetStyle = 'sync'): string {
  return writeRtl(hardwareOf(loaded), { reset });
}

/** A design as HOL definitions with no reset, or a netlist file's logic as those of simple gates. */
export function convertToHol(source: Loaded | Network): string {
  return 'shell' in source ? netlistAsHol(networkAsNetlist(source), '') : writeDesignHol(hardwareOf(source));
}

/** The design as gates, checked but not optimized. */
export function gatesOf(loaded: Loaded, reset: ResetStyle = 'sync'): Network {
  const design = hardwareOf(loaded);
  const network = bitBlast(translate(design).output, { reset }).output;
  checkResult(
    design,
    'logic',
    () => network,
    () => [],
    { source: builtSourceOf(loaded) },
  );
  return network;
}
