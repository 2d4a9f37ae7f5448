import { Cover, FREE, type Literal, LOW_BITS, ONE, ZERO } from '@decksmith/logic';
import { minimize } from '@decksmith/minimize';

/** A sum of products over some nodes of a network. */
export interface Sum {
  /** The node of each input of the cover, ascending. */
  readonly support: readonly number[];
  readonly cover: Cover;
}

export function literalSum(literal: Literal): Sum {
  const cover = new Cover(1, 1, 1);
  cover.setInput(cover.addFree(), 0, literal & 1 ? ZERO : ONE);
  cover.setOutput(0, 0, true);
  return { support: [literal >> 1], cover };
}

export function unionOf(supports: readonly (readonly number[])[]): number[] {
  return [...new Set(supports.flat())].sort((a, b) => a - b);
}

/** Adds a sum's cubes to a cover with other inputs, under one output. An input that it lacks must be free. */
export function copyInto(cover: Cover, support: readonly number[], sum: Sum, output = 0): Cover {
  const columns = sum.support.map((node) => support.indexOf(node));
  for (let cube = 0; cube < sum.cover.size; cube++) {
    const copy = cover.addFree();
    columns.forEach((column, input) => column >= 0 && cover.setInput(copy, column, sum.cover.input(cube, input)));
    cover.setOutput(copy, output, true);
  }
  return cover;
}

export function addSums(a: Sum, b: Sum, support: readonly number[]): Sum {
  const cover = new Cover(support.length, 1, a.cover.size + b.cover.size);
  return { support, cover: copyInto(copyInto(cover, support, a), support, b).absorbed() };
}

export function multiplySums(a: Sum, b: Sum, support: readonly number[]): Sum {
  const [left, right] = [a, b].map((sum) => copyInto(new Cover(support.length, 1, sum.cover.size), support, sum)) as [
    Cover,
    Cover,
  ];
  const cover = left.like();
  const { stride, inputWords } = cover;
  const product = new Int32Array(stride);
  for (let x = 0; x < left.size; x++) {
    for (let y = 0; y < right.size; y++) {
      let isEmpty = false;
      for (let word = 0; word < stride; word++) {
        const common = (product[word] = left.words[x * stride + word]! & right.words[y * stride + word]!);
        isEmpty ||= word < inputWords && (~(common | (common >>> 1)) & LOW_BITS) !== 0;
      }
      if (!isEmpty) cover.add(product);
    }
  }
  return { support, cover: cover.absorbed() };
}

/** Minimized, and without the nodes that it then does not use. */
export function minimized({ support, cover }: Sum): Sum {
  const { output } = minimize(cover);
  const used = support.filter((_, input) => output.indices().some((cube) => output.input(cube, input) !== FREE));
  return { support: used, cover: copyInto(new Cover(used.length, 1, output.size), used, { support, cover: output }) };
}
