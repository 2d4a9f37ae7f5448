/** Fuse files and dumps. */
import { DEVICES } from '@decksmith/format-pla';
import { Random } from '@decksmith/source';
import { writeJedec } from '../../../packages/formats/pla/src/jedec.ts';
import { type Sample, sample, seedsIn } from './reader.ts';

/** For each size of each device: a few terms in front, and random fuses for the cells at the end. */
function fuseMaps(): Uint8Array[] {
  const random = new Random(3);
  return DEVICES.flatMap(({ fuses }) => fuses.sizes).map((size) =>
    Uint8Array.from(
      { length: size },
      (_, at) => +random.chance(at < 200 ? 0.95 : at < size - 150 ? 0 : at < size - 80 ? 0.5 : 1),
    ),
  );
}

export function jedecSeeds(): Sample[] {
  const whole = writeJedec(fuseMaps()[0]!, { title: 'whole', notes: ['Device 82S100'], pins: 28, rows: [0, 1000] });
  return [...seedsIn('jedec'), sample('whole.jed', whole)];
}

export const binaryFuseSeeds = (): Sample[] =>
  fuseMaps().map((fuses) => {
    const bytes = Buffer.alloc(4 + Math.ceil(fuses.length / 8));
    bytes.writeUInt32BE(fuses.length);
    fuses.forEach((fuse, at) => (bytes[4 + (at >> 3)]! |= fuse << (at & 7)));
    return sample(`${fuses.length}.bin`, bytes);
  });

/** To the length that its count of fuses asks for. */
export function mendBinaryFuses(text: string): string {
  const length = 4 + Math.ceil((256 * text.charCodeAt(2) + text.charCodeAt(3)) / 8);
  return text.slice(0, length).padEnd(length, '\xff');
}

export function dumpSeeds(): Sample[] {
  const random = new Random(5);
  const bytes = (length: number): Uint8Array => Uint8Array.from({ length }, () => random.below(256));
  return [sample('small.bin', bytes(16)), sample('large.rom', bytes(32))];
}

/** To a power of two. */
export const mendDump = (text: string): string => text.slice(0, 2 ** Math.floor(Math.log2(Math.min(text.length, 256))));
