import { areaOf, type Library, type Netlist, type Network, variableWord } from '@decksmith/logic';
import { constraintsOf, keepObserved, type OptimizeOptions, Script } from '@decksmith/optimize';
import type { PassResult } from '@decksmith/source';
import { type Binding, bindFlipFlops, type Style } from './flip-flops/bind.ts';
import { FlipFlopWirings } from './flip-flops/wirings.ts';
import type { Mapped } from './mapped/mapped.ts';
import { type Plan, Plans } from './mapped/plans.ts';
import { Matcher } from './matching/matcher.ts';
import { netlistOf } from './netlist.ts';
import { cover, smallestCover } from './search.ts';
import type { Target } from './target.ts';
import { speedUp } from './timing/speed-up.ts';
import { timingOf } from './timing/timing.ts';

export interface MappingOptions extends OptimizeOptions {
  /** How a flip-flop keeps its value in a cycle with no transfer. The default is `enable`. */
  readonly clocking?: 'enable' | 'gated' | undefined;
  /** Whether a flip-flop's inverted output may be used. The default is true. */
  readonly invertedOutputs?: boolean | undefined;
  /** Whether an output that repeats another port gets a buffer, which is the default, or a JOINT. */
  readonly outputBuffers?: boolean | undefined;
  /** Ports that will be the pins of a box, and so need no nets of their own. */
  readonly pins?: ReadonlySet<string> | undefined;
}

export interface MappingStats {
  /** Without flip-flops and memories. */
  readonly area: number;
}

/** Optimizes a network and covers it with the cells of a library. */
export function mapToCells(
  network: Network,
  library: Library,
  options: MappingOptions = {},
): PassResult<Netlist, MappingStats> {
  const matcher = new Matcher(library, false);
  const clockGate = options.clocking === 'gated' ? clockGateOf(matcher) : undefined;
  const binding = smallestBinding(network, library, matcher, clockGate, options);
  const target = targetOf(binding, matcher, options);
  const complemented = new Set(binding.flops.filter(({ isComplemented }) => isComplemented).map(({ input }) => input));
  const script = new Script(options, constraintsOf(network.shell, options.ranges ?? [], complemented));

  const loops = binding.flops.map(({ input, pins, gate }) => ({
    input,
    roots: gate === undefined ? pins : [...pins, gate],
  }));
  const { versions, isKept } = keepObserved(script.shrink(binding.circuit), options.keepRegisters ? [] : loops);
  const flops = binding.flops.filter((_, at) => isKept[at] ?? true);
  const finish = (mapped: Mapped): Netlist =>
    netlistOf({
      network,
      library,
      mapped,
      flops,
      clockGate,
      pins: options.pins ?? new Set(),
      hasOutputBuffers: options.outputBuffers ?? true,
    });
  const smallest = smallestCover(versions, target, script);

  let output = finish(smallest);
  if (options.goal === 'delay') {
    const timed: Target = { ...target, goal: 'delay', matcher: new Matcher(library, true) };
    const small = smallest.asCircuit();
    const fastest = finish(cover([...script.hasten(small), small, versions.at(-1)!], timed, script));
    script.tell('sizing cells');
    // Loads are only guessed at while mapping, so the small cover may yet be the faster.
    const [first, second] = [speedUp(output, matcher), speedUp(fastest, matcher)];
    output = timingOf(second).delay < timingOf(first).delay ? second : first;
  }
  return { output, stats: { area: areaOf(output.instances) }, diagnostics: [] };
}

function targetOf({ flops }: Binding, matcher: Matcher, { invertedOutputs = true }: MappingOptions): Target {
  const inverted = flops.filter(
    ({ cell, twin }) => invertedOutputs && twin && (twin === cell || twin.area - cell.area < matcher.inverter.area),
  );
  return { matcher, goal: 'area', freeComplements: new Set(inverted.map(({ input }) => input)) };
}

/** An OR that reads each input in one polarity, so that it cannot glitch. */
function clockGateOf(matcher: Matcher): Plan {
  return new Plans(matcher)
    .of(variableWord(0, 0) | variableWord(1, 0))
    .find(({ needs }) => (needs & (needs >> 1) & 5) === 0)!;
}

/** Where the library has flip-flops with more pins, a quick mapping of each style tells whether they pay. */
function smallestBinding(
  network: Network,
  library: Library,
  matcher: Matcher,
  clockGate: Plan | undefined,
  options: MappingOptions,
): Binding {
  const wirings = new FlipFlopWirings(library);
  const hasEnables = (['none', 'sync', 'async'] as const).some((reset) =>
    wirings.find({ hasEnable: true, reset, value: false }),
  );
  const hasResets =
    network.shell.reset?.style === 'sync' &&
    [false, true].some((value) => wirings.find({ hasEnable: false, reset: 'sync', value }));
  const enables: Style['enable'][] = clockGate
    ? ['clock']
    : hasEnables && network.shell.flops.length
      ? ['logic', 'pin']
      : ['logic'];
  const bindings = enables.flatMap((enable) =>
    (hasResets ? [false, true] : [false]).map((hasResetPin) =>
      bindFlipFlops(network, wirings, { enable, hasResetPin }, clockGate && clockGate.needs & 4 ? 1 : 0),
    ),
  );
  if (bindings.length === 1) return bindings[0]!;
  const areas = bindings.map((binding) => {
    const script = new Script({ ...options, effort: 'fast' }, []);
    return (
      areaOf(binding.flops) +
      smallestCover(script.shrink(binding.circuit), targetOf(binding, matcher, options), script).area
    );
  });
  return bindings[areas.indexOf(Math.min(...areas))]!;
}
