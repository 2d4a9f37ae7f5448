/** A writer of valid random decks for each language that can be synthesized. */
import { randomDeck } from '../random-deck.ts';
import { randomAhpl } from './ahpl.ts';
import { randomBolt } from './bolt.ts';
import { randomCdl } from './cdl.ts';
import { randomDdlp } from './ddlp.ts';
import { Dice, type RandomDeck } from './dice.ts';
import { randomElla } from './ella.ts';
import { randomFmsim } from './fmsim.ts';
import { randomIsps } from './isps.ts';
import { randomLidex } from './lidex.ts';
import { randomQudos } from './qudos.ts';

const WRITERS = {
  ddl: (dice) => ({ text: randomDeck(dice.word(), dice.size < 3) }),
  ddlp: randomDdlp,
  cdl: randomCdl,
  ahpl: randomAhpl,
  isps: randomIsps,
  lidex: randomLidex,
  fmsim: randomFmsim,
  ella: randomElla,
  qudos: randomQudos,
  bolt: randomBolt,
} satisfies Record<string, (dice: Dice) => RandomDeck>;

export type LanguageName = keyof typeof WRITERS;
export const LANGUAGE_NAMES = Object.keys(WRITERS) as LanguageName[];

export interface Deck extends RandomDeck {
  readonly language: LanguageName;
}

/** Most are small, since the work on a deck grows faster than what it can show. */
const sizeFor = (seed: number): number => (seed % 100 === 0 ? 4 : seed % 20 === 0 ? 2 : 1);

export function deckOf(language: LanguageName, seed: number, size = sizeFor(seed)): Deck {
  return { language, ...WRITERS[language](new Dice(seed, size)) };
}
