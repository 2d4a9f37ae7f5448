/** Joins the ports of a specification to those of a switch circuit. */
import { bitName, inputPortsOf, type NodeId, type SwitchCircuit } from '@decksmith/ir';
import { HIGH, type Port } from '@decksmith/logic';
import { inputsOf, pairBy, pairByName, pairByOrder, type Pin } from '@decksmith/proof';
import { type DiagnosticList, didYouMean, fail, listOf, UsageError } from '@decksmith/source';
import type { Specification } from '@decksmith/switch';
import type { Subject } from '../proof/subject.ts';

export interface Paired extends Specification {
  /** Of the inputs, in their order: that of the wire, if there is one. */
  readonly inputNames: readonly string[];
}

const nameOf = ({ port, offset }: Pin): string => bitName(port, offset);
const literalOf = ({ port, offset }: Pin): number => port.bits[offset]!;

/** @param isNarrowed The user has chosen the outputs. */
export function pairWith(
  circuit: SwitchCircuit,
  subject: Subject,
  { match, isNarrowed }: { readonly match: 'name' | 'order' | undefined; readonly isNarrowed: boolean },
  diagnostics: DiagnosticList,
): Paired {
  const { top } = circuit;
  const { network, span, held, freedom, optional } = subject;
  const storage = network.shell.flops[0]?.register ?? network.shell.memories[0];
  if (storage) {
    fail(
      'switch-level',
      storage.span ?? span,
      `${storage.name} is storage, which a circuit's specification cannot have`,
      {
        hint: 'the switch and threshold models have no time; sim can run a circuit that stores',
      },
    );
  }
  if (match === 'order' && top.ports.includes('open'))
    throw new UsageError("a term's wires have no order", 'name them as the ports of the specification are named');

  // A wire's one bit is its node.
  const wires = top.ports.map((_, node): Port => ({ ...top.nodes[node]!, shape: [], bits: [node] }));
  const pair = (ports: readonly Port[], own: readonly Port[]) =>
    match === 'order' ? pairByOrder([ports, own]) : pairLoosely(ports, own);
  const inputs = pair(
    inputsOf(network),
    wires.filter((_, node) => top.ports[node] !== 'output'),
  );
  const taken = new Set(inputs.pairs.map(([, wire]) => literalOf(wire)));
  const outputs = pair(
    subject.outputs,
    wires.filter((_, node) => top.ports[node] !== 'input' && !taken.has(node)),
  );
  for (const [, wire] of outputs.pairs) taken.add(literalOf(wire));

  const loose = wires.filter((_, node) => !taken.has(node));
  const hintFor = (name: string, rivals: readonly string[]): string =>
    didYouMean(name, rivals) ?? 'ports are paired by name, and bit 3 of A with the wire A3 or A_3';
  const lacks = (severity: 'error' | 'warn', kind: string, pins: readonly Pin[]): void => {
    const names = pins.filter(({ port }) => !optional?.has(port)).map(nameOf);
    if (names.length === 0) return;
    const pairing = hintFor(
      names[0]!,
      loose.map(({ name }) => name),
    );
    const hint = kind === 'output' ? `--observe chooses the outputs; ${pairing}` : pairing;
    diagnostics[severity](
      'unmatched-port',
      pins[0]!.port.span ?? span,
      `${top.name} has no ${kind} ${listOf(names, 'or')}`,
      { hint },
    );
  };
  lacks('error', 'output', outputs.rest[0]);
  lacks(
    'warn',
    'input',
    inputs.rest[0].filter((pin) => !held.has(literalOf(pin))),
  );
  const needed = new Set<NodeId>(inputPortsOf(circuit));
  for (const { name, bits, span: place } of loose) {
    const file = span.file.name;
    if (needed.has(bits[0]!)) {
      const hint = hintFor(name, inputs.rest[0].map(nameOf));
      diagnostics.error('unmatched-port', place!, `${file} has no input ${name}`, { hint });
    } else if (!isNarrowed) {
      const hint = 'it is taken as hidden, so nothing drives it from outside and nothing is asked of it';
      diagnostics.warn('unmatched-port', place!, `${file} has no port ${name}`, { hint });
    }
  }
  diagnostics.stopOnErrors();

  const all: (readonly [Pin, Pin?])[] = [
    ...inputs.pairs.toSorted(([, one], [, other]) => literalOf(one) - literalOf(other)),
    ...inputs.rest[0].map((pin) => [pin] as const),
  ];
  return {
    aig: network.aig,
    inputs: all.map(([pin, wire]) => ({
      literal: literalOf(pin),
      node: wire && literalOf(wire),
      held: held.get(literalOf(pin)),
    })),
    inputNames: all.map(([pin, wire]) => nameOf(wire ?? pin)),
    outputs: outputs.pairs.map(([pin, wire]) => ({
      node: literalOf(wire),
      value: literalOf(pin),
      care: freedom?.cares.get(pin.port)?.bits[0] ?? HIGH,
    })),
  };
}

/** A wire has no subscripts, so it may also spell a bit with nothing between the name and the number. */
function pairLoosely(ports: readonly Port[], wires: readonly Port[]): ReturnType<typeof pairByName> {
  const strict = pairByName([ports, wires], true);
  const bare = (pin: Pin): string => nameOf(pin).replace(/[\W_]/g, '');
  const { pairs, rest } = pairBy(strict.rest, bare, (pin) => bare(pin).toUpperCase());
  return { pairs: [...strict.pairs, ...pairs], rest };
}
