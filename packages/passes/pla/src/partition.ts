import {
  type Aig,
  Cover,
  FREE,
  type Literal,
  mapShell,
  type Network,
  type PlaArray,
  type PlaLimits,
  type PlaProgram,
  type Signal,
  signalsOf,
} from '@decksmith/logic';
import { minimize } from '@decksmith/minimize';
import { fail, type PassResult, type Span } from '@decksmith/source';
import { type Block, decompose } from './decompose.ts';
import { type Group, pack } from './pack.ts';
import { copyInto, unionOf } from './sums.ts';
import { wireNames } from './wires.ts';

export interface PartitionStats {
  readonly terms: number;
}

/** Nodes times attempts. A large network gets fewer attempts, but always one. */
const EFFORT = 40_000;
/** Larger sums are slow to minimize and seldom save an array. */
const MOST_TERMS = 128;

/**
 * Realizes all the combinational logic of a network in arrays within the limits.
 * @param span Where to point if it cannot be done.
 */
export function partitionIntoArrays(
  network: Network,
  limits: PlaLimits,
  span: Span,
): PassResult<PlaProgram, PartitionStats> {
  const { aig } = network;
  const roots = signalsOf(network.shell).sinks;
  if (limits.inputs < 2 && roots.some((root) => aig.isAnd(root >> 1))) {
    fail('does-not-fit', span, 'the logic has gates of two inputs, and an array may have only one', {
      hint: 'raise the first number of --limits',
    });
  }
  const output = wireUp(network, bestGroups(aig, roots, limits), limits);
  return { output, stats: { terms: output.arrays.reduce((sum, { cover }) => sum + cover.size, 0) }, diagnostics: [] };
}

/** Large sums need fewer outputs and small ones pack better, so several sizes are tried. */
function bestGroups(aig: Aig, roots: readonly Literal[], limits: PlaLimits): Group[] {
  const share = (limit: number, part: number): number => Math.min(limit, Math.max(2, Math.floor(limit / part)));
  const rootNodes = new Set(roots.map((root) => root >> 1));
  const sizes = [
    [1, 4],
    [1, 2],
    [2, 4],
    [1, 1],
    [1, 8],
    [2, 8],
    [2, 2],
  ] as const;
  const policies = sizes.flatMap(([inputs, terms]) =>
    [rootNodes, new Set<number>()].map((wires) => ({
      inputs: share(limits.inputs, inputs),
      terms: share(Math.min(limits.terms, MOST_TERMS), terms),
      wires,
    })),
  );
  const cost = (groups: readonly Group[]): number => groups.reduce((sum, { terms }) => sum + terms.size, 0);
  return policies
    .slice(0, Math.max(1, EFFORT / aig.size))
    .map((policy) => pack(decompose(aig, roots, policy), limits))
    .reduce((best, groups) => ((groups.length - best.length || cost(groups) - cost(best)) < 0 ? groups : best));
}

function wireUp(network: Network, groups: readonly Group[], limits: PlaLimits): PlaProgram {
  const { names, taken } = wireNames(network);
  const wires = ['0', '1'];
  const wireOf = new Map<Literal, Signal>([
    [0, 0],
    [1, 1],
  ]);
  const blocks = groups.flatMap((group) => group.blocks);
  for (const literal of [...signalsOf(network.shell).sources, ...blocks.map((block) => block.literal)]) {
    wireOf.set(literal, wires.push(names.get(literal) ?? taken.numbered('n')) - 1);
  }
  // A block that only complements its own node is not where that node comes from.
  const inverters = new Set(
    blocks.filter(({ literal, support }) => support.includes(literal >> 1)).map(({ literal }) => literal),
  );
  const carrier = (node: number): Literal =>
    wireOf.has(2 * node) && !inverters.has(2 * node) ? 2 * node : 2 * node + 1;

  const arrays = groups.map((group): PlaArray => {
    const members = group.blocks.toSorted((a, b) => a.literal - b.literal);
    const support = unionOf(members.map((block) => block.support));
    const cover = minimizeTogether(members, support, network);
    support.forEach((node, input) => {
      for (const cube of carrier(node) & 1 ? cover.indices() : []) {
        if (cover.isBound(cube, input)) cover.setInput(cube, input, cover.input(cube, input) ^ FREE);
      }
    });
    return {
      inputs: support.map((node) => wireOf.get(carrier(node))!),
      outputs: members.map(({ literal }) => wireOf.get(literal)!),
      cover,
    };
  });
  const wire = (literal: Literal): Signal => wireOf.get(literal)!;
  return { shell: mapShell(network.shell, wire, wire), limits, arrays, wires };
}

/**
 * A shared term can tie an output to an input that it does not depend on. If that input is computed from the output,
 * the wiring would have a loop. So where an output gains such an input, only equal terms are shared.
 */
function minimizeTogether(blocks: readonly Block[], support: readonly number[], { aig, shell }: Network): Cover {
  const plain = new Cover(support.length, blocks.length);
  blocks.forEach((block, output) => copyInto(plain, support, block, output));
  const merged = plain.like();
  const places = new Map<string, number>();
  for (const cube of plain.indices()) {
    const place = places.get(plain.inputText(cube)) ?? merged.add(plain.cube(cube));
    places.set(plain.inputText(cube), place);
    plain.cube(cube).forEach((word, at) => (merged.cube(place)[at]! |= word));
  }

  const { output: cover } = minimize(merged);
  const isComputed = (node: number): boolean =>
    aig.isAnd(node) || shell.memories.some(({ readPorts }) => readPorts.some(({ data }) => data.includes(2 * node)));
  const isSafe = blocks.every((block, output) =>
    support.every(
      (node, input) =>
        block.support.includes(node) ||
        !isComputed(node) ||
        cover.indices().every((cube) => !cover.hasOutput(cube, output) || !cover.isBound(cube, input)),
    ),
  );
  return isSafe ? cover : merged;
}
