import { type Expr, operandsOf, totalWidth } from '@decksmith/ir';
import { limits } from '@decksmith/source';
import { about, type Codec, oneOf } from '../codec/codec.ts';
import { list, variant } from '../codec/composite.ts';
import type { Path, Walk } from '../codec/walk.ts';
import { requireFit, requireWidth } from '../kit.ts';
import type { Scope } from './scope.ts';

/** The table of a design's expressions. */
export function expressionTable(scope: Scope): Codec<undefined> {
  const { kit, named: operand } = scope;
  const { width, index: low } = kit;
  const operands = list(operand, 1);
  const row = kit.define(
    'Expression',
    'An unsigned value, whose bit 0 is the rightmost. Nothing is widened implicitly.',
    () =>
      variant<Expr, 'op'>('op', {
        ref: ['Bits of a facility, from "low" up.', { width, facility: scope.facility(), low }],
        const: ['A constant.', { width, value: kit.value }],
        read: [
          'Bits of a memory word, from "low" up; 0 beyond the last word.',
          { width, memory: scope.facility('memory'), address: operand, low },
        ],
        not: ['The complement.', { width, operand }],
        and: ['Bit by bit.', { width, operands }],
        or: ['Bit by bit.', { width, operands }],
        xor: ['Bit by bit.', { width, operands }],
        reduce: ['A gate over all bits of the operand.', { width: oneOf(1), gate: oneOf('and', 'or', 'xor'), operand }],
        equal: ['Whether two values of one width are equal.', { width: oneOf(1), left: operand, right: operand }],
        add: [
          'Bits of a sum, from "low" up. The operands have "low" + "width" bits.',
          { width, low, left: operand, right: operand },
        ],
        concat: ['Parts side by side, leftmost first.', { width, parts: operands }],
        fan: ['One bit, copied "width" times.', { width, operand }],
        mux: ['One of two values, by one bit.', { width, condition: operand, then: operand, otherwise: operand }],
      }),
  );
  // Listings write a shared part out wherever it is used.
  const sizes = new Map<Expr, number>();
  const table = scope.expressions.field(row, (expr, walk) => {
    checkExpression(expr, scope, walk);
    const size = operandsOf(expr).reduce((sum, part) => sum + (sizes.get(part) ?? 1), 1);
    if (size > limits.gates)
      walk.fail(
        `written out, this expression has more than ${limits.gates} operations; connect its shared parts to terminals`,
      );
    if (size > 1) sizes.set(expr, size);
  });
  return about('All expressions, which refer to each other by index, in any order but with no cycle.', table);
}

function checkExpression(expr: Expr, scope: Scope, walk: Walk): void {
  const operand = (part: Expr, width: number, ...steps: Path): void => {
    scope.requireValue(part, walk, ...steps);
    requireWidth(part.width, width, walk, ...steps);
  };
  switch (expr.op) {
    case 'const':
      return requireFit(expr.value, expr.width, walk, 'value');
    case 'ref':
      return scope.requireBits(expr.facility, expr, walk);
    case 'read':
      scope.requireBits(expr.memory, expr, walk);
      return scope.requireValue(expr.address, walk, 'address');
    case 'not':
      return operand(expr.operand, expr.width, 'operand');
    case 'and':
    case 'or':
    case 'xor':
      return expr.operands.forEach((part, at) => operand(part, expr.width, 'operands', at));
    case 'reduce':
      return scope.requireValue(expr.operand, walk, 'operand');
    case 'equal':
    case 'add': {
      const width = expr.op === 'add' ? expr.low + expr.width : expr.left.width;
      operand(expr.left, width, 'left');
      return operand(expr.right, width, 'right');
    }
    case 'concat':
      expr.parts.forEach((part, at) => scope.requireValue(part, walk, 'parts', at));
      return requireWidth(totalWidth(expr.parts), expr.width, walk, 'parts');
    case 'fan':
      return operand(expr.operand, 1, 'operand');
    case 'mux':
      operand(expr.condition, 1, 'condition');
      operand(expr.then, expr.width, 'then');
      return operand(expr.otherwise, expr.width, 'otherwise');
  }
}
