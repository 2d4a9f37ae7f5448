import { type Design, statementsOnly } from '@decksmith/ir';
import type { Network } from '@decksmith/logic';
import * as check from './check.ts';

export interface CheckOptions {
  /** The default is 1. */
  readonly seed?: number | undefined;
  /** The least number of cycles. The default is 512. */
  readonly cycles?: number | undefined;
}

/** Simulates a network beside the design that it was made from, on stimulus that seeks each state and transfer. */
export function checkAgainstSource(
  design: Design,
  network: Network,
  { seed, cycles }: CheckOptions = {},
): check.CheckResult {
  return check.checkAgainstSource(statementsOnly(design), network, { seed, cycles });
}
