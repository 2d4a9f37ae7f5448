/** From the syntax tree to expressions, and to formulas where there is a temporal operator. */
import {
  concat,
  constant,
  type Declarations,
  type Expr,
  FALSE,
  type Gate,
  gate,
  not,
  type Radix,
  slice,
  TRUE,
  zeroExtend,
} from '@decksmith/ir';
import { toArray } from '@decksmith/parser-kit';
import { fail, joinSpans, limits, type Span } from '@decksmith/source';
import { failQuantifier, failTooDeep, quote } from './errors.ts';
import { atom, equivalence, type Formula, junction, negation } from './formulas.ts';
import { FUNCTIONS } from './functions.ts';
import { Arithmetic, balanced, fromBits, fromNumber, type Integer, negated, numberOf } from './integers.ts';
import type { Token } from './lexer.ts';
import { Meter } from './meter.ts';
import { Names } from './names.ts';
import { inRadix, numeralValue, numeralWidth } from './numbers.ts';
import { amount, checkReach, condition, ofOneWidth, type Operand, sized, unsigned } from './operands.ts';
import type { Comparison, Node, Prefixed, Reference, Series, Until } from './syntax.ts';

type Tense = Exclude<Extract<Formula, { operand: unknown }>['op'], 'not'>;
type Lowered = (Integer | { readonly formula: Formula }) & { readonly span: Span };

/** Each comparison as `==` or `<`: whether its sides are exchanged, and whether its result is inverted. */
const RELATIONS: readonly [readonly string[], 'equal' | 'less', { swap?: true; invert?: true }][] = [
  [['==', '='], 'equal', {}],
  [['!=', '≠'], 'equal', { invert: true }],
  [['<'], 'less', {}],
  [['>'], 'less', { swap: true }],
  [['>=', '≥'], 'less', { invert: true }],
  [['<=', '≤'], 'less', { swap: true, invert: true }],
];

export class Lowering {
  private readonly names: Names;
  private readonly meter = new Meter();
  private depth = 0;

  constructor(
    design: Declarations,
    private readonly options: { readonly allowsTime: boolean; readonly radix?: Radix },
  ) {
    this.names = new Names(design);
  }

  condition(node: Node): Expr {
    return condition(this.operand(node));
  }

  value(node: Node): Expr {
    return unsigned(this.operand(node));
  }

  formula(node: Node): Formula {
    return asFormula(this.lower(node));
  }

  private operand(node: Node): Operand {
    return asOperand(this.lower(node));
  }

  private lower(node: Node): Lowered {
    if (++this.depth > limits.nesting) failTooDeep(node.span);
    const result = this.admitted(this.meaningOf(node), node.span);
    this.depth--;
    return result;
  }

  private admitted(meaning: Integer | Formula, span: Span): Lowered {
    if ('op' in meaning && meaning.op !== 'atom') return { formula: meaning, span };
    const { plus, minus } = 'op' in meaning ? fromBits(meaning.atom) : meaning;
    this.meter.at(span)(plus.bits);
    return { plus, minus, span };
  }

  private meaningOf(node: Node): Integer | Formula {
    switch (node.kind) {
      case 'number':
        return fromNumber(numeralValue(inRadix(node, this.options.radix)));
      case 'reference':
        return this.reference(node);
      case 'group': {
        const inner = this.lower(node.inner);
        return 'formula' in inner ? inner.formula : inner;
      }
      case 'concatenation':
        return fromBits(concat(node.parts.map((part) => this.part(part))));
      case 'prefixed':
        return this.prefixed(node);
      case 'series':
        return this.series(node);
      case 'comparison':
        return fromBits(this.comparison(node));
      case 'choice':
        return toArray(node.arms)
          .map((arm) => [this.condition(arm.condition), this.operand(arm.then)] as const)
          .reduceRight<Integer>(
            (otherwise, [test, then]) => this.arithmetic(node).choice(test, then, otherwise),
            this.operand(node.otherwise),
          );
      case 'until':
        return this.until(node);
    }
  }

  private arithmetic({ span }: Node): Arithmetic {
    return new Arithmetic(this.meter.at(span));
  }

  /** The design's names come before the built-in ones, except `true` and `false` in lower case. */
  private reference(node: Reference): Integer {
    const { name, subscripts, span } = node;
    const code = subscripts ? undefined : this.names.symbol(name);
    if (code !== undefined) return fromNumber(code);
    const word = name.text.toLowerCase();
    if (
      !subscripts &&
      (word === 'true' || word === 'false') &&
      (word === name.text || !this.names.takes(name, undefined))
    ) {
      return fromBits(word === 'true' ? TRUE : FALSE);
    }
    if (this.options.radix === 16 && !subscripts && /^[\da-f]+$/.test(word) && !this.names.takes(name, undefined))
      fail('undeclared', span, `nothing is named ${name.text}`, { hint: `for the number, write 0${name.text}` });
    const builtin = FUNCTIONS.get(word);
    if (!builtin || !subscripts || subscripts.before || this.names.takes(name, subscripts.last)) {
      return fromBits(this.names.select(node, (address) => unsigned(this.operand(address))));
    }
    const { items } = subscripts.last;
    const operands = items.flatMap((item) => (item.kind === 'range' ? [] : [this.operand(item)]));
    if (operands.length !== items.length || operands.length !== builtin.parameters.length) {
      fail(
        'argument-count',
        subscripts.last.span,
        `the function is written ${word}(${builtin.parameters.join(', ')})`,
        {
          hint: 'several values become one in braces, as in {A, B}',
        },
      );
    }
    return builtin.apply(operands, this.arithmetic(node), span);
  }

