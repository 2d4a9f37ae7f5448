/** The names of one copy of a module, and the values of expressions over them by Verilog's rules for unsigned widths. */
import { type Gate, selectOffsets, type Shape, shapeText } from '@decksmith/ir';
import { HIGH, type Literal } from '@decksmith/logic';
import { fail } from '@decksmith/source';
import { type Bits, equals, invert, resize, select, shift } from '../cells/arithmetic.ts';
import { checkWidth, type Circuit, type Located, ONE_BIT } from '../circuit.ts';
import { refuseBehaviour } from './lexer.ts';
import type { Expression } from './syntax.ts';

type Of<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

interface Value {
  readonly shape: Shape;
  readonly bits: Bits;
  /** A parameter's, which keep any `x`. */
  readonly digits?: string;
}

/** The bitwise operators, which are also the reductions: the operation, and 1 if it is inverted. */
const BITWISE = new Map<string, readonly [Gate, number]>([
  ['&', ['and', 0]],
  ['|', ['or', 0]],
  ['^', ['xor', 0]],
  ['~&', ['and', 1]],
  ['~|', ['or', 1]],
  ['!', ['or', 1]],
  ['~^', ['xor', 1]],
  ['^~', ['xor', 1]],
]);

const bitsOfDigits = (digits: string): Bits => Array.from(digits, (digit) => +(digit === '1')).reverse();
const isShift = (operator: string): boolean => operator === '<<' || operator === '>>';

export class Scope {
  private readonly values = new Map<string, Value>();

  constructor(
    readonly circuit: Circuit,
    private readonly prefix: string,
  ) {}

  declare({ name, shape, span }: Located): Value {
    if (this.values.has(name)) fail('duplicate-name', span, `${name} is both a parameter and a net`);
    // Yosys calls its own nets _1_, _2_ and so on.
    const bits = this.circuit.wire({ name: this.prefix + name, shape, span }, /^_\d+_$|^\$/.test(name));
    this.values.set(name, { shape, bits });
    return { shape, bits };
  }

  define(name: string, shape: Shape, digits: string): void {
    const own: Shape = shape.length ? shape : [{ left: digits.length - 1, right: 0 }];
    this.values.set(name, { shape: own, bits: bitsOfDigits(digits), digits });
  }

  wire(name: string): Bits {
    return this.values.get(name)!.bits;
  }

  /** The binary digits of a constant, with any `x` that a number or a parameter has. */
  digits(expression: Expression, width = 0): string {
    const given =
      expression.kind === 'number'
        ? expression.digits
        : expression.kind === 'name' && !expression.select
          ? this.values.get(expression.name)?.digits
          : undefined;
    if (given !== undefined) return given;
    const bits = this.bits(expression, width);
    if (bits.some((bit) => bit > HIGH)) fail('not-constant', expression.span, 'this must be a constant');
    return bits.toReversed().join('');
  }

  /** Whether any bit is 1. */
  truth(expression: Expression): Literal {
    return this.circuit.aig.all('or', this.bits(expression));
  }

  /** The value, computed in its own width or in `least` if that is more. */
  bits(expression: Expression, least = 0): Bits {
    if (expression.kind === 'name' && least <= 1) return this.named(expression);
    return this.evaluate(expression, Math.max(least, this.width(expression)));
  }

  private named({ name, select: range, span }: Of<'name'>): Bits {
    if (range && !this.values.has(name))
      fail('undeclared', span, `${name} is not declared`, { hint: 'declare it as a wire' });
    const { shape, bits } = this.values.get(name) ?? this.declare({ name, shape: ONE_BIT, span });
    if (!range) return bits;
    const offsets = shape.length ? selectOffsets(shape, [range]) : undefined;
    if (!offsets || offsets[0]! < offsets.at(-1)!)
      fail('out-of-range', span, `${name} has no such bits`, {
        hint: `it is declared as ${shapeText(shape).replace('(', '[').replace(')', ']') || 'one bit'}`,
      });
    return offsets.reverse().map((offset) => bits[offset]!);
  }

  private width(expression: Expression): number {
    switch (expression.kind) {
      case 'name':
        return this.named(expression).length;
      case 'number':
        return expression.digits.length;
      case 'string':
        return refuseBehaviour(expression.span, 'a string');
      case 'concat': {
        const width = expression.count * expression.parts.reduce((sum, part) => sum + this.width(part), 0);
        checkWidth(width, 'this concatenation', expression.span);
        return width;
      }
      case 'unary':
        return expression.operator === '~' ? this.width(expression.operand) : 1;
      case 'choice':
        return Math.max(this.width(expression.then), this.width(expression.otherwise));
      case 'chain': {
        const { operators, operands } = expression;
        if (isShift(operators[0]!)) return this.width(operands[0]!);
        return BITWISE.has(operators[0]!) ? operands.reduce((most, one) => Math.max(most, this.width(one)), 1) : 1;
      }
    }
  }

  /** @param width At least the expression's own. */
  private evaluate(expression: Expression, width: number): Bits {
    const { aig } = this.circuit;
    this.circuit.reserve(0, expression.span);
    switch (expression.kind) {
      case 'name':
        return resize(this.named(expression), width);
      case 'number':
        return resize(bitsOfDigits(expression.digits), width);
      case 'string':
        return refuseBehaviour(expression.span, 'a string');
      case 'concat': {
        const once = expression.parts.toReversed().flatMap((part) => this.bits(part));
        return resize(Array<Bits>(expression.count).fill(once).flat(), width);
      }
      case 'unary': {
        if (expression.operator === '~') return invert(this.evaluate(expression.operand, width));
        const [gate, inverted] = BITWISE.get(expression.operator)!;
        return resize([aig.all(gate, this.bits(expression.operand)) ^ inverted], width);
      }
      case 'choice': {
        const { condition, then, otherwise } = expression;
        return select(aig, this.truth(condition), this.evaluate(then, width), this.evaluate(otherwise, width));
      }
      case 'chain':
        return resize(this.chain(expression, width), width);
    }
  }

  private chain({ operators, operands }: Of<'chain'>, width: number): Bits {
    const { aig } = this.circuit;
    const [first, sign] = [operands[0]!, operators[0]!];
    if (sign === '&&' || sign === '||')
      return [
        aig.all(
          sign === '&&' ? 'and' : 'or',
          operands.map((one) => this.truth(one)),
        ),
      ];
    if (isShift(sign))
      return operators.reduce(
        (word, operator, at) => shift(aig, word, this.bits(operands[at + 1]!), operator === '>>' ? 1 : -1),
        this.evaluate(first, width),
      );
    if (!BITWISE.has(sign))
      return operators.reduce(
        (left, operator, at) => {
          const right = this.bits(operands[at + 1]!, left.length);
          return [equals(aig, resize(left, right.length), right) ^ +(operator === '!=')];
        },
        this.bits(first, this.width(operands[1]!)),
      );
    const words = operands.map((one) => this.evaluate(one, width));
    const inverted = operators.reduce((parity, operator) => parity ^ BITWISE.get(operator)![1], 0);
    return words[0]!.map(
      (_, at) =>
        aig.all(
          BITWISE.get(sign)![0],
          words.map((word) => word[at]!),
        ) ^ inverted,
    );
  }
}
