import { listOf, slipsBetween } from '@decksmith/source';

const LISTS = ['TE', 'RE', 'LA', 'ME', 'TI', 'DE', 'EL', 'BO', 'ID', 'IO', 'MO', 'FL'] as const;
const BLOCKS = ['SY', 'AU', 'OP', 'DM'] as const;
export const KINDS = [...LISTS, ...BLOCKS, 'ST'] as const;

/** A hint that names the tags whose letters look most like these two, if few do. */
export function tagsLike(letters: string): string | undefined {
  const tags = [...KINDS, 'CO'].map((kind) => ({ kind, slips: slipsBetween(letters.toUpperCase(), kind) }));
  const least = Math.min(1, ...tags.map(({ slips }) => slips));
  const nearest = tags.filter(({ slips }) => slips === least).map(({ kind }) => `<${kind}>`);
  return nearest.length > 0 && nearest.length <= 3 ? `did you mean ${listOf(nearest, 'or')}?` : undefined;
}
