/** An array that is being filled. */
import { productsOf } from '@decksmith/minimize';
import type { Block, Context } from './blocks.ts';
import type { Place } from './demands.ts';
import { assignPins } from './pins.ts';
import { excessOf, type Load } from './target.ts';

export interface Item {
  readonly block: Block;
  /** Equal terms have equal numbers. There are none where outputs do not share terms. */
  readonly terms: readonly number[];
  readonly termCount: number;
  readonly isRegister: boolean;
  /** The array that the user wants it in. */
  readonly home: number | undefined;
}

/** Makes items, which the stages of an elimination mostly share. */
export class Items {
  private readonly numbers = new Map<string, number>();
  private readonly items = new WeakMap<Block, Item>();

  constructor(private readonly context: Context) {}

  of(block: Block): Item {
    const { numbers, items, context } = this;
    const numberOf = (key: string): number => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
    if (!items.has(block)) {
      const terms = context.target.sharesTerms ? productsOf(block.sum).map((product) => numberOf(product.join())) : [];
      items.set(block, {
        block,
        terms,
        termCount: block.sum.cover.size,
        isRegister: block.demand?.flop !== undefined,
        home: context.placeOf(block)?.array,
      });
    }
    return items.get(block)!;
  }
}

export class Bin implements Load {
  readonly outputs: Item[] = [];
  /** How many of its items read each variable, and have each term. */
  readonly inputs = new Tally();
  private readonly products = new Tally();
  fedBack = 0;

  /** @param places The pins that the user has given in it. An input among them takes its pin even if nothing reads it. */
  constructor(
    private readonly context: Context,
    readonly places: readonly Place[] = [],
  ) {
    for (const { signal } of places.filter(({ isInput }) => isInput)) this.inputs.change(context.variableOf(signal), 1);
  }

  get reads(): number {
    return this.inputs.keys.length;
  }

  get terms(): number {
    return this.products.keys.length;
  }

  get blocks(): Block[] {
    return this.outputs.map(({ block }) => block);
  }

  get excess(): number {
    const excess = excessOf(this.context.target, this);
    if (excess > 0 || this.places.length === 0) return excess;
    this.context.work.spent += 5000;
    return assignPins(this.context, this.blocks, this.places).homeless.length;
  }

  add(item: Item): void {
    this.outputs.push(item);
    this.change(item, 1);
  }

  remove(item: Item): void {
    this.outputs.splice(this.outputs.indexOf(item), 1);
    this.change(item, -1);
  }

  /** The inputs and the terms that an item would add. */
  growth({ block, terms }: Item): [number, number] {
    let [inputs, products] = [0, 0];
    for (const variable of block.sum.support) if (!this.inputs.has(variable)) inputs++;
    for (const term of terms) if (!this.products.has(term)) products++;
    this.context.work.spent += 20 + 4 * (block.sum.support.length + terms.length);
    return [inputs, products];
  }

  accepts(item: Item): boolean {
    this.add(item);
    const { excess } = this;
    this.remove(item);
    return excess === 0;
  }

  copy(): Bin {
    const bin = new Bin(this.context, this.places);
    for (const item of this.outputs) bin.add(item);
    return bin;
  }

  private change({ block, terms }: Item, by: number): void {
    for (const variable of block.sum.support) this.inputs.change(variable, by);
    for (const term of terms) this.products.change(term, by);
    this.fedBack = 0;
    if (!this.context.target.sharesTerms)
      for (const item of this.outputs) if (this.inputs.has(item.block.variable)) this.fedBack++;
    this.context.work.spent += 60 + (10 + (this.terms >> 4)) * (block.sum.support.length + terms.length);
  }
}

/** Counts of a few numbers. Lists are searched faster than a map that changes all the time, and take less memory. */
class Tally {
  readonly keys: number[] = [];
  private readonly counts: number[] = [];

  has(key: number): boolean {
    return this.keys.includes(key);
  }

  change(key: number, by: number): void {
    const { keys, counts } = this;
    const at = keys.indexOf(key);
    if (at < 0) {
      keys.push(key);
      counts.push(by);
    } else if ((counts[at]! += by) === 0) {
      keys[at] = keys.at(-1)!;
      counts[at] = counts.at(-1)!;
      keys.pop();
      counts.pop();
    }
  }
}
