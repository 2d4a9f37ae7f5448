/** Quick rearrangements that keep a cover's function. */
import { type Cover, listOutputs } from '@decksmith/logic';
import { CubeSet } from './cube-set.ts';

export function joined(first: Cover, ...others: Cover[]): Cover {
  const covers = [first, ...others];
  const all = first.like(covers.reduce((sum, { size }) => sum + size, 0));
  for (const { words, size, stride } of covers) {
    all.words.set(words.subarray(0, size * stride), all.size * stride);
    all.size += size;
  }
  return all;
}

/** One cube for each product, feeding all the outputs that it did. A cube that feeds none is dropped. */
export function shareProducts(cover: Cover): Cover {
  const { words, stride, inputWords } = cover;
  const products = new CubeSet(cover, cover.size, inputWords);
  for (let cube = 0; cube < cover.size; cube++) {
    if (cover.connections(cube) === 0) continue;
    const at = products.add(words, cube * stride) * stride;
    for (let word = inputWords; word < stride; word++) products.cover.words[at + word]! |= words[cube * stride + word]!;
  }
  return products.cover;
}

/** Joins cubes that differ only in the value of one much-used input, input after input. It shrinks truth tables in linear time. */
export function mergeNeighbours(cover: Cover): Cover {
  const { stride } = cover;
  const cube = new Int32Array(stride);
  for (let input = 0; input < cover.inputs; input++) {
    const [place, both] = [input >> 4, 3 << (2 * input)];
    let bound = 0;
    for (let at = place; at < cover.size * stride; at += stride) if (~cover.words[at]! & both) bound++;
    if (4 * bound < cover.size) continue;
    const halves = new CubeSet(cover, cover.size);
    const seen = new Int32Array(cover.size);
    for (let at = 0; at < cover.size * stride; at += stride) {
      for (let word = 0; word < stride; word++) cube[word] = cover.words[at + word]!;
      cube[place]! |= both;
      seen[halves.add(cube)]! |= cover.words[at + place]! & both;
    }
    cover = halves.cover;
    for (let index = 0; index < cover.size; index++) cover.words[index * stride + place]! &= ~both | seen[index]!;
  }
  return cover;
}

/** A cube for each connection, in the order of the outputs, so that an index scans few blocks for each. */
export function byOutput(cover: Cover): Cover {
  const { words, stride } = cover;
  const outputs = new Int32Array(cover.outputs);
  const starts = new Int32Array(cover.outputs + 1);
  for (let cube = 0; cube < cover.size; cube++) {
    for (let at = listOutputs(words, cube * stride, cover, outputs); at-- > 0;) starts[outputs[at]! + 1]!++;
  }
  for (let output = 0; output < cover.outputs; output++) starts[output + 1]! += starts[output]!;
  const split = cover.like(starts[cover.outputs]);
  split.size = starts[cover.outputs]!;
  for (let cube = 0; cube < cover.size; cube++) {
    for (let at = listOutputs(words, cube * stride, cover, outputs); at-- > 0;) {
      const copy = starts[outputs[at]!]!++;
      for (let word = 0; word < cover.inputWords; word++)
        split.words[copy * stride + word] = words[cube * stride + word]!;
      split.setOutput(copy, outputs[at]!, true);
    }
  }
  return split;
}

/** The cover with only the connections to some outputs. */
export function onlyOutputs(cover: Cover, keep: (output: number) => boolean): Cover {
  const mask = cover.like(1);
  mask.addFree();
  for (let output = 0; output < cover.outputs; output++) mask.setOutput(0, output, keep(output));
  const kept = cover.like();
  const { stride, inputWords } = cover;
  for (let cube = 0; cube < cover.size; cube++) {
    let any = 0;
    for (let word = inputWords; word < stride; word++) any |= cover.words[cube * stride + word]! & mask.words[word]!;
    if (any === 0) continue;
    const at = kept.add(cover.words, cube * stride) * stride;
    for (let word = inputWords; word < stride; word++) kept.words[at + word]! &= mask.words[word]!;
  }
  return kept;
}
