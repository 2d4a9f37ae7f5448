import { bitBlast, type BlastOptions } from '@decksmith/bitblast';
import type { Network } from '@decksmith/logic';
import type { Diagnostic } from '@decksmith/source';
import { translate } from '@decksmith/translate';
import { type CheckJobOptions, checkResult } from './check.ts';
import { hardwareOf, judgeOf } from './hardware.ts';
import type { Loaded } from './load.ts';

/** The design as gates, checked against the deck but not optimized. */
export function gatesOf(
  loaded: Loaded,
  { reset = 'sync', memory, check, seed, cycles }: CheckJobOptions & Partial<BlastOptions> = {},
): { network: Network; diagnostics: readonly Diagnostic[] } {
  const design = hardwareOf(loaded);
  const network = bitBlast(translate(design).output, { reset, memory }).output;
  const { diagnostics } = checkResult(
    design,
    'logic',
    () => network,
    () => [],
    { check, seed, cycles, ...judgeOf(loaded) },
  );
  return { network, diagnostics };
}