  private part(node: Node): Expr {
    const width = node.kind === 'number' ? numeralWidth(inRadix(node, this.options.radix)) : undefined;
    const operand = this.operand(node);
    return width ? constant(numberOf(operand)!, width) : sized(operand);
  }

  private prefixed(node: Prefixed): Integer | Formula {
    const signs = toArray(node.signs);
    const tense = signs.find(({ text }) => text.length === 2);
    if (tense) this.requireTime(tense);
    if ((this.depth += signs.length - 1) > limits.nesting) failTooDeep(node.span);
    const result = signs.reduceRight(
      (operand, sign) => this.admitted(applySign(sign, operand), joinSpans(sign.span, operand.span)),
      this.lower(node.operand),
    );
    this.depth -= signs.length - 1;
    return 'formula' in result ? result.formula : result;
  }

  private until({ quantifier, left, right }: Until): Formula {
    const letter = quantifier.text.toUpperCase();
    if (letter !== 'A' && letter !== 'E') failQuantifier(quantifier);
    this.requireTime({ ...quantifier, text: `${letter}[p U q]` });
    return { op: `${letter}U`, left: this.formula(left), right: this.formula(right) };
  }

  private requireTime({ text, span }: Token): void {
    if (this.options.allowsTime) return;
    fail('misplaced', span, `${text} is a temporal operator, but a condition speaks of one cycle`, {
      hint: 'give a temporal formula to --ctl',
    });
  }

  private series(node: Series): Integer | Formula {
    const rest = toArray(node.rest);
    const all = [node.first, ...rest.map(({ operand }) => operand)].map((operand) => this.lower(operand));
    const arithmetic = this.arithmetic(node);
    switch (node.operator) {
      case 'implies':
        return junction('or', [...all.slice(0, -1).map(asFormula).map(negation), asFormula(all.at(-1)!)]);
      case 'iff':
        return equivalence(asFormula(all[0]!), asFormula(all[1]!));
      case 'either':
        return junction('or', all.map(asFormula));
      case 'both':
        return junction('and', all.map(asFormula));
      case 'or':
      case 'xor':
      case 'and':
        return bitwise(node.operator, all);
      case 'sum':
        return arithmetic.sum(
          all.map(asOperand).map((term, index) => (rest[index - 1]?.sign.type === 'minus' ? negated(term) : term)),
        );
      case 'product':
        return balanced<Integer>(all.map(asOperand), (left, right) => arithmetic.product(left, right));
      case 'shift':
        return all.map(asOperand).reduce((value, by, index) => {
          const span = joinSpans(value.span, by.span);
          const places = amount(by, 0, span);
          const isLeft = rest[index - 1]!.sign.text === '<<';
          const moved = isLeft
            ? arithmetic.product(value, fromNumber(1n << BigInt(places)))
            : shiftRight(value, places);
          return asOperand(this.admitted(moved, span));
        });
    }
  }

  private comparison(node: Comparison): Expr {
    if (/^[!¬]/.test(quote(node))) {
      fail('syntax', node.span, 'a negation in front of a comparison can be read in two ways', {
        hint: `write !(A ${node.sign.text} B) or (!A) ${node.sign.text} B`,
      });
    }
    const [left, right] = [this.operand(node.left), this.operand(node.right)];
    checkReach(left, right);
    checkReach(right, left);
    const [, relation, { swap, invert }] = RELATIONS.find(([signs]) => signs.includes(node.sign.text))!;
    const holds = this.arithmetic(node).compare(relation, swap ? right : left, swap ? left : right);
    return invert ? not(holds) : holds;
  }
}

function asFormula(lowered: Lowered): Formula {
  return 'formula' in lowered ? lowered.formula : atom(condition(lowered));
}

function asOperand(lowered: Lowered): Operand {
  if (!('formula' in lowered)) return lowered;
  fail('misplaced', lowered.span, `${quote(lowered)} is a temporal formula, and has no value`, {
    hint: 'join formulas with ! & | ^ -> and <->',
  });
}

function applySign({ type, text }: Token, operand: Lowered): Integer | Formula {
  if (type === 'invert') return fromBits(not(sized(asOperand(operand))));
  if (text.length === 1) return negation(asFormula(operand));
  return { op: text.toUpperCase() as Tense, operand: asFormula(operand) };
}

function bitwise(op: Gate, all: readonly Lowered[]): Integer | Formula {
  if (all.some((lowered) => 'formula' in lowered)) return junction(op, all.map(asFormula));
  const operands = all.map(asOperand);
  const bits = gate(op, ofOneWidth(operands));
  const numbers = operands.flatMap((operand) => numberOf(operand) ?? []);
  if (numbers.length < operands.length) return fromBits(bits);
  return fromNumber(numbers.reduce((a, b) => (op === 'and' ? a & b : op === 'or' ? a | b : a ^ b)));
}

/** The width stays, so that `A ^ A >> 1` has operands of one width. */
function shiftRight(value: Operand, places: number): Integer {
  const [bits, number] = [unsigned(value), numberOf(value)];
  if (number !== undefined) return fromNumber(number >> BigInt(places));
  const kept = bits.width - places;
  return fromBits(kept > 0 ? zeroExtend(slice(bits, places, kept), bits.width) : constant(0n, bits.width));
}
