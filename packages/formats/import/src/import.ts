import type { Network } from '@decksmith/logic';
import type { Diagnostic, SourceFile } from '@decksmith/source';
import { readAiger } from './aiger.ts';
import { readBench } from './bench.ts';
import { readBlif } from './blif/read.ts';
import type { Circuit } from './circuit.ts';
import { finish } from './finish.ts';
import type { ImportFormat } from './formats.ts';
import type { ImportOptions } from './hierarchy.ts';
import { readVerilog } from './verilog/read.ts';
import { readYosysJson } from './yosys/read.ts';

/**
 * Reads a netlist file, and flattens it. The diagnostics are warnings: an error is thrown.
 * @param bytes The file before decoding, which only binary AIGER needs.
 */
export function importNetlist(
  format: ImportFormat,
  file: SourceFile,
  bytes: Uint8Array | undefined,
  options: ImportOptions,
): { network: Network; diagnostics: readonly Diagnostic[] } {
  const circuit = read(format, file, bytes, options);
  return { network: finish(circuit), diagnostics: circuit.diagnostics.all };
}

function read(format: ImportFormat, file: SourceFile, bytes: Uint8Array | undefined, options: ImportOptions): Circuit {
  switch (format) {
    case 'aiger':
      return readAiger(file, bytes);
    case 'bench':
      return readBench(file);
    case 'blif':
      return readBlif(file, options);
    case 'yosys-json':
      return readYosysJson(file, options);
    case 'verilog':
      return readVerilog(file, options);
  }
}
