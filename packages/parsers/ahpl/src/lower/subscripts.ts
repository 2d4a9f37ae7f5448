import { concat, type Expr, memoryWord, type Range, rangeLength, selectBits, slice, subscriptAt } from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { fail, limits } from '@decksmith/source';
import { checkWidth } from '../errors.ts';
import type { Bounds, Node, Reference } from '../syntax.ts';
import { rangeOf } from './integers.ts';
import type { Scope, Storage } from './scope.ts';

function within(bounds: Bounds, declared: Range, what: string, scope: Scope): Range {
  const range = rangeOf(bounds, scope);
  const { left, right } = declared;
  const isInside = (end: number): boolean => end >= Math.min(left, right) && end <= Math.max(left, right);
  if (isInside(range.left) && isInside(range.right)) return range;
  const asked = bounds.last ? `${range.left}:${range.right}` : range.left;
  fail('out-of-range', bounds.span, `there is no ${what} ${asked}`, {
    hint: `the ${what}s are numbered from ${left} to ${right}`,
  });
}

/** Some bits of a value whose own are numbered by `columns`. */
export function columnsOf(value: Expr, columns: Range, bounds: Bounds | null, scope: Scope): Expr {
  if (!bounds) return value;
  const range = within(bounds, columns, 'column', scope);
  const isReversed = (range.left - range.right) * (columns.left - columns.right) < 0;
  if (isReversed) scope.lowering.meter.spend(rangeLength(range), bounds.span);
  const whole = isReversed && value.op !== 'read' ? scope.share(value, 'reversed', bounds.span) : value;
  return selectBits({ shape: [columns] }, whole, [range])!;
}

/** The rows that a reference names, each cut to its columns. */
export function rowsOfStorage(node: Reference, storage: Storage, scope: Scope): Expr[] {
  if (node.arguments) {
    fail('bad-reference', node.span, `${node.name.text} is no unit, and takes no arguments`, {
      hint: 'columns stand in [ ], and rows in < >',
    });
  }
  const range = node.rows ? within(node.rows, storage.rows, 'row', scope) : storage.rows;
  const count = rangeLength(range);
  if (count > limits.width) {
    fail('limit', node.span, `${quote(node)} takes more than ${limits.width} rows at once`, {
      hint: 'choose a row of the whole memory with DCD',
    });
  }
  scope.lowering.meter.spend(count - 1, node.span);
  const width = rangeLength(storage.columns);
  return Array.from({ length: count }, (_, at) => {
    const row = subscriptAt(range, count - 1 - at);
    const whole =
      storage.kind === 'memory'
        ? memoryWord(storage.id, width, row)
        : slice(storage.value, Math.abs(row - storage.rows.right) * width, width);
    return columnsOf(whole, storage.columns, node.columns, scope);
  });
}

export function joined(parts: readonly Expr[], node: Node): Expr {
  const whole = concat(parts);
  checkWidth(whole.width, node);
  return whole;
}

/** What stands within parentheses. */
export function ungrouped(node: Node): Node {
  return node.kind === 'group' && !node.columns ? ungrouped(node.inner) : node;
}
