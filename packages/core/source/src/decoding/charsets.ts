import { UsageError } from '../diagnostic.ts';
import { listOf } from '../text.ts';

/** `utf-16` and `ebcdic` leave the byte order and the code page to a guess. `parity` drops each byte's high bit. */
export const CHARSETS = [
  'utf-8',
  'utf-16',
  'utf-16le',
  'utf-16be',
  'latin1',
  'windows-1252',
  'ebcdic',
  'ibm037',
  'ibm500',
  'ibm1047',
  'ebcdic-dd',
  'parity',
] as const;
export type Charset = (typeof CHARSETS)[number];

/** Other names, without their punctuation. */
const ALIASES: readonly (readonly [RegExp, Charset])[] = [
  [/^(?:us)?ascii$/, 'utf-8'],
  [/^(?:iso88591|l1)$/, 'latin1'],
  [/^(?:cp|win)?1252$/, 'windows-1252'],
  [/^(?:ebcdic)?(?:cp|ibm)?0?37$/, 'ibm037'],
  [/^(?:ebcdic)?(?:cp|ibm)?500$/, 'ibm500'],
  [/^(?:ebcdic)?(?:cp|ibm)?1047$/, 'ibm1047'],
  [/^(?:7bit|ascii7|(?:ascii|mark|even|odd)parity)$/, 'parity'],
];

/** The character set that a user names, in any case and with any punctuation. */
export function charsetNamed(name: string | undefined): Charset | undefined {
  if (name === undefined) return undefined;
  const keyOf = (text: string): string => text.toLowerCase().replace(/[-_ ]/g, '');
  const key = keyOf(String(name));
  const found = CHARSETS.find((one) => keyOf(one) === key) ?? ALIASES.find(([pattern]) => pattern.test(key))?.[1];
  if (found) return found;
  throw new UsageError(`there is no character set ${name}`, `give ${listOf(CHARSETS, 'or')}`);
}

/** Bytes show plainly which family they belong to, but not always which member of it. */
export function familyOf(charset: Charset): Charset {
  if (/^(?:ibm|ebcdic)/.test(charset)) return 'ebcdic';
  return charset.startsWith('utf-16') ? 'utf-16' : charset === 'latin1' ? 'windows-1252' : charset;
}
