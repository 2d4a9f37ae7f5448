/** Builds conditions that are short to read. With few distinct tests, a truth table shows what can be left out. */
import { type Expr, FALSE, gate, isOnes, isZero, not, operandsOf, slice, TRUE } from '@decksmith/ir';

const MOST_TESTS = 10;
/** A comparison of so few bits counts as their tests, which shows when cases leave no other value. */
const NARROW = 4;
const MOST_SIZE = 120;

/** The operations in an expression, counted up to a bound. */
export function sizeOf(expr: Expr, bound: number): number {
  let size = 0;
  for (const open = [expr]; open.length && size <= bound; size++) open.push(...operandsOf(open.pop()!).slice(0, bound));
  return size;
}

export const opposite = (expr: Expr): Expr =>
  expr.op === 'not' ? expr.operand : expr.width === 1 && expr.op === 'const' ? (expr.value ? FALSE : TRUE) : not(expr);

/** Equal for small expressions that say the same in the same way. */
const keyOf = (expr: Expr): string =>
  expr.op === 'ref'
    ? `${expr.facility} ${expr.low}`
    : JSON.stringify(expr, (_, value: unknown) => (typeof value === 'bigint' ? `${value}` : value));

/** The AND or the OR of single bits. */
export function joined(op: 'and' | 'or', given: readonly Expr[]): Expr {
  const [neutral, decisive] = op === 'and' ? [TRUE, FALSE] : [FALSE, TRUE];
  const [isNeutral, isDecisive] = op === 'and' ? [isOnes, isZero] : [isZero, isOnes];
  if (given.some(isDecisive)) return decisive;
  const flat = given.flatMap((one) => (one.op === op && one.operands.length < MOST_SIZE ? one.operands : one));
  const operands = [...new Set(flat)].filter((one) => !isNeutral(one));
  if (operands.length < 2) return operands[0] ?? neutral;
  const whole = gate(op, operands);
  const known = sizeOf(whole, MOST_SIZE) <= MOST_SIZE && tablesOf(operands);
  if (!known) return whole;

  const { tables, all } = known;
  const valueOf = (some: readonly bigint[]): bigint =>
    op === 'and' ? some.reduce((a, b) => a & b, all) : some.reduce((a, b) => a | b, 0n);
  const value = valueOf(tables);
  if (value === 0n || value === all) return value ? TRUE : FALSE;
  for (let at = operands.length - 1; at >= 0; at--) {
    if (valueOf(tables.toSpliced(at, 1)) !== value) continue;
    for (const list of [tables, operands]) list.splice(at, 1);
  }
  return gate(op, operands);
}

/** Tests are taken as independent, which can only hide that something could be left out. */
function tablesOf(exprs: readonly Expr[]): { tables: bigint[]; all: bigint } | undefined {
  const all = (1n << (1n << BigInt(MOST_TESTS))) - 1n;
  const tests = new Map<string, bigint>();
  const tableOf = (expr: Expr): bigint => {
    if (expr.op === 'not') return all ^ tableOf(expr.operand);
    if (expr.op === 'and') return expr.operands.reduce((table, one) => table & tableOf(one), all);
    if (expr.op === 'or') return expr.operands.reduce((table, one) => table | tableOf(one), 0n);
    if (expr.op === 'equal' && expr.left.op === 'ref' && expr.right.op === 'const' && expr.left.width <= NARROW) {
      const [subject, { value }] = [expr.left, expr.right];
      const bits = Array.from({ length: subject.width }, (_, bit) => tableOf(slice(subject, bit, 1)));
      return bits.reduce((table, one, bit) => table & ((value >> BigInt(bit)) & 1n ? one : all ^ one), all);
    }
    const key = keyOf(expr);
    if (!tests.has(key)) tests.set(key, tests.size < MOST_TESTS ? all / ((1n << (1n << BigInt(tests.size))) + 1n) : 0n);
    return tests.get(key)!;
  };
  const tables = exprs.map(tableOf);
  return tests.size <= MOST_TESTS ? { tables, all } : undefined;
}
