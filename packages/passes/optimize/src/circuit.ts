import { Aig, type Literal } from '@decksmith/logic';

/** Combinational logic alone. Nodes 1 to `inputs` are its inputs, and a root reaches every other node. */
export interface Circuit {
  readonly aig: Aig;
  readonly inputs: number;
  readonly roots: readonly Literal[];
}

/** Some inputs of a circuit that only ever take one of a few values. Bit k of a value is that of `nodes[k]`. */
export interface Constraint {
  readonly nodes: readonly number[];
  readonly values: readonly bigint[];
}

export const gateCount = ({ aig, inputs }: Circuit): number => aig.size - 1 - inputs;

/** What a literal has become, given what each node has. */
export const imageOf = (images: Int32Array, literal: Literal): Literal => images[literal >> 1]! ^ (literal & 1);

export function withInputs(inputs: number): Aig {
  const aig = new Aig();
  for (let input = 0; input < inputs; input++) aig.addInput();
  return aig;
}

/** The images of a graph whose inputs stay where they are. */
export function sameInputs(size: number, inputs: number): Int32Array {
  const images = new Int32Array(size);
  for (let node = 1; node <= inputs; node++) images[node] = 2 * node;
  return images;
}

/** Copies the logic that the roots reach into another graph. `images` has the inputs' literals there, and gains the rest. */
export function copyInto(target: Aig, aig: Aig, roots: readonly Literal[], images: Int32Array): Literal[] {
  const uses = aig.countUses(roots);
  const { left, right, size } = aig;
  for (let node = 1; node < size; node++) {
    if (uses[node] && left[node]! >= 0)
      images[node] = target.and(imageOf(images, left[node]!), imageOf(images, right[node]!));
  }
  return roots.map((root) => imageOf(images, root));
}

/** The input that each source becomes. */
export const inputsOf = (sources: readonly Literal[]): Map<Literal, number> =>
  new Map(sources.map((source, at) => [source, at + 1]));

/** The images of a graph whose sources become the inputs, in their order. Any other input is 0. */
export function sourceImages({ size }: Aig, sources: readonly Literal[]): Int32Array {
  const images = new Int32Array(size);
  sources.forEach((source, index) => (images[source >> 1] = 2 * index + 2));
  return images;
}

export function circuitOf(aig: Aig, sources: readonly Literal[], roots: readonly Literal[]): Circuit {
  const target = withInputs(sources.length);
  return tidy({ aig: target, inputs: sources.length, roots: copyInto(target, aig, roots, sourceImages(aig, sources)) });
}

/** Drops the nodes that no root reaches. */
export function tidy(circuit: Circuit): Circuit {
  const { inputs } = circuit;
  let { aig, roots } = circuit;
  while (aig.countUses(roots).includes(0, inputs + 1)) {
    const target = withInputs(inputs);
    roots = copyInto(target, aig, roots, sameInputs(aig.size, inputs));
    aig = target;
  }
  return { aig, inputs, roots };
}

/** The most gates on a path to each node, kept up as the graph grows. */
export class Levels {
  private readonly levels: number[] = [];

  constructor(private readonly aig: Aig) {}

  of(literal: Literal): number {
    const { levels } = this;
    const { left, right } = this.aig;
    for (let node = levels.length; node <= literal >> 1; node++)
      levels.push(left[node]! < 0 ? 0 : 1 + Math.max(levels[left[node]! >> 1]!, levels[right[node]! >> 1]!));
    return levels[literal >> 1]!;
  }
}

export function depthOf({ aig, roots }: Circuit): number {
  const levels = new Levels(aig);
  return roots.reduce((most, root) => Math.max(most, levels.of(root)), 0);
}

/** The most gates on a path from each node to a root. */
export function heightsOf({ aig: { left, right, size }, inputs }: Circuit): Int32Array {
  const heights = new Int32Array(size);
  for (let node = size - 1; node > inputs; node--)
    for (const fanin of [left[node]! >> 1, right[node]! >> 1])
      heights[fanin] = Math.max(heights[fanin]!, heights[node]! + 1);
  return heights;
}
