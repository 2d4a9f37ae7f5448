import { type Label, type Literal, mapShell, type Network, signalsOf, type ValueRange } from '@decksmith/logic';
import type { PassResult } from '@decksmith/source';
import { type Circuit, circuitOf, depthOf, gateCount, inputsOf } from './circuit.ts';
import { labelsOf } from './labels.ts';
import { keepObserved } from './observed.ts';
import { type Effort, type Goal, Script, type ScriptOptions } from './scripts.ts';
import { constraintsOf } from './storage/ranges.ts';

export interface OptimizeOptions extends ScriptOptions {
  /** The default is `area`. */
  readonly goal?: Goal | undefined;
  /** What the registers can hold. Any other value is a don't-care. */
  readonly ranges?: readonly ValueRange[] | undefined;
  /** Whether flip-flops stay although nothing depends on them. */
  readonly keepRegisters?: boolean | undefined;
}

export interface GraphSize {
  readonly ands: number;
  readonly levels: number;
}

/** Gates times rounds that the search for a smaller graph may take, and the most rounds. */
const SEARCHES: Record<Effort, { work: number; rounds: number }> = {
  fast: { work: 0, rounds: 0 },
  default: { work: 2e4, rounds: 4 },
  best: { work: 1e6, rounds: 200 },
};

export function sizeOf({ aig, shell }: Network): GraphSize {
  const { sources, sinks } = signalsOf(shell);
  const circuit = circuitOf(aig, sources, sinks);
  return { ands: gateCount(circuit), levels: depthOf(circuit) };
}

/** A network with fewer gates, or for the goal of delay with fewer levels. */
export function optimizeNetwork(network: Network, options: OptimizeOptions = {}): PassResult<Network, GraphSize> {
  const { shell } = network;
  const { sources, sinks } = signalsOf(shell);
  const script = new Script(options, constraintsOf(shell, options.ranges ?? []));
  const given = circuitOf(network.aig, sources, sinks);
  const nodeOf = inputsOf(sources);
  const firstNext = shell.outputs.reduce((sum, { bits }) => sum + bits.length, 0);
  const loops = shell.flops.map(({ output }, at) => ({ input: nodeOf.get(output)!, roots: [firstNext + at] }));
  const { versions, isKept } = keepObserved(
    [search(given, script, options.goal === 'delay')],
    options.keepRegisters ? [] : loops,
  );
  const best = versions[0]!;

  let next = 0;
  const mapped = mapShell(
    shell,
    (source) => 2 * nodeOf.get(source)!,
    () => best.roots[next++]!,
  );
  const literals = Array.from({ length: 2 * best.aig.size }, (_, literal) => literal);
  const labels = labelsOf(network, { ...best, roots: literals }).flatMap((label, literal): [Literal, Label][] =>
    label ? [[literal, label]] : [],
  );
  return {
    output: {
      shell: { ...mapped, flops: mapped.flops.filter((_, at) => isKept[at] ?? true) },
      aig: best.aig,
      labels: new Map(labels),
    },
    stats: { ands: gateCount(best), levels: depthOf(best) },
    diagnostics: [],
  };
}

function search(given: Circuit, script: Script, isDelay: boolean): Circuit {
  const better = (a: Circuit, b: Circuit): Circuit =>
    ((isDelay && depthOf(b) - depthOf(a)) || gateCount(b) - gateCount(a)) < 0 ? b : a;
  const small = script.shrink(given)[0]!;
  let best = isDelay ? better(script.hasten(given)[0]!, script.hasten(small)[0]!) : better(given, small);
  const { work, rounds } = SEARCHES[script.effort];
  for (let round = 0, present = best; round < Math.min(rounds, work / (gateCount(best) + 1) - 1); round++) {
    present = !isDelay && round % 4 === 1 ? script.shake(best) : script.wander(present, isDelay);
    best = better(present, best);
  }
  return best;
}
