/** For the readers that a package offers alone, whose callers have no command to print diagnostics for them. */
import { charsetNamed } from './decoding/charsets.ts';
import { decodeFile, textFile } from './decoding/decode.ts';
import { DiagnosticError, UsageError } from './diagnostic.ts';
import type { SourceFile } from './file.ts';
import { renderDiagnostic } from './render.ts';
import { checkFileSize } from './size.ts';

/** A file in memory. Its name is only for diagnostics. */
export interface NamedText {
  readonly name: string;
  readonly text: string;
}

/** A file that is still to be decoded. */
export interface NamedBytes {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** The default is a guess from the bytes. */
  readonly charset?: string | undefined;
}

/** Runs a reader. The message of its `DiagnosticError` shows each diagnostic, with its place and its source line. */
export function readText<Result>(source: NamedText | NamedBytes, reader: (file: SourceFile) => Result): Result {
  const file = fileOf(source);
  try {
    return reader(file);
  } catch (error) {
    if (error instanceof DiagnosticError) error.message = error.diagnostics.map(renderDiagnostic).join('\n');
    throw error;
  }
}

function fileOf(source: NamedText | NamedBytes): SourceFile {
  const { name, text, bytes, charset } = Object(source) as Partial<NamedText & NamedBytes>;
  const isBytes = ArrayBuffer.isView(bytes);
  if (typeof name !== 'string' || !(isBytes || typeof text === 'string'))
    throw new UsageError('a source must be { name, text }, and both must be strings; or else { name, bytes }');
  checkFileSize(name, isBytes ? bytes.length : text!.length);
  return isBytes ? decodeFile(name, bytes, { charset: charsetNamed(charset) }) : textFile(name, text!);
}
