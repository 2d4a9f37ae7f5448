/** Writes memory images by the conventions of their readers. */
import { hex, type Packing, packingOf } from './bytes.ts';
import type { ImageFormat } from './image.ts';

/** Words from address 0 up. */
export interface Words {
  readonly width: number;
  readonly words: readonly bigint[];
}

const BANK = 0x10000;
const RECORD_BYTES = 16;

const digitsOf = (width: number): number => (width + 3) >> 2;

/** A line for each word: its address and its value, in hexadecimal. */
export function listWords({ width, words }: Words): string {
  const digits = Math.max(4, hex(words.length - 1).length);
  return words.map((word, address) => `${hex(address, digits)} ${hex(word, digitsOf(width))}\n`).join('');
}

/** What each of a row of byte-wide memories holds, the one with bits 0 to 7 first. */
export function byteSlices({ width, words }: Words): Words[] {
  return Array.from({ length: (width + 7) >> 3 }, (_, slice) => ({
    width: 8,
    words: words.map((word) => (word >> BigInt(8 * slice)) & 255n),
  }));
}

export function writeMemoryImage(image: Words, format: ImageFormat): string | Uint8Array {
  const { width, words } = image;
  if (format === 'readmemh') return words.map((word) => `${hex(word, digitsOf(width))}\n`).join('');
  const packing = packingOf(format);
  const size = (width + 7) >> 3;
  const bytes = new Uint8Array(size * words.length);
  words.forEach((word, address) => {
    for (let at = 0, rest = word; rest; at++, rest >>= 8n)
      bytes[address * size + (packing.isBigEndian ? size - 1 - at : at)] = Number(rest & 255n);
  });
  return packing.family === 'bin' ? bytes : intelHex(bytes, size, packing);
}

/** Where addresses count words, a record has one word, as FPGA tools want it. No record crosses a bank. */
function intelHex(bytes: Uint8Array, size: number, { countsWords }: Packing): string {
  const [step, unit] = countsWords ? [size, size] : [RECORD_BYTES, 1];
  const records: string[] = [];
  for (let at = 0; at < bytes.length; at += step) {
    const [bank, offset] = [Math.floor(at / unit / BANK), (at / unit) % BANK];
    if (bank > 0 && offset === 0) records.push(record(4, 0, [bank >> 8, bank & 255]));
    records.push(record(0, offset, [...bytes.subarray(at, at + step)]));
  }
  return records.join('') + record(1, 0, []);
}

function record(type: number, offset: number, data: readonly number[]): string {
  const bytes = [data.length, offset >> 8, offset & 255, type, ...data];
  const checksum = -bytes.reduce((sum, byte) => sum + byte) & 255;
  return `:${[...bytes, checksum].map((byte) => hex(byte, 2)).join('')}\n`;
}
