/** From bytes to the user's own text. docs/sources.md gives the rules. */
import type { Diagnostic } from '../diagnostic.ts';
import { SourceFile } from '../file.ts';
import { type Charset, charsetNamed, familyOf } from './charsets.ts';
import { decodeBytes, ebcdic, type EbcdicPage, latin1, windows1252 } from './code-pages.ts';
import { countBytes, ebcdicPagesOf, isEbcdic, parityOf, utf16OrderOf } from './guess.ts';
import { withLineEndings } from './records.ts';

/** What the user has said of a file's bytes. */
export interface Encoded {
  readonly charset?: Charset | undefined;
  /** The character set was named for another file, and so holds only if this one is of its family. */
  readonly isBorrowed?: boolean | undefined;
}

const LOST = '\ufffd';

/** Decodes a text file, in the character set that is named or else in the one that its bytes suggest. */
export function decode(bytes: Uint8Array, charset?: string): string {
  return decodeFile('', bytes, { charset: charsetNamed(charset) }).text;
}

/** For bytes that may be no text at all: only as UTF-16, UTF-8 or Windows-1252, under which binary data stays odd. */
export function decodePlainly(bytes: Uint8Array): string {
  const order = utf16OrderOf(bytes);
  return withoutEndMark(
    order ? new TextDecoder(order).decode(bytes) : (utf8(bytes) ?? decodeBytes(bytes, windows1252)),
  );
}

/** A text that is decoded already. Each of its records becomes a line. */
export function textFile(name: string, text: string): SourceFile {
  return new SourceFile(name, withLineEndings(withoutEndMark(text.startsWith('\ufeff') ? text.slice(1) : text)));
}

/** It never fails: what is wrong with the bytes is kept with the file, for `readCleaned` to report. */
export function decodeFile(name: string, bytes: Uint8Array, { charset, isBorrowed }: Encoded = {}): SourceFile {
  if (charset && !isBorrowed) return decodeAs(charset, name, bytes);
  const order = utf16OrderOf(bytes);
  const text = order ? undefined : utf8(bytes);
  if (text !== undefined) return textFile(name, text);
  const guess = order ?? guessOfBytes(bytes);
  if (charset && !order && familyOf(charset) === guess) return decodeAs(charset, name, bytes);
  const file = decodeAs(guess, name, bytes, true);
  if (guess === 'windows-1252') {
    const message = 'the file is not UTF-8, so this is read as Windows-1252';
    const doubt = noteAt(file, file.text.search(/[\x80-\uffff]/), 'warning', message);
    file.decoding = { charset: guess, rivals: [], errors: [], doubt };
  }
  return file;
}

function guessOfBytes(bytes: Uint8Array): Charset {
  const counts = countBytes(bytes);
  return isEbcdic(counts) ? 'ebcdic' : parityOf(counts) ? 'parity' : 'windows-1252';
}

function decodeAs(charset: Charset, name: string, bytes: Uint8Array, isGuess = false): SourceFile {
  switch (charset) {
    case 'utf-8': {
      const text = utf8(bytes);
      if (text !== undefined) return textFile(name, text);
      return damaged(textFile(name, new TextDecoder().decode(bytes)), charset, 'this byte is not UTF-8');
    }
    case 'utf-16':
      return decodeAs(utf16OrderOf(bytes) ?? 'utf-16le', name, bytes);
    case 'utf-16le':
    case 'utf-16be':
      return textFile(name, new TextDecoder(charset).decode(bytes));
    case 'latin1':
      return textFile(name, decodeBytes(bytes, latin1));
    case 'windows-1252':
      return textFile(name, decodeBytes(bytes, windows1252));
    case 'parity': {
      const isSound = isGuess ? parityOf(countBytes(bytes)) : undefined;
      const text = decodeBytes(bytes, (byte) => (isSound?.(byte) === false ? LOST : latin1(byte & 0x7f)));
      const hint = 'correct the character, or take its low seven bits with --charset parity';
      return damaged(textFile(name, text), charset, 'this byte has the wrong parity', hint);
    }
    case 'ebcdic': {
      const [first, ...rivals] = ebcdicPagesOf(countBytes(bytes)).map((page) => inEbcdic(page, name, bytes));
      first!.decoding = { ...first!.decoding!, rivals };
      return first!;
    }
    case 'ibm037':
    case 'ibm500':
    case 'ibm1047':
    case 'ebcdic-dd':
      return inEbcdic(charset, name, bytes);
  }
}

function inEbcdic(charset: EbcdicPage, name: string, bytes: Uint8Array): SourceFile {
  const page = ebcdic(charset);
  // A transfer may have added ASCII's LF and Ctrl-Z, which mean nothing in EBCDIC text.
  const text = decodeBytes(bytes, (byte) => (byte === 0x0a || byte === 0x1a ? latin1(byte) : page(byte)));
  const file = textFile(name, text);
  file.decoding = { charset, rivals: [], errors: [] };
  return file;
}

function damaged(file: SourceFile, charset: Charset, message: string, hint?: string): SourceFile {
  const at = file.text.indexOf(LOST);
  if (at >= 0) file.decoding = { charset, rivals: [], errors: [noteAt(file, at, 'error', message, hint)] };
  return file;
}

function noteAt(
  file: SourceFile,
  at: number,
  severity: Diagnostic['severity'],
  message: string,
  hint = "name the file's character set with --charset",
): Diagnostic {
  return { severity, code: 'charset', span: file.span(Math.max(at, 0), at + 1), message, hint };
}

function utf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Ctrl-Z ends a file that came through CP/M or DOS. */
function withoutEndMark(text: string): string {
  const end = text.trimEnd().length - 1;
  return text[end] === '\x1a' ? text.slice(0, end) : text;
}
