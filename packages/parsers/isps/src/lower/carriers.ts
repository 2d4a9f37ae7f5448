/** Gives each carrier its storage: a register, a memory, what a REF parameter is bound to, or an overlay of those. */
import { type Range, rangeLength, type Shape, shapeWidth } from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { fail, plural, type Span } from '@decksmith/source';
import { rangeOf } from '../constants.ts';
import { failQuietly } from '../errors.ts';
import type { Bits, Node, Reference } from '../syntax.ts';
import type { Context } from './context.ts';
import { type Entity, has, isProcedure, lookUp, scopesOf, type Structure } from './entities.ts';
import { nowhere } from './places.ts';
import { part, regrouped, single, sizeOf, type Storage, wholeMemory } from './storage.ts';

/** The REF parameters of a call and of the procedures around it, and then the overlays that may lie on those. */
export type Bindings = Context['storage'];

export const isBelowRef = (entity: Entity): boolean =>
  scopesOf(entity).some((scope, at) => at > 0 && scope.formals.some((formal) => has(formal, 'REF')));

export function structureOf(entity: Entity, { span }: { readonly span: Span }): Structure {
  if (entity.structure) return entity.structure;
  fail('bad-reference', span, `${entity.name} has no bits`, {
    hint: `to give it a value, declare it as ${entity.name}<0:7>${isProcedure(entity) ? `; to call it, write ${entity.name}()` : ''}`,
  });
}

export function storageOf(entity: Entity, bindings: Bindings, context: Context): Storage {
  const { name, head, body } = entity;
  const structure = structureOf(entity, head);
  const isBound = has(entity, 'REF') || (body?.kind === 'mapping' && isBelowRef(entity));
  const known = isBound ? bindings : context.storage;
  const found = known.get(entity);
  if (found === 'failed') failQuietly();
  if (found === 'pending')
    fail('recursion', head.span, `${name} is defined by itself`, {
      hint: 'an overlay must come down to other carriers',
    });
  if (found) return found;
  known.set(entity, 'pending');
  try {
    const storage =
      body?.kind === 'mapping'
        ? context.nested(head.span, () => overlay(entity, rowsOf(body.value, entity, bindings, context), body.value))
        : allocate(entity, structure, context);
    known.set(entity, storage);
    return storage;
  } catch (error) {
    known.set(entity, 'failed');
    throw error;
  }
}

function allocate(entity: Entity, { words, shape, width, count }: Structure, { builder }: Context): Storage {
  // Only a procedure that nothing calls has a REF parameter that is not bound.
  if (has(entity, 'REF')) return { ...single(nowhere(width), width), count };
  const named = { localName: entity.name, block: entity.block, shape, span: entity.head.name.span };
  if (!words) return single([builder.addFacility({ ...named, kind: 'register', initial: 0n })], width);
  const first = Math.min(words.left, words.right);
  const role = {
    kind: 'memory',
    words: count,
    contents: new Map<number, bigint>(),
    ...(first > 0 && { first }),
  } as const;
  return wholeMemory(builder.addFacility({ ...named, ...role }).facility, count, width, words.left > words.right);
}

/** An entity's structure, laid over rows of as many bits. */
export function overlay(entity: Entity, rows: readonly Storage[], node: Node): Storage {
  const structure = entity.structure!;
  const size = rows.reduce((sum, row) => sum + sizeOf(row), 0);
  if (size === sizeOf(structure)) return regrouped(rows, structure.width, node.span);
  fail(
    'width-mismatch',
    node.span,
    `${quote(node)} has ${plural(size, 'bit')}, but ${entity.name} has ${sizeOf(structure)}`,
    {
      hint: 'both must have the same number of bits in all',
    },
  );
}

/** The carriers that are joined by `@`. */
export function referencesIn(node: Node): Reference[] {
  const references: Reference[] = [];
  for (const pending = [node]; pending.length > 0;) {
    const next = pending.pop()!;
    if (next.kind === 'binary' && next.operator.text === '@') pending.push(next.right, next.left);
    else if (next.kind === 'reference') references.push(next);
    else
      fail('bad-target', next.span, `${quote(next)} is no carrier`, {
        hint: 'only carriers, joined by @, can stand here',
      });
  }
  return references;
}

/** Carriers with constant subscripts. An array with none is all of its words. */
export function rowsOf(node: Node, within: Entity, bindings: Bindings, context: Context): Storage[] {
  return referencesIn(node).map((reference) => {
    const entity = lookUp(reference.name, within);
    const { words, shape, count } = structureOf(entity, reference);
    if (reference.actuals)
      fail('bad-target', reference.span, `${quote(reference)} is a call`, { hint: 'only carriers can stand here' });
    if (reference.words && !words) failNoWords(reference);
    const range = reference.words && rangeOf(reference.words);
    const ends = range && [range.left, range.right].map((word) => positionIn(words!, word, reference));
    const bits = fieldOf(shape, reference.bits, reference);
    context.spend(1, reference.span);
    return part(storageOf(entity, bindings, context), ends?.[0] ?? 0, ends?.[1] ?? count - 1, bits);
  });
}

export function failNoWords({ name, span }: Reference): never {
  fail('bad-reference', span, `${name.text} is no array`, { hint: `select bits as in ${name.text}<0:3>` });
}

/** How far a bit or a word is from the left end. */
export function positionIn({ left, right }: Range, name: number, node: Node): number {
  if (name >= Math.min(left, right) && name <= Math.max(left, right)) return Math.abs(name - left);
  fail('out-of-range', node.span, `${quote(node)} is out of range`, {
    hint: `the numbers go from ${left} to ${right}`,
  });
}

/** The bits that constant subscripts select. */
export function fieldOf(shape: Shape, bits: Bits | undefined, node: Node): { low: number; width: number } {
  const width = shapeWidth(shape);
  if (!bits || (!bits.pair && width === 1)) return { low: 0, width };
  const [declared] = shape;
  if (!declared)
    fail('out-of-range', bits.span, 'this carrier has one bit, which has no number', {
      hint: 'leave the subscript out',
    });
  if (!bits.pair) fail('bad-reference', bits.span, '<> selects no bit', { hint: 'give a number, or leave it out' });
  const range = rangeOf(bits.pair);
  const [from, to] = [positionIn(declared, range.left, node), positionIn(declared, range.right, node)];
  if (from <= to) return { low: width - 1 - to, width: rangeLength(range) };
  fail(
    'out-of-range',
    bits.span,
    `${quote(bits)} runs against the numbering, which is ${declared.left}:${declared.right}`,
    {
      hint: `write <${range.right}:${range.left}>`,
    },
  );
}
