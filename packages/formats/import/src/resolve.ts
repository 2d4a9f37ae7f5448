/** From the draft graph, where nets stand for their drivers, to a graph of gates alone. */
import { Aig, type Literal, LOW } from '@decksmith/logic';
import { fail } from '@decksmith/source';
import { type Circuit, nameOf, type Net } from './circuit.ts';

const [NEW, OPEN, DONE] = [0, 1, 2];

/** The draft's nodes that the roots depend on, each after its own. Refuses loops and nets with no driver. */
export function liveNodes(circuit: Circuit, roots: readonly Literal[]): Int32Array {
  const { aig, nets } = circuit;
  const { left, right } = aig;
  // A memory reads at once, so a loop can run through it.
  const addresses = new Map<number, readonly Literal[]>();
  for (const { readPorts } of circuit.memories)
    for (const { address, data } of readPorts) for (const bit of data) addresses.set(bit >> 1, address);

  const marks = new Uint8Array(aig.size).fill(DONE, 0, 1);
  const order = new Int32Array(aig.size);
  const path = new Int32Array(aig.size);
  const isPending = (literal: Literal): boolean => marks[literal >> 1] !== DONE;
  let count = 0;
  for (const root of roots) {
    let depth = 0;
    if (isPending(root)) path[depth++] = root >> 1;
    while (depth > 0) {
      const node = path[depth - 1]!;
      marks[node] = OPEN;
      let next: number;
      if (left[node]! >= 0) next = (isPending(left[node]!) ? left[node]! : right[node]!) >> 1;
      else if (nets[node]) next = (nets[node].driver ?? refuseUndriven(nets[node])) >> 1;
      else next = (addresses.get(node)?.find(isPending) ?? LOW) >> 1;

      if (marks[next] === NEW) path[depth++] = next;
      else if (marks[next] === OPEN) refuseLoop(circuit, path.subarray(path.indexOf(next), depth));
      else {
        marks[node] = DONE;
        order[count++] = node;
        depth--;
      }
    }
  }
  warnOfUndriven(circuit);
  return order.subarray(0, count);
}

function refuseUndriven(net: Net): never {
  fail('undriven', net.terminal.span, `nothing drives ${nameOf(net)}`, { hint: 'drive it, or make it an input' });
}

/** Any that is still read by now is read by logic that nothing depends on. */
function warnOfUndriven({ aig, nets, diagnostics }: Circuit): void {
  if (!nets.some((net) => net && net.driver === undefined)) return;
  const uses = aig.countUses(nets.map((net) => net?.driver ?? LOW));
  nets.forEach((net, node) => {
    if (net && net.driver === undefined && uses[node])
      diagnostics.warn('undriven-bits', net.terminal.span, `nothing drives ${nameOf(net)}`, {
        hint: 'no output or storage depends on it, so the logic that reads it is left out',
      });
  });
}

function refuseLoop({ nets }: Circuit, nodes: Int32Array): never {
  const all = Array.from(nodes).flatMap((node) => nets[node] ?? []);
  const loop = all.some(({ generated }) => !generated) ? all.filter(({ generated }) => !generated) : all;
  const names = loop.map(nameOf);
  const path = names.length > 20 ? [...names.slice(0, 18), `${names.length - 18} more`] : names;
  fail('combinational-loop', loop[0]!.drivenAt!, `a loop with no storage: ${[...path, names[0]].join(' <- ')}`, {
    related: loop.slice(1, 5).map(({ drivenAt }, index) => ({
      span: drivenAt!,
      message: `${names[index + 1]!} depends on ${names[index + 2] ?? names[0]!} here`,
    })),
    hint: 'put a flip-flop in the loop',
  });
}

export interface Resolved {
  readonly aig: Aig;
  /** What a live literal of the draft is in `aig`. */
  readonly literalOf: (draft: Literal) => Literal;
}

/**
 * Builds the live nodes anew.
 * @param sources They become the inputs, in this order.
 * @param fixed One of them that has a constant value instead.
 */
export function resolve(
  { aig: { left, right, size }, nets }: Circuit,
  live: Int32Array,
  sources: readonly Literal[],
  fixed?: { readonly source: Literal; readonly value: Literal },
): Resolved {
  const aig = new Aig();
  const literals = new Int32Array(size);
  const literalOf = (draft: Literal): Literal => literals[draft >> 1]! ^ (draft & 1);
  for (const source of sources) literals[source >> 1] = source === fixed?.source ? fixed.value : aig.addInput();
  for (let at = 0; at < live.length; at++) {
    const node = live[at]!;
    if (left[node]! >= 0) literals[node] = aig.and(literalOf(left[node]!), literalOf(right[node]!));
    else if (nets[node]) literals[node] = literalOf(nets[node].driver!);
  }
  return { aig, literalOf };
}
