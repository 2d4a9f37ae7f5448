import { type Design, Directory, symbolsOf, symbolText } from '@decksmith/ir';
import { Simulator } from '@decksmith/sim';
import { selected } from './bench.ts';
import type { ModelRun } from './languages/dice.ts';

/** Holds the reference simulator, and so the parser, to a model's run. Returns the disagreement. */
export function compareModel(design: Design, { stimulus, watched, rows }: ModelRun): string[] {
  const [simulator, directory] = [new Simulator(design), new Directory(design)];
  const probeOf = (name: string) => {
    const value = selected(directory, name);
    return { name, value, symbols: symbolsOf(design, value) };
  };
  const [inputs, probes] = [Object.keys(stimulus[0]!).map(probeOf), watched.map(probeOf)];
  for (const [cycle, expected] of rows.entries()) {
    for (const { name, value, symbols } of inputs) {
      const given = stimulus[cycle]![name]!;
      simulator.set(value, BigInt(symbols ? symbols.indexOf(`${given}`) : given));
    }
    const actual = probes.map(({ value, symbols }) => symbolText(simulator.get(value), symbols)).join();
    if (actual !== expected)
      return [`in cycle ${cycle}, ${watched.join()} are ${actual}, but ${expected} in the model`];
    simulator.step();
  }
  return [];
}
