/**
 * Checks the output of one pass, or of many, against the input. A plug-in's pass may rename, recode or move registers,
 * so only ports are compared: on a run of the input, which for words is the reference simulator's, and then by proof.
 */
import type { BlastOptions } from '@decksmith/bitblast';
import { type Design, equationsAsDesign } from '@decksmith/ir';
import { MalformedError, type Network } from '@decksmith/logic';
import { fail, type Span } from '@decksmith/source';
import { checkAgainstSource, portFault, recordDesign, recordNetwork, replayAtPorts } from '@decksmith/verify';
import type { Effort } from '../../types.ts';
import { type Checked, type CheckJobOptions, FAULT_HINT } from '../check.ts';
import { proveStages } from '../proof/results.ts';
import { BITBLAST, TRANSLATE } from './built-in.ts';
import { type Circuit, networkOf, spanOf, type Step } from './circuit.ts';
import { isOurs, type PassListOptions } from './requests.ts';

export type StepCheckOptions = CheckJobOptions & Partial<BlastOptions> & { readonly effort?: Effort | undefined };

export type Verdict = 'proved' | 'simulated';

/** No storage is compared, so a difference needs longer to show than in the check of a deck. */
const CYCLES = 1024;

interface Subject {
  /** For messages, as in "the output of the pass map". */
  readonly what: string;
  readonly hint: string;
  readonly span: Span;
}

/** What the passes of a job did. */
export interface Trail {
  readonly steps: readonly Step[];
  /** For each, if they were checked one by one. */
  readonly verdicts: readonly Verdict[] | undefined;
}

/** Checks the steps if the user asks. Undefined if the user has said nothing of passes. */
export function trailOf(steps: readonly Step[], options: StepCheckOptions & PassListOptions): Trail | undefined {
  if (!options.verifyEach && !options.passes?.length) return undefined;
  return { steps, verdicts: options.verifyEach ? checkEach(steps, options) : undefined };
}

/** Fails, and names the pass, at the first step whose output differs from its input. */
function checkEach(steps: readonly Step[], options: StepCheckOptions): Verdict[] {
  return steps.map((step) => {
    const { pass, before, after, facts } = step;
    const hint = isOurs(pass) ? FAULT_HINT : 'the fault is in that pass, and nothing was written';
    const subject = { what: `output of the pass ${pass.name}`, hint, span: spanOf(before) };
    const result = logicOf(after, subject, options);
    // A proof starts from what these two give, so here it could not fail.
    if (pass === TRANSLATE || pass === BITBLAST) return checkLowering(wordsOf(before)!, result, subject, options);
    return checkAtPorts(before, [{ network: result, facts }], subject, options);
  });
}

/**
 * Checks a result against the circuit that it was made from. If they differ, the steps are checked to find the pass.
 * @param isChain Whether each step takes the whole output of the one before, so that a proof can follow them.
 */
export function checkWhole(
  source: Circuit,
  result: Circuit,
  { steps, isChain }: { readonly steps: readonly Step[]; readonly isChain: boolean },
  options: StepCheckOptions,
): Checked {
  const subject = { what: 'result', hint: FAULT_HINT, span: spanOf(source) };
  try {
    const stages = (isChain ? steps : [{ after: result, facts: options.facts }]).map(({ after, facts }) => ({
      network: logicOf(after, subject, options),
      facts,
    }));
    const verdict = checkAtPorts(source, stages, subject, options);
    return { verdict, source: 'ports', cycles: options.cycles ?? CYCLES, diagnostics: [] };
  } catch (error) {
    checkEach(steps, options);
    throw error;
  }
}

const wordsOf = (circuit: Circuit): Design | undefined =>
  circuit.form === 'design' ? circuit.data : circuit.form === 'equations' ? equationsAsDesign(circuit.data) : undefined;

function logicOf(circuit: Circuit, { what, hint, span }: Subject, options: StepCheckOptions): Network {
  try {
    return networkOf(circuit, options);
  } catch (error) {
    if (!(error instanceof MalformedError)) throw error;
    fail('check-failed', span, `the ${what} is no circuit: ${error.message}`, { hint });
  }
}

function checkLowering(
  design: Design,
  result: Network,
  { what, hint }: Subject,
  { seed, cycles }: StepCheckOptions,
): Verdict {
  const { mismatch } = checkAgainstSource(design, result, { seed, cycles });
  if (!mismatch) return 'simulated';
  const { cycle, signal, expected, actual, span } = mismatch;
  fail('check-failed', span, `in cycle ${cycle}, ${signal} should be ${expected} but is ${actual} in the ${what}`, {
    hint,
  });
}

function checkAtPorts(
  source: Circuit,
  stages: Parameters<typeof proveStages>[1],
  { what, hint, span }: Subject,
  options: StepCheckOptions,
): Verdict {
  const { cycles = CYCLES, seed, effort } = options;
  const [origin, design] = [networkOf(source, options), wordsOf(source)];
  const result = stages.at(-1)?.network ?? origin;
  const fault = portFault(origin.shell, result.shell);
  if (fault) fail('check-failed', span, `the ${what} ${fault}`, { hint });
  const record = design ? recordDesign(design, origin, cycles, seed) : recordNetwork(origin, cycles, seed);
  const mismatch = replayAtPorts(result, record, { resetsFirst: !design });
  if (mismatch) {
    const { cycle, output, expected, actual } = mismatch;
    const place = origin.shell.outputs.find(({ name }) => name === output)!.span ?? span;
    fail('check-failed', place, `in cycle ${cycle}, ${output} should be ${expected} but is ${actual} in the ${what}`, {
      hint,
    });
  }
  return proveStages(origin, stages, span, what, effort, hint) ? 'proved' : 'simulated';
}
