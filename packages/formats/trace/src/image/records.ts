/** The records of Intel HEX: a colon, then a count, an offset, a type, the data and a checksum, two digits to a byte. */
import { type DiagnosticList, fail, plural, type SourceFile, type Span } from '@decksmith/source';
import { hex } from './bytes.ts';

/** Bytes at consecutive addresses. */
export interface Block {
  readonly address: number;
  readonly bytes: Uint8Array;
  /** Its record. */
  readonly span: Span;
}

const [DATA, END, SEGMENT, LINEAR] = [0, 1, 2, 4];
/** By type. Types 3 and 5 say where a program starts, which is nothing to a memory. */
const COUNTS = [undefined, 0, 2, 4, 2, 4];
const BANK = 0x10000;

/** A comment, a record, or anything else. Paper tape left NULs between records, and CP/M filled a file up with Ctrl-Z. */
const TOKENS = /(?:[;#]|\/\/).*|:[^\s\p{Cc}:;#/]*|[^\s\p{Cc}].*/gu;

export function startsWithRecord({ text }: SourceFile): boolean {
  for (const [token] of text.matchAll(TOKENS)) if (!/^(?:[;#]|\/\/)/.test(token)) return token.startsWith(':');
  return false;
}

/** The data, at the addresses that the records before it make. Throws if any record is faulty. */
export function readRecords(file: SourceFile, diagnostics: DiagnosticList): Block[] {
  const blocks: Block[] = [];
  let [base, isSegmented] = [0, false];
  let last: { readonly type: number; readonly count: number; readonly span: Span } | undefined;
  for (const { 0: text, index } of file.text.matchAll(TOKENS)) {
    if (/^(?:[;#]|\/\/)/.test(text)) continue;
    const span = file.span(index, index + text.length);
    if (last?.type === END) {
      diagnostics.abort('syntax', span, 'the image goes on after its end', {
        related: [{ span: last.span, message: 'the end-of-file record' }],
        hint: 'load several images one by one, or remove the first end',
      });
    }
    const record = diagnostics.attempt(() => recordOf(text, span));
    if (!record) continue;
    const { type, offset, bytes } = record;
    last = { type, count: bytes.length, span };
    if (type === SEGMENT || type === LINEAR) {
      isSegmented = type === SEGMENT;
      base = (256 * bytes[0]! + bytes[1]!) * (isSegmented ? 16 : BANK);
    } else if (type === DATA) {
      // An offset wraps round within its segment.
      const room = isSegmented ? BANK - offset : bytes.length;
      blocks.push({ address: base + offset, bytes: bytes.subarray(0, room), span });
      if (room < bytes.length) blocks.push({ address: base, bytes: bytes.subarray(room), span });
    }
  }
  diagnostics.stopOnErrors();
  // The assemblers of CP/M end with a data record that is empty.
  if (last && last.count > 0) {
    diagnostics.abort('syntax', last.span, 'the image has no end-of-file record, so it may have been cut short', {
      hint: 'if it is whole, add the line :00000001FF',
    });
  }
  return blocks;
}

function recordOf(text: string, span: Span): { type: number; offset: number; bytes: Uint8Array } {
  const part = (from: number, length: number): Span => span.file.span(span.start + from, span.start + from + length);
  if (!text.startsWith(':'))
    fail('syntax', span, 'expected a record of Intel HEX', {
      hint: 'a record starts with a colon, and a comment with ;',
    });
  const stray = text.slice(1).search(/[^\da-f]/i);
  if (stray >= 0) fail('syntax', part(stray + 1, 1), 'expected a hexadecimal digit');
  const count = parseInt(text.slice(1, 3), 16) || 0;
  if (text.length !== 11 + 2 * count) {
    fail(
      'syntax',
      span,
      `a record of ${plural(count, 'byte')} has ${10 + 2 * count} digits, but this has ${text.length - 1}`,
      {
        hint: 'its first two digits count the bytes of data; the line may be damaged',
      },
    );
  }
  const all = Uint8Array.from({ length: count + 5 }, (_, at) => parseInt(text.slice(1 + 2 * at, 3 + 2 * at), 16));
  const sum = all.reduce((total, byte) => total + byte, 0);
  if (sum % 256 !== 0) {
    const given = all.at(-1)!;
    fail(
      'checksum',
      part(text.length - 2, 2),
      `the checksum is ${hex(given, 2)}, but the record needs ${hex((given - sum) & 255, 2)}`,
      {
        hint: 'the line was damaged or edited',
      },
    );
  }
  const type = all[3]!;
  if (type >= COUNTS.length)
    fail('syntax', part(7, 2), `Intel HEX has no record of type ${hex(type, 2)}`, { hint: 'the types are 00 to 05' });
  if (count !== (COUNTS[type] ?? count))
    fail('syntax', part(1, 2), `a record of type ${hex(type, 2)} has ${COUNTS[type]!} bytes of data, not ${count}`);
  return { type, offset: 256 * all[1]! + all[2]!, bytes: all.subarray(4, -1) };
}
