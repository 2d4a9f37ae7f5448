/** Finds what each cube of a cover alone is there for. */
import { type Cover, CubeIndex, listLiterals, listOutputs } from '@decksmith/logic';
import { joined } from './cubes/merge.ts';
import type { Problem } from './problem.ts';

export class Reducer {
  /** The cover's cubes, as `replace` has left them, and then the don't-cares. */
  private readonly index: CubeIndex;
  /** With an OFF-set, the don't-cares are not listed, so a cube is judged on the cubes of the ON-set that it meets. */
  private readonly wanted: CubeIndex | undefined;
  private readonly size: number;
  private readonly literals: Int32Array;
  private readonly outputs: Int32Array;
  private readonly piece: Int32Array;
  private readonly result: Int32Array;

  constructor(
    private readonly problem: Problem,
    cover: Cover,
  ) {
    this.index = new CubeIndex(joined(cover, problem.dontCare));
    this.wanted = problem.off && new CubeIndex(problem.on);
    this.size = cover.size;
    this.literals = new Int32Array(cover.inputs);
    this.outputs = new Int32Array(cover.outputs);
    this.piece = new Int32Array(cover.stride);
    this.result = new Int32Array(cover.stride);
    problem.work.spent += 20 * this.index.cover.size;
  }

  /** The cubes that still feed an output. */
  get cover(): Cover {
    const { cover } = this.index;
    return cover.pick(cover.indices().filter((cube) => cube < this.size && cover.connections(cube) > 0));
  }

  /**
   * The smallest cube around the points that only this one holds; with `keepsInputs`, only its outputs are cut back.
   * It feeds no output if there are no such points. The words are reused by the next call.
   */
  needed(cube: number, keepsInputs: boolean): Int32Array {
    const { index, wanted, literals, outputs, piece, result } = this;
    const { words, stride, inputWords } = index.cover;
    const at = cube * stride;
    result.fill(0);
    index.withdraw(cube);
    for (let fed = listOutputs(words, at, index.cover, outputs); fed-- > 0;) {
      const output = outputs[fed]!;
      const pieces = wanted ? wanted.meeting(literals, listLiterals(words, at, inputWords, literals), output) : 1;
      let isNeeded = false;
      for (let which = 0; which < pieces && !(isNeeded && keepsInputs); which++) {
        let isNew = !isNeeded;
        for (let word = 0; word < inputWords; word++) {
          piece[word] = words[at + word]! & (wanted ? wanted.cover.words[wanted.found[which]! * stride + word]! : -1);
          isNew ||= (piece[word]! & ~result[word]!) !== 0;
        }
        if (isNew && this.hasGap(output, keepsInputs)) isNeeded = true;
      }
      if (isNeeded) result[inputWords + (output >> 5)]! |= 1 << output;
    }
    index.enter(cube);
    for (let word = 0; keepsInputs && word < inputWords; word++) result[word] = words[at + word]!;
    return result;
  }

  replace(cube: number, words: Int32Array): void {
    const { index } = this;
    const { cover } = index;
    index.withdraw(cube);
    cover.words.set(words, cube * cover.stride);
    if (cover.connections(cube) === 0) cover.cube(cube).fill(-1, 0, cover.inputWords);
    index.enter(cube);
  }

  private hasGap(output: number, keepsInputs: boolean): boolean {
    const { index, literals, piece } = this;
    const { gaps, work } = this.problem;
    const met = index.meeting(literals, listLiterals(piece, 0, index.cover.inputWords, literals), output);
    work.spent += 20 + 4 * index.visits;
    index.visits = 0;
    return keepsInputs ? gaps.find(index, met, piece) : gaps.widen(index, met, piece, this.result);
  }
}

/** Each cube cut back against the others as they were. Together the results need not cover the function. */
export function reduceEach(problem: Problem, cover: Cover): Cover {
  const reducer = new Reducer(problem, cover);
  const reduced = cover.like(cover.size);
  for (let cube = 0; cube < cover.size; cube++) {
    if (reduced.connections(reduced.add(reducer.needed(cube, false))) === 0) reduced.size--;
  }
  return reduced;
}

/** Each cube cut back against the others as they have become, in a random order. The result is a cover. */
export function reduceInTurn(problem: Problem, cover: Cover): Cover {
  const reducer = new Reducer(problem, cover);
  for (const cube of problem.random.shuffled(cover.indices())) reducer.replace(cube, reducer.needed(cube, false));
  return reducer.cover;
}
