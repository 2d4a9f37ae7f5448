import { writeListing } from '@decksmith/format-equations';
import { UsageError } from '@decksmith/source';
import { PASS_TITLES, translateThrough } from '@decksmith/translate';
import type { Loaded } from './load.ts';

/** The facility table and the equations after a pass, by default the last, in the deck's own notation. */
export function listEquations({ design, notation }: Loaded, pass: number = PASS_TITLES.length): string {
  const title = PASS_TITLES[pass - 1];
  if (!title) throw new UsageError(`there is no pass ${pass}`, `the passes are 1 to ${PASS_TITLES.length}`);
  return writeListing(translateThrough(design, pass), { notation, title: `Pass ${pass}: ${title}` });
}
