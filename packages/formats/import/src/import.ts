import type { Library, Network } from '@decksmith/logic';
import { type Diagnostic, type SourceFile, UsageError } from '@decksmith/source';
import { readAiger } from './aiger.ts';
import { readBench } from './bench.ts';
import { finish } from './finish.ts';
import type { ImportFormat } from './formats.ts';

export interface ImportOptions {
  /** The cells that the file uses and does not define. */
  readonly library?: Library | undefined;
  /** The model or module to read, where the file has several. */
  readonly top?: string | undefined;
}

/**
 * Reads a netlist file, and flattens it. The diagnostics are warnings: an error is thrown.
 * @param bytes The file before decoding, which only binary AIGER needs.
 */
export function importNetlist(
  format: ImportFormat,
  file: SourceFile,
  bytes: Uint8Array | undefined,
  _options: ImportOptions,
): { network: Network; diagnostics: readonly Diagnostic[] } {
  if (format !== 'aiger' && format !== 'bench') throw new UsageError(`${format} cannot be read`);
  const circuit = format === 'aiger' ? readAiger(file, bytes) : readBench(file);
  return { network: finish(circuit), diagnostics: circuit.diagnostics.all };
}
