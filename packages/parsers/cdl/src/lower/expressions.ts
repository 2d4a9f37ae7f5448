/**
 * Expressions and their widths. A constant has no width of its own where its surroundings give one: that of the operand
 * beside it, or else `want`, that of the place where the value goes.
 */
import { bitLength, concat, constant, type Expr, gate, mux, not, slice, totalWidth, zeroExtend } from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { fail, plural } from '@decksmith/source';
import { checkWidth } from '../errors.ts';
import { childrenOf, type Conditional, descendants, type Node } from '../syntax.ts';
import { applyBuiltIn } from './built-ins.ts';
import type { Scope } from './circuit.ts';
import { isDecimal, readNumber } from './numbers.ts';
import { callOperator } from './operators.ts';
import { readReference } from './references.ts';

export function lowerValue(node: Node, scope: Scope, want = 0): Expr {
  return scope.circuit.nested(node.span, () => lower(node, scope, want));
}

function lower(node: Node, scope: Scope, want: number): Expr {
  switch (node.kind) {
    case 'number': {
      const { value, width } = readNumber(node, scope.circuit.diagnostics);
      return constant(value, want ? Math.max(want, bitLength(value)) : width);
    }
    case 'reference':
      return readReference(node, scope);
    case 'group':
      return lowerValue(node.operand, scope, want);
    case 'complement':
      return not(lowerValue(node.operand, scope, adapts(node) ? want : 0));
    case 'or':
    case 'and':
      return gate(node.kind, conformal(childrenOf(node), scope, want));
    case 'concat':
      return concatenate(node, scope);
    case 'apply': {
      const operator = scope.circuit.operators.find(node.operator);
      return operator ? callOperator(operator, node, scope) : applyBuiltIn(node, scope, want);
    }
    case 'if':
      return choose(node, scope, want);
    case 'replace':
    case 'do':
    case 'return':
      return fail('misplaced', node.span, `${quote(node)} stands where a value is needed`, {
        hint: 'compare with .EQ.',
      });
  }
}

/** Whether it is made of constants alone. Under a complement, binary and hexadecimal ones keep the width of their digits. */
function adapts(node: Node): boolean {
  if (node.kind === 'number') return true;
  if (node.kind === 'reference' || node.kind === 'concat') return false;
  if (node.kind === 'if') return [...node.then, ...node.otherwise].every(adapts);
  if (node.kind !== 'complement') return childrenOf(node).every(adapts);
  return adapts(node.operand) && descendants([node]).every((inner) => inner.kind !== 'number' || isDecimal(inner));
}

/** Operands that stand side by side, with the constants among them as wide as the widest other one. */
export function lowerOperands(nodes: readonly Node[], scope: Scope, want: number): Expr[] {
  const fixed = nodes.map((node) => (adapts(node) ? undefined : lowerValue(node, scope, want)));
  const width = fixed.reduce((most, value) => Math.max(most, value?.width ?? 0), 0) || want;
  return nodes.map((node, at) => fixed[at] ?? lowerValue(node, scope, width));
}

export function widened(values: readonly Expr[]): Expr[] {
  const width = values.reduce((most, value) => Math.max(most, value.width), 0);
  return values.map((value) => extend(value, width));
}

const extend = (value: Expr, width: number): Expr =>
  value.op === 'const' ? constant(value.value, width) : zeroExtend(value, width);

/** The operands of a bitwise operator, which must have one width. */
export function conformal(nodes: readonly Node[], scope: Scope, want: number): Expr[] {
  const values = lowerOperands(nodes, scope, want);
  const first = nodes.findIndex((node) => !adapts(node));
  if (first < 0) return widened(values);
  const { width } = values[first]!;
  const differing = [...nodes.keys()].filter((at) => values[at]!.width !== width);
  const odd = differing.find((at) => !adapts(nodes[at]!)) ?? differing[0];
  if (odd === undefined) return values;
  const message = `${quote(nodes[odd]!)} has ${plural(values[odd]!.width, 'bit')}, but ${quote(nodes[first]!)} has ${width}`;
  return fail('width-mismatch', nodes[odd]!.span, message, {
    hint: '+ is OR and * is AND, bit by bit; add with .ADD., and let a bit pass a word with IF(BIT)THEN(WORD)ELSE(0)',
  });
}

function concatenate(node: Node, scope: Scope): Expr {
  const parts = childrenOf(node).map((part) => {
    const value = lowerValue(part, scope);
    if (part.kind === 'number' && isDecimal(part) && part.text.length > 1) {
      scope.circuit.diagnostics.warn(
        'width-mismatch',
        part.span,
        `${quote(part)} is decimal, and gives ${plural(value.width, 'bit')} here`,
        {
          hint: '- concatenates; write binary digits after a semicolon, as in A-;01, and subtract with .SUB.',
        },
      );
    }
    return value;
  });
  checkWidth(totalWidth(parts), node);
  return concat(parts);
}

function choose({ condition, then, otherwise, span }: Conditional, scope: Scope, want: number): Expr {
  if (then.length !== 1 || otherwise.length !== 1) {
    fail('syntax', span, 'as a value, IF needs one expression after THEN and one after ELSE', {
      hint: 'write IF(A.EQ.0)THEN(B)ELSE(C)',
    });
  }
  const test = lowerCondition(condition, scope);
  const [yes, no] = widened(lowerOperands([then[0]!, otherwise[0]!], scope, want));
  return mux(test, yes!, no!);
}

export function lowerCondition(node: Node, scope: Scope): Expr {
  const value = lowerValue(node, scope, 1);
  if (value.width === 1) return value;
  return fail('width-mismatch', node.span, `a condition is one bit, but ${quote(node)} has ${value.width}`, {
    hint: 'select a bit, or compare it, as in A.NE.0',
  });
}

/** A value for a place of `width` bits. A narrower one gets zeros in front, and a wider one keeps its right end. */
export function lowerInto(node: Node, scope: Scope, width: number, place: string): Expr {
  const value = lowerValue(node, scope, width);
  if (value.width <= width) return extend(value, width);
  if (node.kind === 'number') {
    fail('out-of-range', node.span, `${quote(node)} does not fit ${place}, which has ${plural(width, 'bit')}`, {
      hint: 'a constant is decimal unless it starts with ; (binary) or : (hexadecimal)',
    });
  }
  if (node.kind !== 'apply' || node.operator.text !== '.MPY.') {
    scope.circuit.diagnostics.warn(
      'width-mismatch',
      node.span,
      `${quote(node)} has ${value.width} bits, but ${place} has ${width}`,
      {
        hint: 'the bits on the left are lost; select those that are meant',
      },
    );
  }
  return slice(value, 0, width);
}
