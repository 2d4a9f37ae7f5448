import { type Definition, LOW, MalformedError, type Netlist, networkOf, type Signal } from '@decksmith/logic';

/**
 * Optimization sees neither into memories nor out of a module. So it may, though seldom, let a signal read one that
 * depends on it by such a way round, and is then run again, confined.
 */
export function withoutLoops<Result>(
  attempt: (isConfined: boolean) => Result,
  suspectOf: (result: Result) => Netlist | undefined,
): Result {
  const result = attempt(false);
  const suspect = suspectOf(result);
  return suspect && hasLoop(suspect) ? attempt(true) : result;
}

function hasLoop({ shell, instances, flipFlops, clock }: Netlist): boolean {
  const reading = (inputs: readonly Signal[]): Definition => ({ inputs, build: () => LOW });
  const ports = shell.memories.flatMap(({ readPorts }) => readPorts);
  const free = [clock, ...flipFlops.map(({ inverted }) => inverted)].filter((net) => net !== undefined);
  const definitions = [
    ...instances.map(({ inputs, output }) => [output, reading(inputs)] as const),
    ...ports.flatMap(({ address, data }) => data.map((net) => [net, reading(address)] as const)),
    ...free.map((net) => [net, reading([])] as const),
  ];
  try {
    networkOf(
      { ...shell, memories: [], outputs: [{ name: '', shape: [], bits: definitions.map(([net]) => net) }] },
      definitions,
    );
    return false;
  } catch (error) {
    if (error instanceof MalformedError) return true;
    throw error;
  }
}
