import type { Network } from '@decksmith/logic';
import { cleanText, type Diagnostic, type NamedBytes, type NamedText, readText, UsageError } from '@decksmith/source';
import { IMPORT_FORMATS, type ImportFormat, importFormatOf } from './formats.ts';
import type { ImportOptions } from './hierarchy.ts';
import { importNetlist } from './import.ts';

export { type Diagnostic, DiagnosticError, type NamedBytes, type NamedText, renderDiagnostic } from '@decksmith/source';

export interface ReadOptions extends ImportOptions {
  /** The default goes by the name, or else by the text. */
  readonly from?: ImportFormat | undefined;
}

/** Reads a netlist file and flattens it. Binary AIGER must come as bytes. */
export function readNetlist(
  source: NamedText | NamedBytes,
  options: ReadOptions = {},
): { network: Network; diagnostics: readonly Diagnostic[] } {
  const bytes = 'bytes' in source ? source.bytes : undefined;
  return readText(source, (file) => {
    const format = options.from ?? importFormatOf(cleanText(file));
    if (!format || !IMPORT_FORMATS.includes(format))
      throw new UsageError(
        `the format of ${file.name} is not known; give \`from\` as one of ${IMPORT_FORMATS.join(', ')}`,
      );
    return importNetlist(format, file, bytes, options);
  });
}
