import { type Design, statementsOnly } from '@decksmith/ir';
import type { Netlist, ResetStyle } from '@decksmith/logic';
import * as rtl from './verilog/rtl.ts';
import * as structural from './verilog/structural.ts';

export { writeBlif } from './blif/blif.ts';
export { writeDot } from './dot.ts';
export { writeEdif } from './edif.ts';
export { writeYosysJson } from './json/yosys-json.ts';
export { writeAiger } from './logic/aiger.ts';
export { writeBench } from './logic/bench.ts';
export { writeLogicBlif } from './logic/blif.ts';
export { writeLogicVerilog } from './logic/verilog.ts';
export { viewOf } from './view/design.ts';

/** A design as one module of readable Verilog-2001. The default reset is `sync`. */
export function writeRtl(design: Design, options: { readonly reset?: ResetStyle | undefined } = {}): string {
  return rtl.writeRtl(statementsOnly(design), { reset: options.reset ?? 'sync' });
}

/** A netlist as structural Verilog, by default with models of its cells and memories. */
export function writeStructural(netlist: Netlist, options: Partial<structural.StructuralOptions> = {}): string {
  const { cellModels = true, memoryModels = true } = options;
  return structural.writeStructural(netlist, { cellModels, memoryModels });
}
