/**
 * Expressions, from left to right. Calls and transfers within one are emitted on the way, and the rest is returned.
 * Each is told how many bits of it are needed, so that a sum which is cut anyway is made no wider.
 */
import { asRefs, constant, equal, type Expr, gate, isZero, not, ones, rangeLength, slice } from '@decksmith/ir';
import { resized } from '@decksmith/parser-kit';
import { fail } from '@decksmith/source';
import { exactConstant, rangeOf, readConstant } from '../constants.ts';
import { checkWidth } from '../errors.ts';
import type { Node, Operation, Operator } from '../syntax.ts';
import { fieldOf } from './carriers.ts';
import type { Code } from './code.ts';
import { ban } from './context.ts';
import { folded } from './fold.ts';
import { apply, isNarrowable, isShift, OUTCOMES, resultWidth } from './operators.ts';
import { readPlace } from './places.ts';
import { loneBit, placeOf, selectBits, targetOf, targetWidth } from './references.ts';
import { fitted, type Representation, representationIn } from './representations.ts';
import { store } from './stores.ts';

interface Value {
  /** Its length by the rules of the language. */
  readonly width: number;
  /** All of it, or as many of its rightmost bits as were needed. */
  readonly bits: Expr;
}

const whole = (bits: Expr): Value => ({ width: bits.width, bits });

export const lowerValue = (code: Code, node: Node, needed = Infinity): Expr => lower(code, node, needed).bits;

function lower(code: Code, node: Node, needed: number): Value {
  const { width, bits } = code.context.nested(node.span, () => lowerNode(code, node, needed));
  return { width, bits: folded(slice(bits, 0, Math.min(width, needed))) };
}

function lowerNode(code: Code, node: Node, needed: number): Value {
  switch (node.kind) {
    case 'constant': {
      const { value, width } = exactConstant(node);
      return whole(constant(value, width));
    }
    case 'reference': {
      if (node.name.text !== 'UNDEFINED' || node.actuals || node.words || !node.bits)
        return whole(readPlace(placeOf(code, node), code.keeper(node.span)));
      const width = node.bits.pair ? rangeLength(rangeOf(node.bits.pair)) : 1;
      checkWidth(width, node);
      return whole(constant(0n, width));
    }
    case 'part':
      return whole(lowerPart(code, node));
    case 'unary':
      return lowerUnary(code, node, needed);
    case 'binary':
      return lowerBinary(code, node, needed);
    case 'transfer':
      return lowerTransfer(code, node, needed);
  }
}

function representationOf({ context, representation }: Code, { qualifiers }: Operator): Representation {
  const named = representationIn(qualifiers);
  if (qualifiers && !named) {
    context.diagnostics.warn(
      'ignored-qualifier',
      qualifiers.span,
      `this names no representation, so ${representation} applies`,
      {
        hint: 'the representations are TC, OC, SM and US',
      },
    );
  }
  return named ?? representation;
}

/** The bits of an expression are numbered down to 0. */
function lowerPart(code: Code, node: Extract<Node, { kind: 'part' }>): Expr {
  const value = lowerValue(code, node.operand);
  const shape = [{ left: value.width - 1, right: 0 }] as const;
  if ((loneBit(node.bits)?.kind ?? 'constant') !== 'constant') {
    const place = selectBits(code, asRefs(code.copy(value, node.span))!, shape, node.bits, node);
    return readPlace(place, code.keeper(node.span));
  }
  const { low, width } = fieldOf(shape, node.bits, node);
  return slice(value, low, width);
}

