import type { Design } from '@decksmith/ir';
import { MalformedError, type Network } from '@decksmith/logic';
import { type Diagnostic, fail, type Span } from '@decksmith/source';
import { checkAgainstSource, type CheckOptions, comparePatterns, type Coverage } from '@decksmith/verify';

export interface CheckJobOptions extends CheckOptions {
  /** The default is true. */
  readonly check?: boolean | undefined;
}

export type Checked =
  | { readonly verdict: 'skipped'; readonly diagnostics: readonly Diagnostic[] }
  | {
      readonly verdict: 'simulated';
      readonly diagnostics: readonly Diagnostic[];
      readonly cycles: number;
      readonly patterns: number;
      readonly coverage: Coverage;
    }
  /** Against a table. */
  | {
      readonly verdict: 'proved' | 'simulated';
      readonly diagnostics: readonly Diagnostic[];
      readonly patterns: number;
    };

export const FAULT_HINT = 'this is a fault in Decksmith, and nothing was written; please report it with the input';

/** A result as logic. It fails the check if it is no circuit. */
export function circuitOf(span: Span, what: string, asNetwork: () => Network): Network {
  try {
    return asNetwork();
  } catch (error) {
    if (!(error instanceof MalformedError)) throw error;
    fail('check-failed', span, `the ${what} is no circuit: ${error.message}`, { hint: FAULT_HINT });
  }
}

/**
 * Checks a result against its design, and fails if they differ.
 * @param what What the result is, for the message.
 * @param origin The network that the result was made from.
 * @param asNetwork Turns the result back into logic.
 */
export function checkResult(
  design: Design,
  what: string,
  origin: Network,
  asNetwork: () => Network,
  options: CheckJobOptions,
): Checked {
  if (options.check === false) return { verdict: 'skipped', diagnostics: [] };
  const network = circuitOf(design.blocks[0]!.span, what, asNetwork);
  const { mismatch, cycles, coverage, diagnostics } = checkAgainstSource(design, network, options);
  if (mismatch) {
    const { cycle, signal, stored, expected, actual, span } = mismatch;
    const values = `${signal} is ${expected} in the deck but ${actual} in the ${what}`;
    fail('check-failed', span, `${stored ? 'at the end of' : 'in'} cycle ${cycle}, ${values}`, { hint: FAULT_HINT });
  }
  const { patterns, difference } = comparePatterns(origin, network, options.seed);
  if (!difference) return { verdict: 'simulated', cycles, patterns, coverage, diagnostics };
  const { pattern, signal, expected } = difference;
  const values = `${signal} is ${expected} in the equations but ${expected ^ 1} in the ${what}`;
  fail('check-failed', design.blocks[0]!.span, `in cycle ${cycles + pattern}, from a random state, ${values}`, {
    hint: FAULT_HINT,
  });
}
