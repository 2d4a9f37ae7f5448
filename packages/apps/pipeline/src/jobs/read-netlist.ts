import { IMPORT_FORMATS, type ImportFormat, importNetlist, networkAsDesign } from '@decksmith/format-import';
import { cadatLibrary, readLibrary } from '@decksmith/format-library';
import type { ParsedDeck } from '@decksmith/ir';
import type { Library, Netlist, Network } from '@decksmith/logic';
import { type Diagnostic, DiagnosticList, once, SourceFile, type Span } from '@decksmith/source';

/** What a netlist file holds. */
export interface Imported {
  readonly network: Network;
  /** Only a saved file keeps its cells. */
  readonly netlist?: Netlist;
  readonly span: Span;
  /** Whether the format declares vectors, and does not just list their bits. */
  readonly hasRanges: boolean;
  /** With its comments, even if it is binary. */
  readonly text: string;
  readonly diagnostics: readonly Diagnostic[];
}

interface CellLibrary {
  readonly library: Library;
  readonly diagnostics: readonly Diagnostic[];
}

export const isImportFormat = (format: string): format is ImportFormat => IMPORT_FORMATS.some((one) => one === format);

const libraries = new WeakMap<SourceFile, CellLibrary>();
const builtIn = once(cadatLibrary);

/** Without a file, the CADAT library. */
export function cellLibraryOf(file: SourceFile | undefined): CellLibrary {
  if (!file) return { library: builtIn(), diagnostics: [] };
  const warnings = new DiagnosticList();
  if (!libraries.has(file)) libraries.set(file, { library: readLibrary(file, warnings), diagnostics: warnings.all });
  return libraries.get(file)!;
}

/** @param library The library of any cells that the file names. */
export function readNetlist(
  format: ImportFormat,
  given: SourceFile,
  bytes: Uint8Array | undefined,
  { library, top }: { readonly library?: SourceFile | undefined; readonly top?: string | undefined },
): Imported {
  // Bytes have no lines to show.
  const file = bytes && given.text.startsWith('aig ') ? new SourceFile(given.name, '') : given;
  const hasCells = format !== 'aiger' && format !== 'bench';
  return {
    ...importNetlist(format, file, bytes, { top, library: hasCells ? cellLibraryOf(library).library : undefined }),
    span: file.span(0),
    text: given.text,
    hasRanges: format === 'verilog' || format === 'yosys-json',
  };
}

export function netlistAsDeck({ network, span, diagnostics }: Imported): ParsedDeck {
  return { design: networkAsDesign(network, span), diagnostics };
}
