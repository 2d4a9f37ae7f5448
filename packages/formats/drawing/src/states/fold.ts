import {
  asDifference,
  constant,
  equal,
  type Expr,
  FALSE,
  gate,
  isOnes,
  isZero,
  mapOperands,
  not,
  ones,
  TRUE,
} from '@decksmith/ir';
import { joined, opposite } from './conditions.ts';

/** @param known What each part has come to, so that a shared one is visited once. */
export function simplified(expr: Expr, known: Map<Expr, Expr>): Expr {
  if (!known.has(expr)) known.set(expr, reduced(mapOperands(expr, (operand) => simplified(operand, known))));
  return known.get(expr)!;
}

/** One operation, with what its constant operands decide. */
export function reduced(expr: Expr): Expr {
  const { width } = expr;
  switch (expr.op) {
    case 'not':
      return expr.operand.op === 'const' ? constant(expr.operand.value ^ ones(width), width) : opposite(expr.operand);
    case 'and':
    case 'or':
    case 'xor': {
      const { op } = expr;
      if (width === 1 && op !== 'xor') return joined(op, expr.operands);
      if (op === 'and' && expr.operands.some(isZero)) return constant(0n, width);
      const rest = expr.operands.filter((one) => !(op === 'and' ? isOnes : isZero)(one));
      const values = expr.operands.flatMap((one) => (one.op === 'const' ? one.value : []));
      if (values.length < expr.operands.length) return gate(op, rest);
      return constant(
        values.reduce((a, b) => (op === 'and' ? a & b : op === 'or' ? a | b : a ^ b)),
        width,
      );
    }
    case 'equal': {
      const { left, right } = expr;
      if (right.op !== 'const') return left.op === 'const' ? reduced(equal(right, left)) : expr;
      if (left.op === 'not' && !asDifference(left)) return reduced(equal(left.operand, reduced(not(right))));
      if (left.op === 'const') return left.value === right.value ? TRUE : FALSE;
      return left.width > 1 ? expr : right.value ? left : opposite(left);
    }
    case 'mux': {
      const { condition, then, otherwise } = expr;
      if (condition.op === 'const') return condition.value ? then : otherwise;
      if (width > 1) return expr;
      return joined('or', [joined('and', [condition, then]), joined('and', [opposite(condition), otherwise])]);
    }
    case 'fan':
      return expr.operand.op === 'const' ? constant(expr.operand.value * ones(width), width) : expr;
    case 'concat': {
      let value = 0n;
      for (const part of expr.parts) {
        if (part.op !== 'const') return expr;
        value = (value << BigInt(part.width)) | part.value;
      }
      return constant(value, width);
    }
    case 'add': {
      const { left, right, low } = expr;
      if (left.op !== 'const' || right.op !== 'const') return expr;
      return constant(((left.value + right.value) >> BigInt(low)) & ones(width), width);
    }
    case 'reduce': {
      const { operand } = expr;
      if (expr.gate === 'xor') return expr;
      const isAll = reduced(equal(operand, constant(expr.gate === 'and' ? ones(operand.width) : 0n, operand.width)));
      return expr.gate === 'and' ? isAll : opposite(isAll);
    }
    case 'const':
    case 'ref':
    case 'read':
      return expr;
  }
}
