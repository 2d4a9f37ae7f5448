/** Mutations of bytes and lines, on a text that has a character for each byte. */
import type { Random } from '@decksmith/source';

/** @param donor Any seed. */
type Mutation = (text: string, random: Random, donor: string) => string;

const ODD_BYTES = [...'\0\t\f\r\n\x1a\x7f\x80\xa0\xc3\xff"\'\\#$*/()', '\r\n', '\xef\xbb\xbf', '\xed\xa0\x80'];
/** Signs of word processors, and letters whose case changes their length. */
const ODD_CHARACTERS = [...'“’—←→¬\u00a0\u2028\u202eßİﬁ𝐀٣'];

const spliced = (text: string, at: number, length: number, piece = ''): string =>
  text.slice(0, at) + piece + text.slice(at + length);

const linesOf = (text: string): string[] => text.split(/(?<=\n)/);

const flipBit: Mutation = (text, random) => {
  const at = random.below(text.length);
  return spliced(text, at, 1, String.fromCharCode(text.charCodeAt(at) ^ (1 << random.below(8))));
};

const putByte: Mutation = (text, random) => {
  const ways = [
    String.fromCharCode(random.below(256)),
    text[random.below(text.length)]!,
    random.pick(ODD_BYTES),
    Buffer.from(random.pick(ODD_CHARACTERS)).toString('latin1'),
  ];
  return spliced(text, random.below(text.length + 1), random.below(2), random.pick(ways));
};

const cut: Mutation = (text, random) =>
  spliced(text, random.below(text.length), random.pick([1, 1, 2, 8, 40, text.length]));

const spliceBytes: Mutation = (text, random, donor) => {
  const [from, length] = [random.below(donor.length), 1 + random.below(24)];
  return spliced(text, random.below(text.length), random.chance(0.5) ? length : 0, donor.slice(from, from + length));
};

const changeCase: Mutation = (text, random) => {
  const [at, length] = [random.below(text.length), random.pick([1, 10, text.length])];
  const flipped = (letter: string): string => String.fromCharCode(letter.charCodeAt(0) ^ 32);
  return spliced(text, at, length, text.slice(at, at + length).replace(/[a-z]/gi, flipped));
};

/** Drops, moves, doubles or borrows a line. */
const changeLines: Mutation = (text, random, donor) => {
  const lines = linesOf(text);
  const way = random.below(4);
  const line =
    way < 2 ? lines.splice(random.below(lines.length), 1)[0]! : random.pick(way < 3 ? lines : linesOf(donor));
  if (way > 0) lines.splice(random.below(lines.length + 1), 0, line);
  return lines.join('');
};

/** As often as they are listed. */
export const TEXT_MUTATIONS: readonly Mutation[] = [
  ...[flipBit, putByte, putByte, cut, spliceBytes, changeCase],
  ...[changeLines, changeLines, changeLines, changeLines, changeLines],
];
