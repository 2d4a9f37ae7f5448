/**
 * Multiple-output minimization in the manner of Espresso: expand, drop what is redundant, reduce, and repeat while
 * the cover shrinks. Every step asks only whether cubes cover a cube, so the OFF-set is never built.
 */
import { type Cover, FREE, ONE, ZERO } from '@decksmith/logic';
import type { PassResult } from '@decksmith/source';
import { Containment } from './containment.ts';

export interface MinimizeStats {
  readonly rounds: number;
}

/** A cover of the same function with no more cubes, in which no literal and no output connection can be left out. */
export function minimize(cover: Cover): PassResult<Cover, MinimizeStats> {
  const steps = new Steps(cover);
  let best = steps.irredundant(steps.expand(cover, true));
  let rounds = 1;
  for (; best.size > 2; rounds++) {
    const next = steps.irredundant(steps.expand(steps.reduce(best), true));
    if (next.size >= best.size) break;
    best = next;
  }
  // A cube that feeds fewer outputs may grow, which may free another connection.
  for (let before = Infinity; cover.outputs > 1 && weight(best) < before;) {
    before = weight(best);
    best = steps.expand(steps.dropConnections(best), false);
  }
  return { output: best, stats: { rounds }, diagnostics: [] };
}

const weight = (cover: Cover): number =>
  cover.indices().reduce((sum, cube) => sum + cover.literals(cube) + cover.connections(cube), 0);

const withoutEmpty = (cover: Cover): Cover => cover.pick(cover.indices().filter((cube) => cover.connections(cube) > 0));

function largestFirst(cover: Cover): Cover {
  const literals = cover.indices().map((cube) => cover.literals(cube));
  return cover.pick(cover.indices().sort((a, b) => literals[a]! - literals[b]!));
}

/** Each step works on a copy of its cover, and keeps its function. */
class Steps {
  private readonly containment: Containment;
  /** One cube, on which a change is tried. */
  private readonly trial: Cover;

  constructor(cover: Cover) {
    this.containment = new Containment(cover.inputWords);
    this.trial = cover.like(1);
    this.trial.addFree();
  }

  /** Makes each cube prime: first towards other cubes that it can swallow, then wherever it can grow. */
  expand(source: Cover, withOutputs: boolean): Cover {
    const cover = largestFirst(source);
    const { words, stride } = cover;
    const { trial } = this;
    for (let cube = 0; cube < cover.size; cube++) {
      if (cover.connections(cube) === 0) continue;
      const at = cube * stride;
      const keepIfImplicant = (): void => {
        if (this.isCovered(cover, trial, 0, -1)) words.set(trial.words, at);
      };
      for (let other = cube + 1; withOutputs && other < cover.size; other++) {
        if (cover.connections(other) === 0) continue;
        for (let word = 0; word < stride; word++) trial.words[word] = words[at + word]! | words[other * stride + word]!;
        keepIfImplicant();
      }
      for (let input = 0; input < cover.inputs; input++) {
        if (!cover.isBound(cube, input)) continue;
        for (let word = 0; word < stride; word++) trial.words[word] = words[at + word]!;
        trial.setInput(0, input, FREE);
        keepIfImplicant();
      }
      for (let output = 0; withOutputs && output < cover.outputs; output++) {
        if (!cover.hasOutput(cube, output))
          cover.setOutput(cube, output, this.containment.covers(cover, output, words, at));
      }
      for (let other = 0; other < cover.size; other++)
        if (other !== cube && cover.contains(cube, other)) cover.disconnect(other);
    }
    return withoutEmpty(cover);
  }

  irredundant(source: Cover): Cover {
    const cover = largestFirst(source);
    for (let cube = cover.size - 1; cube >= 0; cube--)
      if (this.isCovered(cover, cover, cube, cube)) cover.disconnect(cube);
    return withoutEmpty(cover);
  }

  dropConnections(source: Cover): Cover {
    const cover = largestFirst(source);
    for (let cube = cover.size - 1; cube >= 0; cube--) this.dropOutputs(cover, cube);
    return withoutEmpty(cover);
  }

  /** Shrinks each cube to the smallest that holds what it alone covers, so that it can grow another way. */
  reduce(source: Cover): Cover {
    const cover = largestFirst(source);
    for (let cube = 0; cube < cover.size; cube++) {
      this.dropOutputs(cover, cube);
      const isSpare = (input: number, half: number): boolean => {
        cover.setInput(cube, input, half);
        return this.isCovered(cover, cover, cube, cube);
      };
      for (let input = 0; input < cover.inputs; input++) {
        if (!cover.isBound(cube, input))
          cover.setInput(cube, input, isSpare(input, ZERO) ? ONE : isSpare(input, ONE) ? ZERO : FREE);
      }
    }
    return withoutEmpty(cover);
  }

  /** Whether `cover`, leaving one cube out, covers a cube of `holder` for each of that cube's outputs. */
  private isCovered(cover: Cover, holder: Cover, cube: number, without: number): boolean {
    for (let output = 0; output < cover.outputs; output++) {
      if (
        holder.hasOutput(cube, output) &&
        !this.containment.covers(cover, output, holder.words, cube * holder.stride, without)
      )
        return false;
    }
    return true;
  }

  private dropOutputs(cover: Cover, cube: number): void {
    for (let output = 0; output < cover.outputs; output++) {
      if (!cover.hasOutput(cube, output)) continue;
      cover.setOutput(cube, output, !this.containment.covers(cover, output, cover.words, cube * cover.stride, cube));
    }
  }
}
