/** Memory images. The width of a seed's words is the number in its name. */
import { type ImageFormat, readMemoryImage, writeMemoryImage } from '@decksmith/format-trace';
import { Random } from '@decksmith/source';
import { type Reader, type Sample, sample, seedsIn } from './reader.ts';

const WIDTHS = [8, 12, 16, 33];

function written(format: ImageFormat): Sample[] {
  const random = new Random(1);
  return WIDTHS.map((width) => {
    const image = writeMemoryImage({ width, words: Array.from({ length: 12 }, () => random.bits(width)) }, format);
    return sample(`${width}.${format.startsWith('bin') ? 'bin' : 'hex'}`, image);
  });
}

const seedsOf = (format: ImageFormat): Sample[] =>
  format.startsWith('bin') ? written(format) : [...written(format), ...seedsIn(format.replace(/-.*/, ''))];

/** Gives each record of Intel HEX its right length and checksum. */
const mendRecords = (text: string): string =>
  text.replace(/^:((?:[\dA-F]{2}){5,260})[\dA-F]?$/gim, (_, digits: string) => {
    const record = Buffer.from(digits, 'hex');
    record[0] = record.length - 5;
    record[record.length - 1] = -record.subarray(0, -1).reduce((sum, byte) => sum + byte) & 255;
    return `:${record.toString('hex').toUpperCase()}`;
  });

/** @param format Without it, the name and the data tell. */
export const imageReader = (format?: ImageFormat): Reader => ({
  name: format ?? 'any-image',
  seeds: () => (format ? [format] : (['readmemh', 'ihex', 'bin'] as const)).flatMap(seedsOf),
  read: ({ name, bytes }) =>
    readMemoryImage({ name, data: bytes, format }, { name: 'M', words: 256, width: parseInt(name) || 8, first: 0 }),
  mend: mendRecords,
  disguised: format ? 0.02 : 0.3,
});
