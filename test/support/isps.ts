import { readDesign, simulate } from '@decksmith/pipeline';
import { source } from './decks.ts';

/** A whole deck whose entry GO has these actions. */
export const deckOf = (declarations, actions) =>
  `T := BEGIN ** S **\n${declarations},\nGO {MAIN} := BEGIN\n${actions}\nEND END\n`;

export const ispsDesign = (text, options = {}) => readDesign(source(text, 'deck.isp'), { from: 'isps', ...options });

/** The watched values when the deck has stopped, as `1,2`. */
export function finalOf(text, watch, options = {}) {
  const [{ rows }] = simulate(ispsDesign(text, options), { cycles: 1000, final: true, watch: watch.split(',') });
  return rows.at(-1).values.join();
}
