/** Transfers and connections, with conditions on either side. */
import {
  anyOf,
  concat,
  type Expr,
  memoryWord,
  placeParts,
  rangeLength,
  type Ref,
  slice,
  type Statement,
  totalWidth,
  TRUE,
} from '@decksmith/ir';
import { quote, toArray } from '@decksmith/parser-kit';
import { fail, type Span } from '@decksmith/source';
import { checkWidth, failWidths } from '../errors.ts';
import type { Assignment, Node, Reference } from '../syntax.ts';
import { valueLike } from './expressions.ts';
import { failUndeclared } from './integers.ts';
import type { Scope } from './scope.ts';
import { addressed, choicesOf, conditionsFor, layersOf, orOf } from './selection.ts';
import { rowsOfStorage, ungrouped } from './subscripts.ts';

/** Bits of a facility or a word of a memory, and the action that gives them a value. */
interface Part {
  readonly place: Expr;
  readonly width: number;
  readonly action: 'transfer' | 'connect';
}

/** A catenation of parts, which takes the source if its condition holds. */
interface Destination {
  readonly parts: readonly Part[];
  readonly node: Node;
  readonly condition?: Expr;
}

const when = (condition: Expr | undefined, then: Statement[], span: Span): Statement[] =>
  condition ? [{ kind: 'if', condition, then, otherwise: [], span }] : then;

export function lowerAssignment(assignment: Assignment, scope: Scope): Statement[] {
  const { span } = assignment;
  const destinations = destinationsOf(assignment, scope);
  const first = destinations[0]!;
  const width = totalWidth(first.parts);
  checkWidth(width, first.node);
  const odd = destinations.find(({ parts }) => totalWidth(parts) !== width);
  if (odd) failWidths(odd.node, totalWidth(odd.parts), first.node, width);
  const { source, gate } = sourceOf(assignment, width, first.node, scope);
  const statements = destinations.flatMap(({ parts, condition }) =>
    when(condition, actionsOf(parts, source, span), span),
  );
  return when(gate, statements, span);
}

/** A connection whose conditions are all 0 is not made, and so leaves the bus to others. A transfer then loads 0. */
function sourceOf(
  { kind, source }: Assignment,
  width: number,
  target: Node,
  scope: Scope,
): { source: Expr; gate?: Expr } {
  const node = ungrouped(source);
  if (kind === 'transfer' || node.kind !== 'selection' || layersOf(node.rows).some((layer) => isMemory(layer, scope)))
    return { source: valueLike(source, scope, width, target) };
  const choices = choicesOf(node.rows, node.conditions, scope, width);
  const { row } = choices[0]!;
  if (row.width !== width) failWidths(node.rows, row.width, target, width);
  return { source: choices.length > 1 ? orOf(choices) : row, gate: anyOf(choices.map(({ condition }) => condition)) };
}

const isMemory = (node: Node, scope: Scope): boolean =>
  node.kind === 'reference' && !node.rows && scope.find(node.name)?.kind === 'memory';

function destinationsOf({ kind, target }: Assignment, scope: Scope): Destination[] {
  const node = ungrouped(target);
  if (node.kind !== 'selection') return [{ parts: rowsOf(node, kind, scope).flat(), node }];
  const word = kind === 'transfer' && addressed(node.rows, node.conditions, scope);
  if (word) {
    const width = rangeLength(word.memory.columns);
    const place = memoryWord(word.memory.id, width, word.address);
    return [{ parts: [{ place, width, action: 'transfer' }], node: node.rows }];
  }
  const rows = layersOf(node.rows).flatMap((layer) =>
    rowsOf(layer, kind, scope).map((parts) => ({ parts, node: layer })),
  );
  return conditionsFor(rows.length, node.rows, node.conditions, scope).map((condition, at) => ({
    ...rows[at]!,
    condition,
  }));
}

/** A matrix has several rows, and anything else one. */
function rowsOf(target: Node, kind: Assignment['kind'], scope: Scope): Part[][] {
  const node = ungrouped(target);
  if (node.kind === 'reference') return namedRows(node, kind, scope).map((part) => [part]);
  if (node.kind === 'series' && node.operator === 'row')
    return [toArray(node.items).flatMap((item) => rowsOf(item, kind, scope).flat())];
  fail('bad-target', node.span, `${quote(node)} cannot take a value`, {
    hint: 'a target is a name, some of its bits or a catenation, perhaps with conditions: (A ! B) * (F, G)',
  });
}

function namedRows(node: Reference, kind: Assignment['kind'], scope: Scope): Part[] {
  const { text, span } = node.name;
  const entry = scope.find(node.name) ?? failUndeclared(node.name, scope);
  if (entry.kind === 'number' || entry.kind === 'unit' || entry.kind === 'input') {
    fail(
      'bad-target',
      span,
      `${text} is ${entry.kind === 'input' ? 'an' : 'a'} ${entry.kind}, and takes no value here`,
      {
        hint: 'transfer to MEMORY, or connect to OUTPUTS or BUSES',
      },
    );
  }
  if (kind === 'transfer' && entry.kind === 'bus') {
    fail('bad-target', span, `${text} has no flip-flops to transfer to`, {
      hint: 'connect to it with =, or declare it in MEMORY; an output may be declared in both',
    });
  }
  if (kind === 'connection' && entry.kind !== 'bus')
    fail('bad-target', span, `${text} is storage, and takes no connection`, { hint: 'transfer to it with <=' });
  const rows = rowsOfStorage(node, entry, scope);
  if (entry.kind === 'oneShot') return [{ place: entry.trigger, width: 1, action: 'connect' }];
  if (entry.kind !== 'memory' && entry.value.op === 'ref') scope.lowering.driven.add(entry.value.facility);
  return rows.map((place) => ({ place, width: place.width, action: kind === 'transfer' ? kind : 'connect' }));
}

/** One action where the parts are alike, and otherwise one for each. */
function actionsOf(parts: readonly Part[], source: Expr, span: Span): Statement[] {
  const { action } = parts[0]!;
  const isAlike = parts.every((part) => part.action === action && part.place.op !== 'read');
  const places = parts.map(({ place }) => place);
  if (isAlike) return [actionOf(action, concat(places), source, span)];
  return placeParts(places).map(({ part, offset }, at) =>
    actionOf(parts[at]!.action, part, slice(source, offset, part.width), span),
  );
}

function actionOf(kind: Part['action'], place: Expr, source: Expr, span: Span): Statement {
  if (place.op === 'read')
    return { kind: 'store', memory: place.memory, address: place.address, source, enable: TRUE, span };
  const target = (place.op === 'concat' ? place.parts : [place]) as readonly Ref[];
  return kind === 'connect' ? { kind, target, source, span } : { kind, target, source, enable: TRUE, span };
}
