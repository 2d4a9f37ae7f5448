import { HIGH, type Label, type Literal, type Network, signalsOf } from '@decksmith/logic';
import { Random } from '@decksmith/source';
import { type Circuit, copyInto, imageOf, sameInputs, sourceImages, withInputs } from './circuit.ts';
import { sweep } from './sweep.ts';

/**
 * For each root of a circuit over a network's sources, the network's label for that function, where a small cut proves
 * them equal. Names are put back only afterwards, so they cannot sway any choice.
 */
export function labelsOf(network: Network, { aig, inputs, roots }: Circuit): (Label | undefined)[] {
  if (network.labels.size === 0) return [];
  const both = withInputs(inputs);
  const { sources, sinks } = signalsOf(network.shell);
  const images = sourceImages(network.aig, sources);
  copyInto(both, network.aig, sinks, images);
  const uses = network.aig.countUses(sinks);
  const labelled = [...network.labels].filter(([literal]) => uses[literal >> 1]! > 0);
  const own = copyInto(both, aig, roots, sameInputs(aig.size, inputs));
  const all = [...own, ...labelled.map(([literal]) => imageOf(images, literal))];
  const swept = sweep({ aig: both, inputs, roots: all }, { conflicts: 0, work: 0 }, new Random(1)).roots;

  const labels = new Map<Literal, Label>();
  labelled.forEach(([, label], at) => {
    const literal = swept[own.length + at]!;
    if (literal > HIGH && !labels.has(literal)) labels.set(literal, label);
  });
  return own.map((_, at) => labels.get(swept[at]!));
}
