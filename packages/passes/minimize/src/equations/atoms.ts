/**
 * Sees a word-level expression as a sum of products. Its variables are the parts that are not bitwise logic, such as
 * references and reductions; each is a word, or one bit that fans out. What holds for one bit then holds for all.
 */
import { constant, type Expr, fan, gate, isOnes, isZero, not, ones, operandsOf, slice } from '@decksmith/ir';
import { addSums, constantSum, literalSum, multiplySums, productsOf, type Sum, type SumMinimizer } from '../sums.ts';

const MOST_TERMS = 64;
const MOST_ATOMS = 48;
/** The widest decoder that is taken apart into its bits, and the deepest chain of substitutions. */
const MOST_BITS = 8;
const MOST_DEPTH = 8;

export class Atoms {
  readonly exprs: Expr[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly sums = [new Map<Expr, Sum | undefined>(), new Map<Expr, Sum | undefined>()];

  /** @param definitionOf What to put in place of a part, if anything. */
  constructor(
    private readonly minimizer: SumMinimizer,
    private readonly definitionOf: (part: Expr) => Expr | undefined,
  ) {}

  /** The expression, or for phase 1 its complement; undefined if that is too large. */
  sumOf(expr: Expr, phase: number, depth = 0): Sum | undefined {
    const known = this.sums[phase]!;
    if (!known.has(expr)) known.set(expr, this.convert(expr, phase, depth));
    return known.get(expr);
  }

  exprOf(sum: Sum, width: number): Expr {
    const terms = productsOf(sum).map((product) => {
      const factors = product.map((literal) =>
        literal & 1 ? not(this.exprs[literal >> 1]!) : this.exprs[literal >> 1]!,
      );
      const widened = [
        ...factors.filter((factor) => factor.width < width).map((bit) => fan(bit, width)),
        ...factors.filter((factor) => factor.width === width),
      ];
      return widened.length ? gate('and', widened) : constant(ones(width), width);
    });
    return terms.length ? gate('or', terms) : constant(0n, width);
  }

  private convert(expr: Expr, phase: number, depth: number): Sum | undefined {
    if (isZero(expr) || isOnes(expr)) return constantSum(isOnes(expr) !== (phase === 1));
    const of = (part: Expr, flip = 0): Sum | undefined => this.sumOf(part, phase ^ flip, depth);
    const choose = (
      condition: (value: number) => Sum | undefined,
      then: Sum | undefined,
      otherwise: Sum | undefined,
    ): Sum | undefined =>
      this.join(false, this.join(true, condition(0), then), this.join(true, condition(1), otherwise));
    const [first, ...rest] = operandsOf(expr);

    if (expr.op === 'not' || expr.op === 'fan') return of(first!, +(expr.op === 'not'));
    if (expr.op === 'and' || expr.op === 'or')
      return rest.reduce(
        (sum, part) => sum && this.join((expr.op === 'and') !== (phase === 1), sum, of(part)),
        of(first!),
      );
    if (expr.op === 'mux') return choose((value) => of(first!, phase ^ value), of(expr.then), of(expr.otherwise));
    if (expr.op === 'xor') {
      const step = ([same, other]: (Sum | undefined)[], part: Expr): (Sum | undefined)[] =>
        same && other
          ? [
              choose((value) => of(part, phase ^ value), other, same),
              choose((value) => of(part, phase ^ value), same, other),
            ]
          : [];
      return rest.reduce(step, [of(first!), of(first!, 1)])[0];
    }
    const definition = depth < MOST_DEPTH ? this.definitionOf(expr) : undefined;
    if (definition) return this.sumOf(definition, phase, depth + 1);

    const key = keyOf(expr);
    if (!this.numbers.has(key)) this.numbers.set(key, this.exprs.push(expr) - 1);
    return literalSum(2 * this.numbers.get(key)! + phase);
  }

  private join(isProduct: boolean, a: Sum | undefined, b: Sum | undefined): Sum | undefined {
    if (!a || !b || (isProduct && a.cover.size * b.cover.size > 8 * MOST_TERMS)) return undefined;
    const rough = isProduct ? multiplySums(a, b) : addSums(a, b);
    const sum = rough.cover.size > MOST_TERMS ? this.minimizer.minimized(rough) : rough;
    return sum.cover.size <= MOST_TERMS && sum.support.length <= MOST_ATOMS ? sum : undefined;
  }
}

/** A narrow reduction, or comparison with a constant, as logic on its bits. */
export function decoderOf(expr: Expr): Expr | undefined {
  const [operand] = operandsOf(expr);
  if (!operand || operand.width > MOST_BITS) return undefined;
  const bits = Array.from({ length: operand.width }, (_, at) => slice(operand, operand.width - 1 - at, 1));
  if (expr.op === 'reduce') return gate(expr.gate, bits);
  if (expr.op !== 'equal' || expr.right.op !== 'const') return undefined;
  const digits = expr.right.value.toString(2).padStart(operand.width, '0');
  return gate(
    'and',
    bits.map((bit, at) => (digits[at] === '1' ? bit : not(bit))),
  );
}

const keys = new WeakMap<Expr, string>();

function keyOf(expr: Expr): string {
  if (!keys.has(expr)) {
    const own = Object.values(expr).filter((value) => typeof value !== 'object');
    keys.set(expr, `${own.join()}(${operandsOf(expr).map(keyOf).join()})`);
  }
  return keys.get(expr)!;
}
