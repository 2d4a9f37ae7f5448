/** Single pieces of damage. They are described here on their own, so that the parsers' model does not judge itself. */
import type { Random } from '@decksmith/source';

export interface Damage {
  readonly start: number;
  readonly end: number;
  /** What takes the place of the stretch. */
  readonly text: string;
  /** What a suggestion has to name: the word or sign as it was. */
  readonly meant: string;
}

/** Each arrow, and what it is printed or scanned as. */
const ARROWS: Readonly<Record<string, readonly string[]>> = {
  '<--': ['<-', '<=', '<- -'],
  '<-': ['<=', '<', '< -', '<~'],
  '←': ['<=', '-', '<'],
  '->': ['=>', '>', '- >', '-'],
  '→': ['=>', '-', '>'],
  '<=': ['<-', '<', '< ='],
  '=>': ['->', '>', '= >'],
  ':=': [';=', ': =', '=', '<-'],
  '=': ['-', ':=', '<-'],
};

const TERMINATORS: Readonly<Record<string, string>> = {
  ddl: '\\.',
  ddlp: '[./]',
  cdl: ',',
  ahpl: '[.;]',
  isps: '[,;]|NEXT',
  lidex: ';',
  fmsim: ';|END\\.LIST',
  ella: '\\bIN',
  qudos: ';',
  bolt: ';',
  cmos: '\\)',
};

type Kind = (text: string, language: string, random: Random) => Damage[];

/** Damages one sign of a word, for each word and sign where `change` gives something. */
function inWords(text: string, change: (word: string, at: number) => string | undefined): Damage[] {
  return [...text.matchAll(/\w+/g)].flatMap(({ 0: word, index: start }) =>
    [...word].flatMap((_, at) => {
      const changed = change(word, at);
      return changed === undefined || changed === word
        ? []
        : { start, end: start + word.length, text: changed, meant: word };
    }),
  );
}

const swapping =
  (swaps: Readonly<Record<string, string>>): Kind =>
  (text, _, random) =>
    inWords(text, (word, at) => {
      const signs = swaps[word[at]!];
      return signs && word.slice(0, at) + random.pick([...signs]) + word.slice(at + 1);
    });

export const KINDS: Readonly<Record<string, Kind>> = {
  'O and 0': swapping({ O: '0', o: '0', '0': 'O' }),
  'I, l and 1': swapping({ I: 'l1', l: 'I1', '1': 'Il' }),
  '] and 1': (text, language, random) => [
    ...swapping({ '1': ']' })(text, language, random),
    ...[...text.matchAll(/]/g)].map(({ index }) => ({ start: index, end: index + 1, text: '1', meant: ']' })),
  ],
  Arrow: (text, _, random) =>
    [...text.matchAll(/<--|<-|->|<=|=>|:=|[←→]|(?<= )=(?= )|(?<=[\w)])=(?=\w)/g)].map(({ 0: meant, index }) => ({
      start: index,
      end: index + meant.length,
      text: random.pick(ARROWS[meant]!),
      meant,
    })),
  'Near miss': (text, _, random) =>
    inWords(text, (word, at) => {
      if (word.length < 3 || !/^[a-z]+$/i.test(word.slice(at, at + 2))) return undefined;
      const letter = String.fromCharCode((word[at]! < 'a' ? 65 : 97) + random.below(26));
      const [head, tail] = [word.slice(0, at), word.slice(at + 1)];
      return head + random.pick([tail, letter + tail, tail.slice(0, 1) + word[at]! + tail.slice(1)]);
    }),
  Terminator: (text, language) =>
    [...text.matchAll(new RegExp(`(?:${TERMINATORS[language]!})(?= *$| {3})`, 'gm'))].map(({ 0: meant, index }) => ({
      start: index,
      end: index + meant.length,
      text: '',
      meant,
    })),
};
