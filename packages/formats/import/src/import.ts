import type { Network } from '@decksmith/logic';
import { type Conventions, DATA, type Diagnostic, readCleaned, type SourceFile, UNTOUCHED } from '@decksmith/source';
import { readAiger } from './aiger.ts';
import { readBench } from './bench.ts';
import { readBlif } from './blif/read.ts';
import type { Circuit } from './circuit.ts';
import { finish } from './finish.ts';
import type { ImportFormat } from './formats.ts';
import type { ImportOptions } from './hierarchy.ts';
import { readVerilog } from './verilog/read.ts';
import { readYosysJson } from './yosys/read.ts';

/** A name may hold any sign, and keeps it. A dash in a row of a cover may stand for several don't-cares. */
const CONVENTIONS: Readonly<Record<ImportFormat, Conventions>> = {
  aiger: { ...DATA, verbatim: /[^]+/g },
  bench: { verbatim: /[^]+/g },
  blif: {
    ...DATA,
    guesses: [
      { '–': '-', '—': '--' },
      { '–': '--', '—': '---' },
      { '–': '-', '—': '-' },
      { '–': '--', '—': '--' },
    ],
    verbatim: /#.*|\.(?:.*\\[ \t]*(?:\r\n?|\n))*.*/g,
  },
  verilog: { signs: { '≤': '<=' }, verbatim: /\/\/.*|\/\*[^]*?(?:\*\/|$)|\\\S+|"[^"\r\n]*"/g },
  'yosys-json': UNTOUCHED,
};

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
  return readCleaned(file, CONVENTIONS[format], (copy) => {
    const circuit = read(format, copy, bytes, options);
    return { network: finish(circuit), diagnostics: circuit.diagnostics.all };
  });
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
