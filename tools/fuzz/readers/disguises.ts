/** The forms that a text takes on cards, tapes, listings and other systems. */
import type { Random } from '@decksmith/source';

const eachLine = (text: string, change: (line: string, number: number) => string): string =>
  text
    .split('\n')
    .map((line, at) => change(line, at + 1))
    .join('\n');

const digits = (number: number, count: number): string => `${number}`.padStart(count, '0');

const LAYOUTS: readonly ((text: string) => string)[] = [
  (text) => text,
  (text) => text.replaceAll('\n', '\r\n'),
  (text) => text.replaceAll('\n', '\r'),
  (text) => `${text}\x1a\0\0\0`,
  (text) => eachLine(text, (line) => line.padEnd(80)).replaceAll('\n', ''),
  (text) => eachLine(text, (line, number) => `${line.padEnd(72)}DECK${digits(10 * number, 4)}`),
  (text) => eachLine(text, (line, number) => line.padEnd(72) + digits(number, 8)).replaceAll('\n', ''),
  (text) => eachLine(text, (line, number) => `${digits(100 * number, 5)}\t${line}`),
  (text) => eachLine(text, (line, number) => `${`${number}`.padStart(4)}: ${line}`),
  (text) => eachLine(text, (line, number) => (number % 4 === 1 ? `\fLISTING   PAGE ${(number + 3) / 4}\n` : '') + line),
  (text) => text.replaceAll('<-', '←').replaceAll('-', '–').replaceAll("'", '’').replaceAll('"', '”'),
  (text) => text.replaceAll(' ', '\u00a0'),
];

/** Code page 037, from the space to the tilde. */
const EBCDIC =
  '405a7f7b5b6c507d4d5d5c4e6b604b61f0f1f2f3f4f5f6f7f8f97a5e4c7e6e6f7cc1c2c3c4c5c6c7c8c9d1d2d3d4d5d6' +
  'd7d8d9e2e3e4e5e6e7e8e9bae0bbb06d79818283848586878889919293949596979899a2a3a4a5a6a7a8a9c04fd0a1';

function inEbcdic(text: string): Uint8Array {
  const codes = Buffer.from(EBCDIC, 'hex');
  return Buffer.from(text, 'latin1').map((byte) => codes[byte - 32] ?? (byte === 10 ? 0x15 : byte));
}

function withEvenParity(byte: number): number {
  const nibble = (byte ^ (byte >> 4)) & 15;
  return byte ^ (((0x6996 >> nibble) & 1) << 7);
}

const CHARSETS: readonly ((text: string) => Uint8Array)[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(text, 'latin1'),
  (text) => Buffer.from(text, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  (text) => Buffer.from(text, 'latin1').map(withEvenParity),
  (text) => Buffer.from(text, 'latin1').map((byte) => byte | 0x80),
  inEbcdic,
];

/** Both texts have a character for each byte. */
export function disguised(text: string, random: Random): string {
  const laidOut = random.pick(LAYOUTS)(Buffer.from(text, 'latin1').toString());
  return Buffer.from(random.pick(CHARSETS)(laidOut)).toString('latin1');
}
