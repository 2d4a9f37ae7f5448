import { networkAsNetlist } from '@decksmith/format-netlist';
import type { Network } from '@decksmith/logic';
import { type GraphSize, optimizeNetwork, sizeOf } from '@decksmith/optimize';
import type { Diagnostic } from '@decksmith/source';
import { type Checked, checkNetwork, checkResult } from '../check.ts';
import { hardwareOf, judgeOf } from '../hardware.ts';
import type { Loaded } from '../load.ts';
import type { Imported } from '../read-netlist.ts';
import { withoutLoops } from './loops.ts';
import { lowerDesign, type Lowered, lowerNetwork } from './lower.ts';
import { type OptimizeJobOptions, refuseDeckOptions } from './options.ts';
import { proveResult } from './proof.ts';

export interface Optimization extends Lowered {
  readonly result: Network;
  readonly before: GraphSize;
  readonly after: GraphSize;
  readonly checked: Checked;
  readonly diagnostics: readonly Diagnostic[];
}

/** A flip-flop counts as so many ANDs. */
const FLIP_FLOP = 6;

export function optimize(input: Loaded | Imported, options: OptimizeJobOptions = {}): Optimization {
  if ('network' in input) refuseDeckOptions(options);
  const run = ({ network, facts }: Lowered, confined: boolean, effort = options.effort) =>
    optimizeNetwork(network, { ...options, effort, confined, ranges: facts.ranges });
  const optimized = withoutLoops(
    (confined) => {
      const costOf = (way: Lowered): number => {
        const { output, stats } = run(way, confined, 'fast');
        return options.goal === 'delay' ? stats.levels : stats.ands + FLIP_FLOP * output.shell.flops.length;
      };
      const lowered =
        'network' in input
          ? lowerNetwork(input.network, options)
          : lowerDesign(hardwareOf(input), options, confined, costOf);
      const { output, stats } = run(lowered, confined);
      return { ...lowered, result: output, before: sizeOf(lowered.origin), after: stats };
    },
    ({ result }) => (result.shell.memories.length > 0 ? networkAsNetlist(result) : undefined),
  );

  options.progress?.('checking');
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
  const checked =
    'network' in input
      ? checkNetwork(input.span, 'result', () => [optimized], options, prove)
      : checkResult(
          hardwareOf(input),
          'result',
          () => result,
          () => [optimized],
          { ...options, facts, ...judgeOf(input) },
          prove,
        );
  return { ...optimized, checked, diagnostics: [...optimized.diagnostics, ...checked.diagnostics] };
}
