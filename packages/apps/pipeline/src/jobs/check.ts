import type { Design } from '@decksmith/ir';
import { MalformedError, type Network, type StorageFacts } from '@decksmith/logic';
import { type Diagnostic, fail, type Span } from '@decksmith/source';
import {
  checkAgainstSource,
  type CheckOptions,
  checkProcesses,
  comparePatterns,
  type Coverage,
  type Mismatch,
  type ProcessCheck,
} from '@decksmith/verify';

export interface CheckJobOptions extends Omit<CheckOptions, 'source' | 'held'> {
  /** The default is true. */
  readonly check?: boolean | undefined;
}

export type Checked =
  | { readonly verdict: 'skipped'; readonly diagnostics: readonly Diagnostic[] }
  | {
      readonly verdict: 'proved' | 'simulated';
      readonly diagnostics: readonly Diagnostic[];
      readonly cycles: number;
      readonly patterns: number;
      readonly coverage: Coverage;
      readonly processes?: ProcessCheck | undefined;
    }
  | {
      readonly verdict: 'proved' | 'simulated';
      /** What it was checked against. The default is `table`. */
      readonly source?: 'netlist';
      readonly diagnostics: readonly Diagnostic[];
      readonly patterns: number;
    }
  | {
      readonly verdict: 'proved' | 'simulated';
      /** Only ports were compared. */
      readonly source: 'ports';
      readonly cycles: number;
      readonly diagnostics: readonly Diagnostic[];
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

/** A result, or a module of one, beside the network that it was made from. */
export interface Pair {
  readonly origin: Network;
  readonly result: Network;
  readonly facts?: StorageFacts;
}

/**
 * Checks a result against its design, and fails if they differ.
 * @param what What the result is, for the message.
 * @param asNetwork Turns the result back into logic.
 * @param pairsOf Is given that logic.
 * @param prove Is given it too, once simulation has found nothing, and says whether it could be proved.
 */
export function checkResult(
  design: Design,
  what: string,
  asNetwork: () => Network,
  pairsOf: (result: Network) => readonly Pair[],
  options: CheckJobOptions & Pick<CheckOptions, 'source' | 'held'>,
  prove?: (result: Network) => boolean,
): Checked {
  if (options.check === false) return { verdict: 'skipped', diagnostics: [] };
  const network = circuitOf(design.blocks[0]!.span, what, asNetwork);
  const { mismatch, cycles, coverage, diagnostics } = checkAgainstSource(design, network, options);
  if (mismatch) refuse(mismatch, what);
  const processes = options.source?.processes && checkProcesses(options.source, design, network, options);
  if (processes?.mismatch) refuse(processes.mismatch, what);
  const patterns = comparePairs(pairsOf(network), design.blocks[0]!.span, ['equations', what], cycles, options.seed);
  return { verdict: prove?.(network) ? 'proved' : 'simulated', cycles, patterns, coverage, processes, diagnostics };
}

function refuse({ cycle, signal, stored, expected, actual, span }: Mismatch, what: string): never {
  const values = `${signal} is ${expected} in the deck but ${actual} in the ${what}`;
  fail('check-failed', span, `${stored ? 'at the end of' : 'in'} cycle ${cycle}, ${values}`, { hint: FAULT_HINT });
}

/** The same for a result that was made from a netlist file. */
export function checkNetwork(
  span: Span,
  what: string,
  pairsOf: () => readonly Pair[],
  options: CheckJobOptions,
  prove: (result: Network) => boolean,
): Checked {
  if (options.check === false) return { verdict: 'skipped', diagnostics: [] };
  const pairs = pairsOf();
  const patterns = comparePairs(pairs, span, ['input', what], 0, options.seed);
  return { verdict: prove(pairs[0]!.result) ? 'proved' : 'simulated', source: 'netlist', patterns, diagnostics: [] };
}

/** Returns the fewest patterns that any pair was given. */
function comparePairs(
  pairs: readonly Pair[],
  span: Span,
  [source, what]: readonly [string, string],
  firstCycle: number,
  seed: number | undefined,
): number {
  return pairs.reduce((fewest, { origin, result, facts }) => {
    const { patterns, difference } = comparePatterns(origin, result, seed, facts);
    if (!difference) return Math.min(fewest, patterns);
    const { pattern, signal, expected } = difference;
    const values = `${signal} is ${expected} in the ${source} but ${expected ^ 1} in the ${what}`;
    fail('check-failed', span, `in cycle ${firstCycle + pattern}, from a random state, ${values}`, {
      hint: FAULT_HINT,
    });
  }, Infinity);
}
