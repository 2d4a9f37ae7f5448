/** Single sums of products over numbered variables, and the algebra that multi-level passes need on them. */
import { Cover, FREE, fullySpecified, type Literal, LOW_BITS, ONE, ZERO } from '@decksmith/logic';
import { complement } from './cubes/complement.ts';
import { isVoid } from './cubes/gaps.ts';
import { minimize } from './minimize.ts';
import { Work } from './work.ts';

export interface Sum {
  /** The variable of each input of the cover, ascending. */
  readonly support: readonly number[];
  readonly cover: Cover;
}

/** @param literal Twice the variable, plus 1 for its complement. */
export function literalSum(literal: Literal): Sum {
  return productSum([literal]);
}

/** The literals are of distinct variables, in ascending order. */
export function productSum(literals: readonly Literal[]): Sum {
  const cover = new Cover(literals.length, 1, 1);
  cover.setOutput(cover.addFree(), 0, true);
  literals.forEach((literal, input) => cover.setInput(0, input, literal & 1 ? ZERO : ONE));
  return { support: literals.map((literal) => literal >> 1), cover };
}

export const constantSum = (value: boolean): Sum =>
  value ? productSum([]) : { support: [], cover: new Cover(0, 1, 0) };

/** One output of a cover whose inputs are the given variables. */
export function outputSum(cover: Cover, output: number, variables: readonly number[]): Sum {
  return sumOfProducts(cover.cubesOf(output).map((cube) => productOf({ support: variables, cover }, cube)));
}

export function productOf({ support, cover }: Sum, cube: number): Literal[] {
  return cover.boundInputs(cube).map((input) => 2 * support[input]! + +(cover.input(cube, input) === ZERO));
}

export const productsOf = (sum: Sum): Literal[][] => sum.cover.indices().map((cube) => productOf(sum, cube));

/** No product may have a variable twice. */
export function sumOfProducts(products: readonly (readonly Literal[])[]): Sum {
  const support = unionOf(products.map((product) => product.map((literal) => literal >> 1)));
  const columns = new Map(support.map((variable, column) => [variable, column]));
  const cover = new Cover(support.length, 1, products.length);
  for (const product of products) {
    const cube = cover.addFree();
    cover.setOutput(cube, 0, true);
    for (const literal of product) cover.setInput(cube, columns.get(literal >> 1)!, literal & 1 ? ZERO : ONE);
  }
  return { support, cover };
}

export function unionOf(supports: readonly (readonly number[])[]): number[] {
  const all = new Set<number>();
  for (const support of supports) for (const variable of support) all.add(variable);
  return [...all].sort((a, b) => a - b);
}

/** Adds a sum's cubes to a cover with other inputs, under one output. An input that it lacks must be free. */
export function copyInto(cover: Cover, support: readonly number[], sum: Sum, output = 0): Cover {
  const columns = sum.support.map((variable) => support.indexOf(variable));
  for (let cube = 0; cube < sum.cover.size; cube++) {
    const copy = cover.addFree();
    for (let input = 0; input < columns.length; input++)
      if (columns[input]! >= 0) cover.setInput(copy, columns[input]!, sum.cover.input(cube, input));
    cover.setOutput(copy, output, true);
  }
  return cover;
}

export function addSums(a: Sum, b: Sum, support = unionOf([a.support, b.support])): Sum {
  const cover = new Cover(support.length, 1, a.cover.size + b.cover.size);
  return { support, cover: copyInto(copyInto(cover, support, a), support, b).absorbed() };
}

export function multiplySums(a: Sum, b: Sum, support = unionOf([a.support, b.support])): Sum {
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
        product[word] = left.words[x * stride + word]! & right.words[y * stride + word]!;
        isEmpty ||= word < inputWords && isVoid(product[word]!);
      }
      if (!isEmpty) cover.add(product);
    }
  }
  return { support, cover: cover.absorbed() };
}

/**
 * A sum with a variable replaced; or undefined if that takes more than `most` terms before it is minimized.
 * @param form Gives the variable, or for 1 its complement, as a sum.
 */
export function substitute(
  sum: Sum,
  variable: number,
  form: (phase: number) => Sum | undefined,
  most: number,
): Sum | undefined {
  const input = sum.support.indexOf(variable);
  const support = sum.support.toSpliced(input, 1);
  const part = (value: number): Sum => {
    const cover = sum.cover.pick(sum.cover.indices().filter((cube) => sum.cover.input(cube, input) === value));
    return {
      support,
      cover: copyInto(new Cover(support.length, 1, cover.size), support, { support: sum.support, cover }),
    };
  };
  let result = part(FREE);
  for (const [phase, value] of [ONE, ZERO].entries()) {
    const users = part(value);
    if (users.cover.size === 0) continue;
    const replacement = form(phase);
    if (!replacement || result.cover.size + users.cover.size * replacement.cover.size > most) return undefined;
    result = addSums(result, multiplySums(users, replacement));
  }
  return result;
}

/** Minimizes and complements sums. A design repeats itself, so it remembers its answers by their cubes. */
export class SumMinimizer {
  readonly work = new Work();
  private readonly minima = new Map<string, Cover>();
  private readonly complements = new Map<string, Cover | undefined>();

  /** Also drops the variables that it then does not use. */
  minimized({ support, cover }: Sum): Sum {
    this.work.spent += 2000 + 100 * cover.size;
    if (isUnate(cover)) return trimmed({ support, cover: cover.absorbed() });
    const key = keyOf(cover);
    if (!this.minima.has(key)) {
      const { output, stats } = minimize(fullySpecified(cover), { effort: 'fast' });
      this.minima.set(key, output);
      this.work.spent += stats.work;
    }
    return trimmed({ support, cover: this.minima.get(key)! });
  }

  /** Undefined if it seems to need more than `most` terms. */
  complemented({ support, cover }: Sum, most: number): Sum | undefined {
    const key = `${most} ${keyOf(cover)}`;
    if (!this.complements.has(key)) {
      const rough = complement(
        cover,
        2 * most + cover.inputs,
        this.work,
        this.work.after(1e4 * (most + cover.size + cover.inputs)),
      );
      for (const cube of rough?.indices() ?? []) rough!.setOutput(cube, 0, true);
      this.complements.set(key, rough);
    }
    const rough = this.complements.get(key);
    const sum = rough && this.minimized({ support, cover: rough });
    return sum && sum.cover.size <= most ? sum : undefined;
  }
}

const keyOf = ({ words, size, stride, inputs }: Cover): string =>
  `${inputs} ${words.subarray(0, size * stride).join()}`;

/** Without absorbed cubes, such a cover is its own minimum. */
function isUnate({ words, size, stride, inputWords }: Cover): boolean {
  for (let word = 0; word < inputWords; word++) {
    let lacked = 0;
    for (let cube = 0; cube < size; cube++) lacked |= ~words[cube * stride + word]!;
    if (lacked & (lacked >>> 1) & LOW_BITS) return false;
  }
  return true;
}

function trimmed(sum: Sum): Sum {
  const { support, cover } = sum;
  const cubes = cover.indices();
  const used = support.filter((_, input) => cubes.some((cube) => cover.isBound(cube, input)));
  return used.length === support.length
    ? sum
    : { support: used, cover: copyInto(new Cover(used.length, 1, cover.size), used, sum) };
}
