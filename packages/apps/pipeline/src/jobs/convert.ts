import { bitBlast } from '@decksmith/bitblast';
import { writeRtl } from '@decksmith/format-netlist';
import type { Network, ResetStyle } from '@decksmith/logic';
import { translate } from '@decksmith/translate';
import { checkResult } from './check.ts';
import { hardwareOf, type Loaded } from './load.ts';

/** The design as RTL Verilog. */
export function convert(loaded: Loaded, reset: ResetStyle = 'sync'): string {
  return writeRtl(hardwareOf(loaded), { reset });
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
    {},
  );
  return network;
}
