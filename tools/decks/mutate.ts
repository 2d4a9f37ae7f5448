import type { Random } from '@decksmith/source';

const PIECES = [
  ...'.,:;()?![]"$#=*+@^\'/<>-0179AZ \n',
  '<-',
  '->',
  '<ST>',
  '<AU>',
  '<ENDDM>',
  '<CO>',
  '*/',
  '4096',
  '99999999999',
];

/** A text with one to three slips: something lost, doubled, moved, replaced or put in. */
export function mutate(text: string, random: Random): string {
  let result = text;
  for (let left = 1 + random.below(3); left > 0; left--) {
    const at = random.below(result.length + 1);
    const length = random.pick([1, 1, 1, 2, 5, 20]);
    const from = random.below(result.length + 1);
    const inserted = random.pick(['', random.pick(PIECES), random.pick(PIECES), result.slice(from, from + length)]);
    result = result.slice(0, at) + inserted + result.slice(inserted && random.chance(0.5) ? at : at + length);
  }
  return result;
}
