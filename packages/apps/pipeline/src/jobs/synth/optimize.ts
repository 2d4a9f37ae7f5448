import { networkAsNetlist } from '@decksmith/format-netlist';
import type { Network } from '@decksmith/logic';
import { type GraphSize, sizeOf } from '@decksmith/optimize';
import type { Diagnostic } from '@decksmith/source';
import { type Checked, checkNetwork, checkResult } from '../check.ts';
import { hardwareOf, judgeOf } from '../hardware.ts';
import type { Loaded } from '../load.ts';
import { OPTIMIZE } from '../passes/built-in.ts';
import { checkRun } from '../passes/check-run.ts';
import { type Trail, trailOf } from '../passes/check-steps.ts';
import { applyPass, traced } from '../passes/circuit.ts';
import { insert, insertionsOf } from '../passes/requests.ts';
import type { Imported } from '../read-netlist.ts';
import { withoutLoops } from './loops.ts';
import { type Course, lowerDesign, type Lowered, lowerNetwork } from './lower.ts';
import { type OptimizeJobOptions, refuseDeckOptions } from './options.ts';
import { proveResult } from './proof.ts';

export interface Optimization extends Lowered {
  readonly result: Network;
  readonly before: GraphSize;
  readonly after: GraphSize;
  readonly trail: Trail | undefined;
  readonly checked: Checked;
  readonly diagnostics: readonly Diagnostic[];
}

/** A flip-flop counts as so many ANDs. */
const FLIP_FLOP = 6;

export function optimize(input: Loaded | Imported, options: OptimizeJobOptions = {}): Optimization {
  if ('network' in input) refuseDeckOptions(options);
  const insertions = insertionsOf(options, 'network' in input ? 'network' : 'design', 'network');
  const { steps, ...optimized } = withoutLoops(
    (confined) => build(input, { ...options, insertions, confined }),
    ({ result }) => (result.shell.memories.length > 0 ? networkAsNetlist(result) : undefined),
  );

  options.progress?.('checking');
  const trail = trailOf(steps, options);
  const checked = insertions.length
    ? checkRun(input, { form: 'network', data: optimized.result }, { steps, isChain: true }, options)
    : check(input, optimized, options);
  const diagnostics = [...steps.flatMap((step) => step.diagnostics), ...checked.diagnostics];
  return {
    ...optimized,
    before: sizeOf(optimized.origin),
    after: sizeOf(optimized.result),
    trail,
    checked,
    diagnostics,
  };
}

function build(input: Loaded | Imported, course: Course) {
  const run = ({ reduced, facts }: Lowered, effort = course.effort) =>
    applyPass(OPTIMIZE, reduced, { ...course, effort, ranges: facts.ranges });
  const costOf = (way: Lowered): number => {
    const { data } = run(way, 'fast');
    const { ands, levels } = sizeOf(data);
    return course.goal === 'delay' ? levels : ands + FLIP_FLOP * data.shell.flops.length;
  };
  const lowered =
    'network' in input
      ? lowerNetwork(traced('network', input.network), course)
      : lowerDesign(insert(course.insertions, traced('design', hardwareOf(input)), course), course, costOf);
  const { data: result, steps } = run(lowered);
  return { ...lowered, result, steps };
}

function check(
  input: Loaded | Imported,
  optimized: Lowered & { result: Network },
  options: OptimizeJobOptions,
): Checked {
  const { result, facts } = optimized;
  const prove = (network: Network): boolean => {
    options.progress?.('proving');
    return proveResult(
      'network' in input ? input : hardwareOf(input),
      optimized,
      { network, facts },
      'result',
      options,
    );
  };
  if ('network' in input) return checkNetwork(input.span, 'result', () => [optimized], options, prove);
  const settings = { ...options, facts, ...judgeOf(input) };
  return checkResult(
    hardwareOf(input),
    'result',
    () => result,
    () => [optimized],
    settings,
    prove,
  );
}
