/** Lists every prime of a function. They are counted in a diagram first, so a function with too many costs little. */
import { type Cover, FREE, listLiterals, ONE, ZERO } from '@decksmith/logic';
import { joined } from '../cubes/merge.ts';
import type { Problem } from '../problem.ts';
import { AND, Diagram, OR, TOO_LARGE } from './diagram.ts';

/** The diagram's operations recurse over the inputs. */
const MOST_INPUTS = 512;
const WORK_OF_STEP = 40;

export function allPrimes(problem: Problem, mostPrimes: number, mostSteps: number): Cover | undefined {
  const given = problem.off ?? joined(problem.on, problem.dontCare);
  if (given.inputs > MOST_INPUTS) return undefined;
  const order = inputOrder(given);
  const diagram = new Diagram(given.inputs, mostSteps);
  try {
    const primes = diagram.primes(functionOf(diagram, given, order, problem.off !== undefined));
    const count = countCubes(diagram, primes, given.inputs);
    return count <= mostPrimes ? listCubes(diagram, primes, given.like(count), order) : undefined;
  } catch (error) {
    if (error !== TOO_LARGE) throw error;
    return undefined;
  } finally {
    problem.work.spent += WORK_OF_STEP * diagram.steps;
  }
}

/** The inputs that most cubes bind come first, since they decide most. */
function inputOrder(cover: Cover): number[] {
  const literals = new Int32Array(cover.inputs);
  const uses = new Int32Array(cover.inputs);
  for (let cube = 0; cube < cover.size; cube++) {
    for (let at = listLiterals(cover.words, cube * cover.stride, cover.inputWords, literals); at-- > 0;)
      uses[literals[at]! >> 1]!++;
  }
  return Array.from(uses.keys()).sort((a, b) => uses[b]! - uses[a]!);
}

/** The OR of a cover's cubes, or the AND of their complements. */
function functionOf(diagram: Diagram, cover: Cover, order: readonly number[], isOff: boolean): number {
  const { words, stride, inputWords } = cover;
  const leaf = (bitsOf: (word: number) => number): number => {
    let node = 0;
    for (let word = stride - inputWords - 1; word >= 0; word--) {
      const spare = cover.outputs - 32 * word < 32 ? -1 << cover.outputs : 0;
      node = diagram.outputs(word, bitsOf(word) & ~spare, node);
    }
    return node;
  };
  const outside = isOff ? leaf(() => -1) : 0;
  const range = (from: number, to: number): number => {
    if (to === from) return outside;
    const middle = (from + to) >> 1;
    if (to - from > 1) return diagram.apply(isOff ? AND : OR, range(from, middle), range(middle, to));
    let node = leaf((word) => words[from * stride + inputWords + word]! ^ (isOff ? -1 : 0));
    for (let level = order.length - 1; level >= 0; level--) {
      const value = cover.input(from, order[level]!);
      if (value !== FREE)
        node = diagram.decision(level, value === ZERO ? node : outside, value === ONE ? node : outside);
    }
    return node;
  };
  return range(0, cover.size);
}

/** A node's children come before it. */
function countCubes({ nodes }: Diagram, root: number, inputs: number): number {
  const counts = new Float64Array(root + 1);
  for (let node = 1, at = 4; node <= root; node++, at += 4) {
    if (nodes[at]! >= inputs) counts[node] = 1;
    else if (nodes[at + 3]! >= 0)
      counts[node] = counts[nodes[at + 1]!]! + counts[nodes[at + 2]!]! + counts[nodes[at + 3]!]!;
  }
  return counts[root]!;
}

function listCubes({ nodes }: Diagram, root: number, cover: Cover, order: readonly number[]): Cover {
  const cube = new Int32Array(cover.stride).fill(-1, 0, cover.inputWords);
  const visit = (node: number): void => {
    for (; nodes[4 * node]! < cover.inputs; node = nodes[4 * node + 3]!) {
      const input = order[nodes[4 * node]!]!;
      for (let value = 0; value < 2; value++) {
        if (nodes[4 * node + 1 + value] === 0) continue;
        cube[input >> 4]! ^= 1 << (2 * input + 1 - value);
        visit(nodes[4 * node + 1 + value]!);
        cube[input >> 4]! ^= 1 << (2 * input + 1 - value);
      }
    }
    if (node === 0) return;
    const at = cover.add(cube) * cover.stride + cover.inputWords - cover.inputs;
    for (; node !== 0; node = nodes[4 * node + 2]!) cover.words[at + nodes[4 * node]!] = nodes[4 * node + 1]!;
  };
  visit(root);
  return cover;
}
