import { constant, type Expr, ones, operandsOf } from '@decksmith/ir';

/** The constant that an expression comes to, or else the expression. */
export function folded(expr: Expr): Expr {
  const value = valueOf(expr);
  return value === undefined ? expr : constant(value, expr.width);
}

function valueOf(expr: Expr): bigint | undefined {
  if (expr.op === 'const') return expr.value;
  if (expr.op === 'ref' || expr.op === 'read') return undefined;
  const operands = operandsOf(expr);
  const values: bigint[] = [];
  for (const operand of operands) {
    const value = valueOf(operand);
    if (value === undefined) return undefined;
    values.push(value);
  }
  const [first, second, third] = values as [bigint, bigint, bigint];
  switch (expr.op) {
    case 'not':
      return first ^ ones(expr.width);
    case 'and':
      return values.reduce((all, value) => all & value);
    case 'or':
      return values.reduce((all, value) => all | value);
    case 'xor':
      return values.reduce((all, value) => all ^ value);
    case 'reduce': {
      const count = first.toString(2).replaceAll('0', '').length;
      return BigInt({ and: count === expr.operand.width, or: count > 0, xor: count % 2 }[expr.gate]);
    }
    case 'equal':
      return BigInt(first === second);
    case 'add':
      return ((first + second) >> BigInt(expr.low)) & ones(expr.width);
    case 'concat':
      return values.reduce((all, value, at) => (all << BigInt(operands[at]!.width)) | value);
    case 'fan':
      return first * ones(expr.width);
    case 'mux':
      return first ? second : third;
  }
}

/** Whether it computes nothing and reads no memory, so that a second use costs nothing. */
export function isWiring(expr: Expr): boolean {
  if (expr.op === 'concat') return expr.parts.every(isWiring);
  if (expr.op === 'fan' || expr.op === 'not') return expr.operand.op === 'ref';
  return expr.op === 'ref' || expr.op === 'const';
}
