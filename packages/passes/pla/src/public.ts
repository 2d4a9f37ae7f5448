import type { Network, PlaLimits, PlaProgram } from '@decksmith/logic';
import type { Effort } from '@decksmith/minimize';
import { type PassResult, SourceFile, UsageError } from '@decksmith/source';
import * as pass from './partition.ts';

/** Packs a network's logic into arrays of one size, or throws if it does not fit. The result is not checked. */
export function partitionIntoArrays(
  network: Network,
  limits: PlaLimits,
  options: { readonly effort?: Effort | undefined } = {},
): PassResult<PlaProgram, object> {
  const { inputs, terms, outputs } = limits;
  if (![inputs, terms, outputs].every((count) => Number.isSafeInteger(count) && count > 0))
    throw new UsageError('an array needs whole numbers of inputs, terms and outputs, and at least one of each');
  if (network.shell.reset?.style === 'async') throw new UsageError('an array has no asynchronous reset');
  const span = new SourceFile(network.shell.name, '').span(0);
  return pass.partitionIntoArrays(network, {
    target: { inputs, terms, outputs },
    effort: options.effort,
    spanOf: () => span,
  });
}
