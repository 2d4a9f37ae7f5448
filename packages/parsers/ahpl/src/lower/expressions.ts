import { constant, type Expr, fan, type Gate, gate, not, reduce } from '@decksmith/ir';
import { failNesting, quote, toArray } from '@decksmith/parser-kit';
import { fail, limits, type Span } from '@decksmith/source';
import { checkWidth, failWidths, TOO_MUCH } from '../errors.ts';
import type { Node, Reference, Series } from '../syntax.ts';
import { callOf, unitNamed } from './calls.ts';
import { fitted, fromZero, integerOf, numberOf } from './integers.ts';
import type { Scope } from './scope.ts';
import { selected } from './selection.ts';
import { columnsOf, joined, rowsOfStorage } from './subscripts.ts';

/** @param context The width that a bare number takes. The result may have another. */
export function valueOf(node: Node, scope: Scope, context?: number): Expr {
  const { lowering } = scope;
  if (lowering.openUnits.length > 0) lowering.meter.spend(1, node.span);
  return lowering.meter.nested(node.span, () => lowerNode(node, scope, context));
}

/** A value that must be as wide as `other`. */
export function valueLike(node: Node, scope: Scope, width: number, other: { readonly span: Span }): Expr {
  const value = valueOf(node, scope, width);
  return value.width === width ? value : failWidths(node, value.width, other, width);
}

/** Values among which a bare number takes the width of the widest other, or of the context if those are single bits. */
export function valuesOf(nodes: readonly Node[], scope: Scope, context?: number): Expr[] {
  const sized = nodes.map((node) => (isBare(node, scope) ? undefined : valueOf(node, scope, context)));
  const widest = sized.reduce((most, value) => Math.max(most, value?.width ?? 0), 0);
  const width = widest > 1 ? widest : (context ?? (widest || undefined));
  return sized.map((value, at) => value ?? valueOf(nodes[at]!, scope, width));
}

/** Whether it has no width of its own. */
export function isBare(node: Node, scope: Scope, depth = 0): boolean {
  if (depth > limits.nesting) failNesting(TOO_MUCH, node.span);
  switch (node.kind) {
    case 'number':
      return true;
    case 'reference':
      return scope.find(node.name)?.kind === 'number';
    case 'group':
      return !node.columns && isBare(node.inner, scope, depth + 1);
    case 'prefixed':
      return node.sign.type === 'not' && isBare(node.operand, scope, depth + 1);
    case 'bits':
    case 'encode':
    case 'selection':
    case 'series':
      return false;
  }
}

function lowerNode(node: Node, scope: Scope, context: number | undefined): Expr {
  switch (node.kind) {
    case 'number':
      return bareNumber(numberOf(node.token), node, context);
    case 'bits': {
      const wrong = node.digits.find(({ text }) => /[2-9]/.test(text));
      if (wrong)
        fail('bad-constant', wrong.span, `${quote(wrong)} is not a bit`, {
          hint: 'write \\1,0,1\\, or 3$5 in decimal',
        });
      const digits = node.digits.map(({ text }) => text).join('');
      checkWidth(digits.length, node);
      return constant(BigInt(`0b${digits}`), digits.length);
    }
    case 'encode': {
      const width = Number(integerOf(node.width, scope));
      if (width < 1)
        fail('bad-constant', node.span, `${quote(node)} has no bits`, { hint: 'the width comes first, as in 4$0' });
      checkWidth(width, node);
      return fitted(integerOf(node.value, scope), width, node.value.span);
    }
    case 'reference':
      return referenceValue(node, scope, context);
    case 'group': {
      const inner = valueOf(node.inner, scope, node.columns ? undefined : context);
      return columnsOf(inner, fromZero(inner.width), node.columns, scope);
    }
    case 'prefixed': {
      const { type } = node.sign;
      if (type === 'not') return not(valueOf(node.operand, scope, context));
      return reduce(type === 'allAnd' ? 'and' : type === 'allOr' ? 'or' : 'xor', valueOf(node.operand, scope));
    }
    case 'selection':
      return selected(node.rows, node.conditions, scope, context);
    case 'series':
      return seriesValue(node, scope, context);
  }
}

function bareNumber(value: bigint, node: Node, context: number | undefined): Expr {
  if (context !== undefined || value <= 1n) return fitted(value, context ?? 1, node.span);
  fail('bad-constant', node.span, `nothing tells how many bits ${quote(node)} has`, {
    hint: `give its width, as in 8$${quote(node)}`,
  });
}

function referenceValue(node: Reference, scope: Scope, context: number | undefined): Expr {
  const entry = scope.find(node.name);
  // A comparator's output may well be called GT, and its arguments tell the comparison from it.
  if (!entry || entry.kind === 'unit' || (node.arguments && unitNamed(node.name.text, scope)))
    return callOf(node, scope);
  if (entry.kind !== 'number') return joined(rowsOfStorage(node, entry, scope), node);
  if (node.rows ?? node.columns ?? node.arguments) {
    fail('bad-reference', node.span, `${node.name.text} is a number`, {
      hint: `give it bits first, as in (4$${node.name.text})[0]`,
    });
  }
  return bareNumber(entry.value, node, context);
}

function seriesValue(node: Series, scope: Scope, context: number | undefined): Expr {
  const items = toArray(node.items);
  switch (node.operator) {
    case 'stack':
      return fail('misplaced', node.span, `${quote(node)} has several rows, and nothing chooses among them`, {
        hint: 'give each row a condition, as in (A ! B) * (F, G); a complement is written ^A',
      });
    case 'row':
      return joined(
        items.map((item) => valueOf(item, scope)),
        node,
      );
    case 'and':
    case 'or':
    case 'xor':
      return gateValue(node.operator, items, scope, context);
  }
}

function gateValue(operator: Gate, items: readonly Node[], scope: Scope, context: number | undefined): Expr {
  const mixed = operator === 'or' && items.find((item) => item.kind === 'series' && item.operator === 'xor');
  if (mixed) {
    scope.lowering.diagnostics.warn('precedence', mixed.span, `${quote(mixed)} is taken before the + beside it`, {
      hint: 'the report gives @ and + no order; add parentheses',
    });
  }
  const values = valuesOf(items, scope, context);
  const widest = values.reduce((best, { width }, at) => (width > values[best]!.width ? at : best), 0);
  const { width } = values[widest]!;
  const operands = values.map((value, at) => {
    if (value.width === width) return value;
    return value.width === 1 ? fan(value, width) : failWidths(items[at]!, value.width, items[widest]!, width);
  });
  return gate(operator, operands);
}
