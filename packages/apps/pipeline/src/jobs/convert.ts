import { writeRtl } from '@decksmith/format-netlist';
import type { ResetStyle } from '@decksmith/logic';
import { hardwareOf, type Loaded } from './load.ts';

/** The design as RTL Verilog. */
export function convert(loaded: Loaded, reset: ResetStyle = 'sync'): string {
  return writeRtl(hardwareOf(loaded), { reset });
}
