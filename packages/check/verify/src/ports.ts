/** Compares two circuits at their ports alone, so that their storage may differ in any way. */
import type { Network, Shell } from '@decksmith/logic';
import { Hardware } from './hardware.ts';
import type { RecordedCycle } from './record.ts';

function portsOf({ inputs, outputs, reset }: Shell): string[] {
  return [
    ...inputs.map(({ name, bits }) => `the ${bits.length}-bit input ${name}`),
    ...outputs.map(({ name, bits }) => `the ${bits.length}-bit output ${name}`),
    ...(reset ? [`the ${reset.activeLow ? 'active-low ' : ''}${reset.style} reset`] : []),
  ];
}

/** Words that go on a sentence about the result, if its ports are not those of the source. */
export function portFault(source: Shell, result: Shell): string | undefined {
  const [wanted, found] = [new Set(portsOf(source)), new Set(portsOf(result))];
  const lost = [...wanted].find((port) => !found.has(port));
  const added = [...found].find((port) => !wanted.has(port));
  return lost ? `lacks ${lost}` : added && `has gained ${added}`;
}

export interface PortMismatch {
  readonly cycle: number;
  readonly output: string;
  readonly expected: bigint;
  readonly actual: bigint;
}

/** @param resetsFirst As `recordNetwork` does before its first cycle. */
export function replayAtPorts(
  network: Network,
  record: readonly RecordedCycle[],
  { resetsFirst }: { readonly resetsFirst: boolean },
): PortMismatch | undefined {
  const { inputs, outputs, reset } = network.shell;
  const hardware = new Hardware(network);
  const settle = (isReset: boolean, values?: RecordedCycle['inputs']): void => {
    if (reset) hardware.setBit(reset.signal, +isReset ^ +!!reset.activeLow);
    for (const { name, bits } of inputs) hardware.setWord(bits, values?.get(name) ?? 0n);
    hardware.settle();
  };
  if (reset && resetsFirst) {
    settle(true);
    hardware.step();
  }
  for (const [cycle, recorded] of record.entries()) {
    settle(recorded.reset, recorded.inputs);
    for (const { name, bits } of outputs) {
      const expected = recorded.outputs.get(name);
      if (expected !== undefined && !hardware.holds(bits, expected))
        return { cycle, output: name, expected, actual: hardware.word(bits) };
    }
    hardware.step();
  }
  return undefined;
}
