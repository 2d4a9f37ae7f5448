/**
 * Logic as blocks, each of which takes one output of an array. Sums are over variables: a source of the network has its
 * node's number, and every other signal a number beyond the nodes.
 */
import type { Literal, Network } from '@decksmith/logic';
import { type Sum, SumMinimizer } from '@decksmith/minimize';
import type { Demand, Demands, Place } from './demands.ts';
import { excessOf, type Target } from './target.ts';

export interface Block {
  /** What others read it as. A register's is its flip-flop's, so it is the value before the edge. */
  readonly variable: number;
  readonly sum: Sum;
  /** Whether the sum is the complement of the signal. */
  readonly inverted: boolean;
  /** Without one, it is a link: it is there only for other blocks. */
  readonly demand?: Demand | undefined;
  /** What a link is in the network, if it is anything. */
  readonly literal?: Literal | undefined;
}

/** Larger sums are slow to minimize and seldom save an array. */
export const MOST_TERMS = 128;

/** What all the steps of one partition share. */
export class Context {
  readonly sums = new SumMinimizer();
  readonly work = this.sums.work;
  private readonly variables = new Map<Demand, number>();
  private readonly outputPlaces = new Map<Demand | Literal, Place>();
  /** The sources that logic outside computes from the arrays' outputs. */
  private readonly derived: ReadonlySet<number>;
  private next: number;

  constructor(
    readonly network: Network,
    readonly target: Target,
    readonly demands: Demands,
    derivedInputs?: ReadonlySet<string>,
  ) {
    const { inputs, memories } = network.shell;
    const words = [
      ...inputs.filter(({ name }) => derivedInputs?.has(name)).map(({ bits }) => bits),
      ...memories.flatMap(({ readPorts }) => readPorts.map(({ data }) => data)),
    ];
    this.derived = new Set(words.flat().map((literal) => literal >> 1));
    this.next = network.aig.size;
    for (const demand of demands.list)
      this.variables.set(
        demand,
        demand.flop === undefined ? this.next++ : network.shell.flops[demand.flop]!.output >> 1,
      );
    for (const place of demands.places) if (!place.isInput) this.outputPlaces.set(place.signal, place);
  }

  newVariable(): number {
    return this.next++;
  }

  variableOf(signal: Demand | Literal): number {
    return typeof signal === 'number' ? signal >> 1 : this.variables.get(signal)!;
  }

  /** Whether a variable may depend on an output of an array within the cycle. */
  isComputed(variable: number): boolean {
    return variable >= this.network.aig.size || this.derived.has(variable);
  }

  placeOf({ demand }: Pick<Block, 'demand'>): Place | undefined {
    return demand && this.outputPlaces.get(demand);
  }

  /** The most terms that a block can have, on its own pin if it must take one. */
  termsFor(block: Pick<Block, 'demand'>): number {
    const { device, limits, sharesTerms } = this.target;
    const pin = this.placeOf(block)?.request.pin;
    if (sharesTerms || pin === undefined) return limits.terms;
    return Math.max(
      ...device!.modes.flatMap(({ cells }) => cells.filter((cell) => cell.pin === pin).map(({ terms }) => terms)),
    );
  }

  /** Whether an array can hold the block with nothing else. */
  fits(block: Block): boolean {
    const { support, cover } = block.sum;
    const outputs = [{ termCount: cover.size, isRegister: block.demand?.flop !== undefined }];
    const load = { reads: support.length, fedBack: +support.includes(block.variable), terms: cover.size, outputs };
    return cover.size <= this.termsFor(block) && excessOf(this.target, load) === 0;
  }

  /** The block in the smaller phase, of those that it may have; undefined if the one that it must have is too large. */
  shaped(block: Block, most = Math.min(MOST_TERMS, 2 * this.target.limits.terms)): Block | undefined {
    const flip = block.demand?.flip;
    if (flip === block.inverted || (flip === undefined && block.sum.cover.size < 2 && block.sum.support.length > 0))
      return block;
    const sum = this.sums.complemented(block.sum, flip === undefined ? Math.min(most, block.sum.cover.size - 1) : most);
    return sum ? { ...block, sum, inverted: !block.inverted } : flip === undefined ? block : undefined;
  }
}

/** Without the links that nothing reads. */
export function liveBlocks(blocks: readonly Block[]): Block[] {
  const byVariable = new Map(blocks.map((block) => [block.variable, block]));
  const live = new Set(blocks.filter(({ demand }) => demand));
  for (const { sum } of live)
    for (const variable of sum.support) if (byVariable.has(variable)) live.add(byVariable.get(variable)!);
  return blocks.filter((block) => live.has(block));
}
