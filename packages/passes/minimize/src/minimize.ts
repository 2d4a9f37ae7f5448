/**
 * Multiple-output minimization in the manner of Espresso: expand, drop what is redundant, reduce, and repeat while
 * the cover shrinks. Every step asks only whether cubes cover a cube, so the OFF-set is never built.
 */
import { type Cover, FREE, ONE, ZERO } from '@decksmith/logic';
import type { PassResult } from '@decksmith/source';
import { covers } from './tautology.ts';

export interface MinimizeStats {
  readonly rounds: number;
}

/** A cover of the same function with no more cubes, in which no literal and no output connection can be left out. */
export function minimize(cover: Cover): PassResult<Cover, MinimizeStats> {
  let best = irredundant(expand(cover.absorbed(), true));
  let rounds = 1;
  for (; best.size > 2; rounds++) {
    const next = irredundant(expand(reduce(best), true));
    if (next.size >= best.size) break;
    best = next;
  }
  for (let before = Infinity; weight(best) < before;) {
    before = weight(best);
    best = expand(dropConnections(best), false);
  }
  return { output: best, stats: { rounds }, diagnostics: [] };
}

const range = (length: number): number[] => Array.from({ length }, (_, index) => index);
const outputsOf = (cover: Cover, cube: number): number[] =>
  range(cover.outputs).filter((output) => cover.hasOutput(cube, output));
const largestFirst = (cover: Cover): Cover =>
  cover.pick(cover.indices().sort((a, b) => cover.literals(a) - cover.literals(b)));
const weight = (cover: Cover): number =>
  cover.indices().reduce((sum, cube) => sum + cover.literals(cube) + outputsOf(cover, cube).length, 0);
const withoutEmpty = (cover: Cover): Cover =>
  cover.pick(cover.indices().filter((cube) => outputsOf(cover, cube).length > 0));

/** Makes each cube prime: first towards other cubes that it can swallow, then wherever it can grow. */
function expand(source: Cover, withOutputs: boolean): Cover {
  const cover = largestFirst(source);
  const result = cover.like();
  const swallowed = new Set<number>();
  for (const seed of cover.indices()) {
    if (swallowed.has(seed)) continue;
    const cube = result.add(cover.cube(seed));
    const words = result.cube(cube);
    const attempt = (change: () => void): void => {
      const before = words.slice();
      change();
      if (!outputsOf(result, cube).every((output) => covers(cover, output, words))) words.set(before);
    };
    const others = cover.indices().filter((other) => other > seed && !swallowed.has(other));
    if (withOutputs)
      for (const other of others) attempt(() => cover.cube(other).forEach((word, at) => (words[at]! |= word)));
    for (const input of range(cover.inputs))
      if (result.isBound(cube, input)) attempt(() => result.setInput(cube, input, FREE));
    if (withOutputs)
      for (const output of range(cover.outputs)) if (covers(cover, output, words)) result.setOutput(cube, output, true);
    for (const other of others)
      if (cover.cube(other).every((word, at) => (word & ~words[at]!) === 0)) swallowed.add(other);
  }
  return result;
}

function irredundant(source: Cover): Cover {
  const cover = largestFirst(source);
  for (const cube of cover.indices().reverse()) {
    const outputs = outputsOf(cover, cube);
    if (!outputs.every((output) => covers(cover, output, cover.cube(cube), cube))) continue;
    for (const output of outputs) cover.setOutput(cube, output, false);
  }
  return withoutEmpty(cover);
}

function dropOutputs(cover: Cover, cube: number): void {
  for (const output of outputsOf(cover, cube))
    if (covers(cover, output, cover.cube(cube), cube)) cover.setOutput(cube, output, false);
}

function dropConnections(source: Cover): Cover {
  const cover = largestFirst(source);
  for (const cube of cover.indices().reverse()) dropOutputs(cover, cube);
  return withoutEmpty(cover);
}

/** Shrinks each cube to the smallest that holds what it alone covers, so that it can grow another way. */
function reduce(source: Cover): Cover {
  const cover = largestFirst(source);
  for (const cube of cover.indices()) {
    dropOutputs(cover, cube);
    const outputs = outputsOf(cover, cube);
    for (const input of range(cover.inputs).filter((free) => !cover.isBound(cube, free))) {
      const spare = [ZERO, ONE].find((half) => {
        cover.setInput(cube, input, half);
        return outputs.every((output) => covers(cover, output, cover.cube(cube), cube));
      });
      cover.setInput(cube, input, FREE ^ (spare ?? 0));
    }
  }
  return withoutEmpty(cover);
}
