/** What a file's bytes say about their character set. */
import { type CodePage, ebcdic, EBCDIC_PAGES, type EbcdicPage, latin1 } from './code-pages.ts';

const SAMPLE = 1024;
const [NUL, LF, CR, CTRL_Z] = [0, 0x0a, 0x0d, 0x1a];

/** By a mark, or else by the zero bytes that ASCII has in UTF-16. */
export function utf16OrderOf(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  let [little, big, all] = [0, 0, 0];
  for (let at = 0; at + 1 < bytes.length && all < SAMPLE; at += 2) {
    const [first, second] = [bytes[at]!, bytes[at + 1]!];
    if (first || second) all++;
    if (first && !second) little++;
    if (second && !first) big++;
  }
  return little > 0.6 * all ? 'utf-16le' : big > 0.6 * all ? 'utf-16be' : undefined;
}

/** How often each byte occurs. NUL is padding in every character set, and is not counted. */
export function countBytes(bytes: Uint8Array): Uint32Array {
  const counts = new Uint32Array(256);
  for (let at = 0; at < bytes.length; at++) counts[bytes[at]!]!++;
  counts[NUL] = 0;
  return counts;
}

const total = (counts: Uint32Array, isCounted: (byte: number) => boolean = () => true): number =>
  counts.reduce((sum, count, byte) => (count && isCounted(byte) ? sum + count : sum), 0);

// eslint-disable-next-line no-control-regex -- STX and ETX frame a fuse file, and Ctrl-Z ends one from DOS
const isText = (character: string): boolean => /[\0\x02\x03\t-\r\x1a -\x7f¬]/.test(character);
const strangersIn = (counts: Uint32Array, page: CodePage): number => total(counts, (byte) => !isText(page(byte)));

/** The code pages in which the fewest characters are out of place, with those that need no NOT sign first. */
export function ebcdicPagesOf(counts: Uint32Array): EbcdicPage[] {
  const pages = EBCDIC_PAGES.map((name) => {
    const page = ebcdic(name);
    const spelling = Array.from(counts, (count, byte) => (count ? page(byte) : '')).join('');
    return { name, spelling, strangers: strangersIn(counts, page), hasNot: +spelling.includes('¬') };
  });
  const fewest = Math.min(...pages.map(({ strangers }) => strangers));
  return pages
    .filter(({ spelling }, at) => pages.findIndex((other) => other.spelling === spelling) === at)
    .filter(({ strangers }) => strangers === fewest)
    .sort((a, b) => a.hasNot - b.hasNot)
    .map(({ name }) => name);
}

/** EBCDIC has its letters and digits above 127, and has control characters and accents where ASCII has its own. */
export function isEbcdic(counts: Uint32Array): boolean {
  const page = ebcdic(ebcdicPagesOf(counts)[0]!);
  const isStranger = (byte: number): boolean => byte !== CTRL_Z && byte !== LF && !isText(page(byte));
  return (
    total(counts, isStranger) <= 0.04 * total(counts) && total(counts, (byte) => byte > 0x7f) > 0.02 * total(counts)
  );
}

const isOdd = (byte: number): boolean => (0x6996 >> ((byte ^ (byte >> 4)) & 15)) % 2 === 1;

/** If the high bit is mark, even or odd parity in nearly every byte, gives the test that a sound byte passes. */
export function parityOf(counts: Uint32Array): ((byte: number) => boolean) | undefined {
  const [all, high] = [total(counts), total(counts, (byte) => byte > 0x7f)];
  if (strangersIn(counts, (byte) => latin1(byte & 0x7f)) > 0.04 * all) return undefined;
  const [best] = [(byte: number) => byte > 0x7f, (byte: number) => !isOdd(byte), isOdd]
    // Tools add these without regard to parity.
    .map((holds) => (byte: number) => holds(byte) || byte === NUL || byte === LF || byte === CR || byte === CTRL_Z)
    .map((isSound) => ({ isSound, faults: all - total(counts, isSound) }))
    .sort((a, b) => a.faults - b.faults);
  const { isSound, faults } = best!;
  return faults <= 0.02 * all && faults <= 0.1 * high ? isSound : undefined;
}
