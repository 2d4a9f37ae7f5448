import { bitBlast } from '@decksmith/bitblast';
import { writeListing } from '@decksmith/format-equations';
import { type Design, equationsAsDesign, facilityOf, wholeOf } from '@decksmith/ir';
import { minimizeEquations } from '@decksmith/minimize';
import { UsageError } from '@decksmith/source';
import { PASS_TITLES, translate, translateThrough } from '@decksmith/translate';
import { checkResult } from './check.ts';
import { builtSourceOf, plainDesignOf } from './hardware.ts';
import type { Loaded } from './load.ts';

export interface ListOptions {
  /** The default is the last. */
  readonly pass?: number | undefined;
  readonly minimize?: boolean | undefined;
}

/** The facility table and the equations, in the deck's own notation. */
export function listEquations(loaded: Loaded, { pass = PASS_TITLES.length, minimize }: ListOptions = {}): string {
  const title = PASS_TITLES[pass - 1];
  if (!title) throw new UsageError(`there is no pass ${pass}`, `the passes are 1 to ${PASS_TITLES.length}`);
  const [design, { notation = '1978' }] = [plainDesignOf(loaded), loaded];
  if (!minimize) return writeListing(translateThrough(design, pass), { notation, title: `Pass ${pass}: ${title}` });
  if (pass < PASS_TITLES.length) throw new UsageError('only the equations of the last pass can be minimized');

  const { output, stats } = minimizeEquations(translate(design).output, design);
  // The check sees every terminal and register, and not only those that reach an output.
  const isRemoved = (id: number): boolean => facilityOf(design, id, 'terminal').isRemoved === true;
  const everything = builtSourceOf(loaded).facilities.flatMap((facility, id) =>
    (facility.kind === 'terminal' && !isRemoved(id)) || facility.kind === 'register'
      ? [{ ...facility, value: wholeOf(design, id) }]
      : [],
  );
  const watched: Design = { ...design, outputs: everything };
  const network = bitBlast({ ...output, outputs: everything }, { reset: 'none' }).output;
  checkResult(
    watched,
    'minimized equations',
    () => network,
    () => [],
    { source: { ...builtSourceOf(loaded), outputs: everything } },
  );
  return writeListing(equationsAsDesign(output), {
    notation,
    title: `Minimized from ${stats.literalsBefore} to ${stats.literalsAfter} literals`,
  });
}
