import type { ParsedDeck } from '@decksmith/ir';
import type { SourceFile } from '@decksmith/source';

export interface LanguageOptions {
  /** The system or module to read, where the file has several. */
  readonly top?: string | undefined;
  /** Modules to keep as elements. */
  readonly blackBoxes?: readonly string[] | undefined;
  /** Gives the libraries that may define a module which the deck lacks. */
  readonly modules?: ((name: string) => Iterable<SourceFile>) | undefined;
  /** Gives a file that the deck includes. */
  readonly include?: ((name: string, from: SourceFile) => SourceFile | undefined) | undefined;
  /** The depth of a return stack. */
  readonly stackDepth?: number | undefined;
  /** The procedure or the label that runs first. */
  readonly start?: string | undefined;
  /** @internal False spares the search for damage, which reads a faulty deck many times. */
  readonly triesRepairs?: boolean | undefined;
}

export interface Language {
  /** What `--from` calls it. */
  readonly name: string;
  /** With their periods, in lower case. */
  readonly extensions: readonly string[];
  /** Is given the start of a file whose extension says nothing. */
  readonly recognizes?: (text: string) => boolean;
  /** These two options are refused for a language that does not list them. */
  readonly takes?: readonly ('stackDepth' | 'start')[];
  /** Throws a `DiagnosticError` if the deck has errors. */
  readonly read: (file: SourceFile, options?: LanguageOptions) => ParsedDeck;
}
