/** `rows * conditions` and BUSFN, which choose among the rows of a matrix. */
import { constant, equal, type Expr, gate, gated, memoryWord, rangeLength, slice } from '@decksmith/ir';
import { quote, toArray } from '@decksmith/parser-kit';
import { fail, plural, type Span } from '@decksmith/source';
import { failWidths } from '../errors.ts';
import type { Node, Reference } from '../syntax.ts';
import { decodedBy } from './calls.ts';
import { valueOf, valuesOf } from './expressions.ts';
import type { Memory, Scope, Storage } from './scope.ts';
import { columnsOf, rowsOfStorage, ungrouped } from './subscripts.ts';

/** What stands between the `!` signs. */
export function layersOf(matrix: Node): Node[] {
  const node = ungrouped(matrix);
  return node.kind === 'series' && node.operator === 'stack' ? toArray(node.items).flatMap(layersOf) : [node];
}

/** The storage that a node names, if it has several rows. */
function matrixAt(node: Node, scope: Scope): { node: Reference; storage: Storage } | undefined {
  if (node.kind !== 'reference') return undefined;
  const storage = scope.find(node.name);
  return storage && 'rows' in storage && rangeLength(storage.rows) > 1 ? { node, storage } : undefined;
}

/** A whole memory under the conditions `DCD(address)`, which needs no decoder. */
export function addressed(
  rows: Node,
  conditions: Node,
  scope: Scope,
): { node: Reference; memory: Memory; address: Expr } | undefined {
  const { node, storage } = matrixAt(ungrouped(rows), scope) ?? {};
  if (!node || storage?.kind !== 'memory' || node.rows || node.arguments) return undefined;
  const address = decodedBy(conditions, scope);
  return address && { node, memory: storage, address };
}

/** One condition for each of so many rows. A decoder may have more lines or fewer, as for a memory. */
export function conditionsFor(count: number, rows: Node, conditions: Node, scope: Scope): Expr[] {
  const decoded = count > 1 ? decodedBy(conditions, scope) : undefined;
  if (decoded) {
    const address = scope.share(decoded, 'address', conditions.span);
    const lines = Math.min(count, 2 ** address.width);
    return Array.from({ length: lines }, (_, row) => equal(address, constant(BigInt(row), address.width)));
  }
  const value = valueOf(conditions, scope, count);
  if (value.width === count) return bitsFromLeft(value, conditions.span, scope);
  const message = `${quote(conditions)} has ${plural(value.width, 'bit')}, but ${quote(rows)} has ${plural(count, 'row')}`;
  fail('width-mismatch', conditions.span, message, { hint: 'give one condition for each row; AND is written &' });
}

export function bitsFromLeft(value: Expr, span: Span, scope: Scope): Expr[] {
  const parts = value.op === 'concat' ? value.parts : [value];
  return parts.flatMap((part) => {
    const whole = part.width > 1 ? scope.share(part, 'conditions', span) : part;
    return Array.from({ length: whole.width }, (_, at) => slice(whole, whole.width - 1 - at, 1));
  });
}

export interface Choice {
  readonly condition: Expr;
  readonly row: Expr;
}

export function choicesOf(rows: Node, conditions: Node, scope: Scope, context: number | undefined): Choice[] {
  const layers = layersOf(rows);
  const matrices = layers.map((layer) => matrixAt(layer, scope));
  const vectors = valuesOf(
    layers.filter((_, at) => !matrices[at]),
    scope,
    context,
  ).values();
  const all = matrices.flatMap((matrix, at) => {
    const own = matrix ? rowsOfStorage(matrix.node, matrix.storage, scope) : [vectors.next().value!];
    return own.map((row) => ({ row, node: layers[at]! }));
  });
  const first = all[0]!;
  const odd = all.find(({ row }) => row.width !== first.row.width);
  if (odd) failWidths(odd.node, odd.row.width, first.node, first.row.width);
  return conditionsFor(all.length, rows, conditions, scope).map((condition, at) => ({ condition, row: all[at]!.row }));
}

export function orOf(choices: readonly Choice[]): Expr {
  return gate(
    'or',
    choices.map(({ condition, row }) => gated(condition, row)),
  );
}

/** The OR of the rows whose conditions hold. */
export function selected(rows: Node, conditions: Node, scope: Scope, context?: number): Expr {
  const word = addressed(rows, conditions, scope);
  if (!word) return orOf(choicesOf(rows, conditions, scope, context));
  const { id, columns } = word.memory;
  return columnsOf(memoryWord(id, rangeLength(columns), word.address), columns, word.node.columns, scope);
}
