import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Imported, Loaded, Logic } from '@decksmith/pipeline/internal';

/** Gates of a netlist, and bits of a deck's facilities. */
const SMALL_NETLIST = 6000;
const SMALL_DECK = 1000;

/** @param isExpanded Whether memories become flip-flops. */
export function isSmall(input: Loaded | Imported, isExpanded: boolean): boolean {
  if ('network' in input) return (input.netlist?.netCount ?? input.network.aig.size) < SMALL_NETLIST;
  return (
    input.design.facilities.reduce(
      (bits, one) => bits + one.width * (one.kind === 'memory' && isExpanded ? one.words : 1),
      0,
    ) < SMALL_DECK
  );
}

/** With storage, even a small circuit may take long to prove. */
export const isSmallLogic = (input: Loaded | Logic | Imported): boolean =>
  'network' in input && !input.network.shell.clocked && isSmall(input, false);

const FLAGS = [
  '--no-turbo-inlining',
  '--no-turbo-loop-peeling',
  '--no-use-osr',
  '--interrupt-budget=200000',
  '--wasm-tiering-budget=100000000',
];

/**
 * Has the V8 of Node 20 compile hot functions quickly rather than well. On a small design it otherwise spends more time
 * compiling the optimizer than running it. Another V8 would complain of flags that it lacks.
 */
export function favourShortRun(): void {
  // Saved code is good only under the flags that it was saved with.
  if (!process.versions.v8.startsWith('11.3.') || process.env.DECKSMITH_SAVE_CODE) return;
  for (const flag of FLAGS) setFlagsFromString(flag);
}

/** Every thread compiles the code for itself. For short tasks, less inlining saves more of that than it costs. */
export function favourManyThreads(): void {
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');
}

/** Facilities of a deck whose syntax trees are worth collecting. */
const LARGE_DECK = 2000;

/**
 * A large deck's syntax trees take several times the room of its design, and V8 would keep them until the heap has
 * grown by all that the next step needs.
 */
export function dropSyntax({ design }: Loaded): void {
  if (design.facilities.length < LARGE_DECK) return;
  setFlagsFromString('--expose-gc');
  (runInNewContext('globalThis.gc') as (() => void) | undefined)?.();
}
