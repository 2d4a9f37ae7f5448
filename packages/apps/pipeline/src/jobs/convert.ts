import { bitBlast } from '@decksmith/bitblast';
import { writeCircuitHol, writeDesignHol } from '@decksmith/format-hol';
import { networkAsNetlist, writeRtl, writeSwitchVerilog } from '@decksmith/format-netlist';
import type { Network, ResetStyle } from '@decksmith/logic';
import { translate } from '@decksmith/translate';
import { checkResult } from './check.ts';
import { hardwareOf, judgeOf } from './hardware.ts';
import type { Loaded } from './load.ts';
import { wholeCircuitOf } from './switch/circuit.ts';
import { netlistAsHol } from './synth/writers.ts';

/** The design as RTL Verilog, or a switch circuit that cannot be built as Verilog's primitives. */
export function convert(loaded: Loaded, reset: ResetStyle = 'sync'): string {
  const circuit = loaded.twoValued ? undefined : wholeCircuitOf(loaded);
  return circuit ? writeSwitchVerilog(circuit) : writeRtl(hardwareOf(loaded), { reset });
}

/** A design as HOL definitions with no reset, or a netlist file's logic as those of simple gates. */
export function convertToHol(source: Loaded | Network): string {
  if ('shell' in source) return netlistAsHol(networkAsNetlist(source), '');
  const circuit = wholeCircuitOf(source);
  return circuit ? writeCircuitHol(circuit.top) : writeDesignHol(hardwareOf(source));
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
    judgeOf(loaded),
  );
  return network;
}