function lowerUnary(code: Code, node: Extract<Node, { kind: 'unary' }>, needed: number): Value {
  const representation = representationOf(code, node.operator);
  if (node.operator.text !== '-') {
    const { width, bits } = lower(code, node.operand, needed);
    return { width, bits: node.operator.text === 'NOT' ? not(bits) : bits };
  }
  if (representation === 'US')
    fail('bad-reference', node.operator.span, 'an unsigned value cannot be negated', {
      hint: 'write -{TC}, or subtract from 0',
    });
  const wanted = isNarrowable('-', representation) ? needed : Infinity;
  const operand = lower(code, node.operand, wanted);
  const width = operand.width + 1;
  checkWidth(width, node);
  const application = { operator: '-', representation, width: Math.min(width, wanted), keep: code.keeper(node.span) };
  return { width, bits: apply(application, constant(0n, 1), operand.bits) };
}

function lowerBinary(code: Code, node: Operation<'binary'>, needed: number): Value {
  const { text: operator } = node.operator;
  const representation = representationOf(code, node.operator);
  const matched = /EQL|NEQ/.test(operator) ? lowerMatch(code, node, representation) : undefined;
  if (matched) return whole(operator === 'EQL' ? matched : not(matched));
  const wanted = isNarrowable(operator, representation) ? needed : Infinity;
  const first = lower(code, node.left, wanted);
  const lowerRight = (): Value => lower(code, node.right, isShift(operator) ? Infinity : wanted);
  const [left, second] = code.second(node.span, lowerRight, (guard) => guard(first.bits));
  const width = resultWidth(operator, first.width, second.width);
  checkWidth(width, node);
  const right =
    operator === '/' || operator === 'MOD' ? divisor(code, second.bits, node.right, representation) : second.bits;
  const keep = code.keeper(node.span);
  const bits = apply({ operator, representation, width: Math.min(width, wanted), keep }, left, right);
  const outcomes = OUTCOMES[operator];
  if (outcomes) code.context.comparisons.set(bits, { left, right, representation, outcomes });
  return { width, bits };
}

function divisor(code: Code, value: Expr, { span }: Node, representation: Representation): Expr {
  const keep = code.keeper(span);
  const kept = keep(value);
  const condition = folded(apply({ operator: 'EQL', representation, width: 1, keep }, kept, constant(0n, 1)));
  const warning = ban({
    severity: 'warning',
    code: 'undefined-result',
    span,
    message: 'the divisor is 0',
    hint: 'the result means nothing; test the divisor first',
  });
  if (!isZero(condition)) code.emit({ kind: 'if', condition, then: [warning], otherwise: [], span });
  return kept;
}

/** Whether one operand matches the other, if that is a constant with `?`. */
function lowerMatch(code: Code, node: Operation<'binary'>, representation: Representation): Expr | undefined {
  const hasGaps = (side: Node): boolean => side.kind === 'constant' && side.text.includes('?');
  const [other, written] = hasGaps(node.left) ? [node.right, node.left] : [node.left, node.right];
  if (written.kind !== 'constant' || !hasGaps(written)) return undefined;
  const pattern = readConstant(written);
  const value = lowerValue(code, other);
  const fit = (bits: Expr): Expr =>
    fitted(bits, Math.max(value.width, pattern.width), representation, code.keeper(node.span));
  const free = fit(constant(ones(pattern.width) & ~pattern.care, pattern.width));
  return equal(gate('and', [fit(value), folded(not(free))]), fit(constant(pattern.value, pattern.width)));
}

/** Its own value is its right side, which is evaluated before the subscripts on its left. */
export function lowerTransfer(code: Code, node: Operation<'transfer'>, needed: number): Value {
  const { span, operator } = node;
  const size = targetWidth(code, node.left);
  checkWidth(size, node.left);
  const { width, bits } = lower(code, node.right, Math.max(size, needed));
  const value = needed > 0 && bits.op !== 'const' ? code.copy(bits, span) : bits;
  const [source, place] = code.second(
    span,
    () => targetOf(code, node.left),
    (guard) => guard(value),
  );
  const fit =
    operator.text === '<='
      ? fitted(source, size, representationOf(code, operator), code.keeper(span))
      : resized(source, size);
  store(code, place, folded(fit), span);
  return { width, bits: value };
}
