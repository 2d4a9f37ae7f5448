/** Character sets of one byte. They are tables of our own, since Node's Windows-1252 is Latin-1 in some releases. */

/** IBM's code page 037, from byte 0. */
const EBCDIC =
  '\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f' +
  '\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f' +
  '\x80\x81\x82\x83\x84\x0a\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07' +
  '\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a' +
  ' \xa0âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬' +
  '-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@\'="' +
  'Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤' +
  'µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×' +
  '{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ' +
  '\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f';

/** Where each relative differs from 037. The last is what `dd conv=ebcdic` writes. */
const RELATIVES = {
  ibm037: {},
  ibm1047: { 0x5f: '^', 0xad: '[', 0xb0: '¬', 0xba: 'Ý', 0xbb: '¨', 0xbd: ']' },
  ibm500: { 0x4a: '[', 0x4f: '!', 0x5a: ']', 0x5f: '^', 0xb0: '¢', 0xba: '¬', 0xbb: '|' },
  'ebcdic-dd': { 0x5f: '~', 0x9a: '^', 0xad: '[', 0xb0: '¬', 0xba: 'Ý', 0xbb: '¨', 0xbd: ']' },
} as const;

export type EbcdicPage = keyof typeof RELATIVES;
export const EBCDIC_PAGES: readonly EbcdicPage[] = ['ibm037', 'ibm1047', 'ibm500', 'ebcdic-dd'];

/** Windows-1252 from 0x80 to 0x9F. */
const WINDOWS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** The character of each byte. */
export type CodePage = (byte: number) => string;

export const latin1: CodePage = (byte) => String.fromCharCode(byte);

export const windows1252: CodePage = (byte) => WINDOWS[byte - 0x80] ?? latin1(byte);

/** Its NEL ends a line. */
export function ebcdic(page: EbcdicPage): CodePage {
  const changes: Readonly<Record<number, string>> = RELATIVES[page];
  return (byte) => (byte === 0x15 ? '\n' : (changes[byte] ?? EBCDIC[byte]!));
}

export function decodeBytes(bytes: Uint8Array, page: CodePage): string {
  const table = Uint16Array.from({ length: 256 }, (_, byte) => page(byte).charCodeAt(0));
  const units = new Uint8Array(2 * bytes.length);
  for (let at = 0; at < bytes.length; at++) {
    const unit = table[bytes[at]!]!;
    units[2 * at] = unit;
    units[2 * at + 1] = unit >> 8;
  }
  return new TextDecoder('utf-16le').decode(units);
}
