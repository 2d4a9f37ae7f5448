import { type TestCycle, writeTestBench } from '@decksmith/format-netlist';
import { singleEvents } from '@decksmith/format-trace';
import { hasAsyncReset, type Netlist, netlistAsNetwork } from '@decksmith/logic';
import { type Diagnostic, type SourceFile, UsageError } from '@decksmith/source';
import { recordDesign, recordNetwork } from '@decksmith/verify';
import { builtSourceOf, clockedSourceOf, hardwareOf } from '../hardware.ts';
import type { Loaded } from '../load.ts';
import type { Imported } from '../read-netlist.ts';
import { cardsOnPorts, simulate } from '../simulate.ts';
import type { Synthesis } from './synthesize.ts';

export interface TestBenchOptions {
  /** Without it, the deck's own cards give the stimulus, or else it is like the check's. */
  readonly stimulus?: SourceFile | undefined;
  readonly cycles?: number | undefined;
  readonly seed?: number | undefined;
}

const CYCLES = 256;

/** A Verilog test bench for a netlist, with the outputs that its source gives. */
export function testBench(
  input: Loaded | Imported,
  { netlist, flat }: Synthesis,
  { stimulus, cycles, seed }: TestBenchOptions = {},
): { text: string; diagnostics: readonly Diagnostic[] } {
  const { shell } = netlist;
  if (cycles !== undefined && !(Number.isSafeInteger(cycles) && cycles > 0))
    throw new UsageError('a test bench needs a whole number of cycles, and at least one');
  if (hasBlackBox(netlist))
    throw new UsageError('a test bench cannot run black boxes', 'leave out --modular, so that their pins are ports');
  if (shell.flops.some((flop) => flop.uninitialized && !hasAsyncReset(shell, flop)))
    throw new UsageError('a test bench cannot tell what flip-flops with no starting value will do');
  if ('network' in input) {
    if (stimulus) throw new UsageError("a netlist file's test bench takes no stimulus");
    return { text: writeTestBench(shell, recordNetwork(input.network, cycles ?? CYCLES, seed)), diagnostics: [] };
  }
  const cards = stimulus ? undefined : cardsOnPorts(input, cycles);
  if (!stimulus && !cards)
    return {
      text: writeTestBench(
        shell,
        recordDesign(hardwareOf(input), netlistAsNetwork(flat), cycles ?? CYCLES, seed, builtSourceOf(input)),
      ),
      diagnostics: [],
    };

  const names = [...shell.inputs, ...shell.outputs].map(({ name }) => name);
  const { runs, diagnostics } = simulate(
    { ...input, ...cards, design: clockedSourceOf(input) },
    { stimulus, cycles, watch: names },
  );
  const rows = [...singleEvents(runs[0]!.run().events)].flatMap((event): TestCycle[] => {
    const values = event.kind === 'row' ? new Map(names.map((name, at) => [name, event.values[at]!])) : undefined;
    return values ? [{ reset: false, inputs: values, outputs: values }] : [];
  });
  return { text: writeTestBench(shell, rows), diagnostics };
}

const hasBlackBox = ({ boxes }: Netlist): boolean =>
  [...new Set(boxes.map(({ module }) => module))].some((module) => !module || hasBlackBox(module));
