/** The places that names with subscripts mean. */
import {
  bitLength,
  constant,
  type Expr,
  type Shape,
  shapeWidth,
  subscriptAt,
  subtract,
  zeroExtend,
} from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { fail } from '@decksmith/source';
import type { Bits, Node, Reference } from '../syntax.ts';
import { call } from './calls.ts';
import { failNoWords, fieldOf, positionIn, referencesIn, storageOf, structureOf } from './carriers.ts';
import type { Code } from './code.ts';
import { has, lookUp, type Structure } from './entities.ts';
import { lowerValue } from './expressions.ts';
import { choose, everyPiece, mapSubscripts, type Place, slicePlace } from './places.ts';
import { type Storage, wordAt } from './storage.ts';

/** The subscript of `<I>`, which may be computed. */
export const loneBit = (bits: Bits | undefined): Node | undefined => (bits?.pair?.right ? undefined : bits?.pair?.left);

/** The width of a transfer's left side, which is needed before its subscripts may be evaluated. */
export function targetWidth(code: Code, node: Node): number {
  return referencesIn(node).reduce((sum, reference) => {
    const { shape } = structureOf(lookUp(reference.name, code.entity), reference);
    return sum + (loneBit(reference.bits) ? 1 : fieldOf(shape, reference.bits, reference).width);
  }, 0);
}

export function targetOf(code: Code, node: Node): Place {
  return referencesIn(node).reduce((before: Place, reference) => {
    const protect = (guard: (value: Expr) => Expr): Place => mapSubscripts(before, guard);
    return code.second(reference.span, () => placeOf(code, reference), protect).flat();
  }, []);
}

export function placeOf(code: Code, reference: Reference): Place {
  const entity = lookUp(reference.name, code.entity);
  const structure = structureOf(entity, reference);
  if (reference.actuals && has(entity, 'PROCESS')) {
    fail('bad-reference', reference.span, `${entity.name} is a process, so its call has no value`, {
      hint: 'start it in an action of its own, and read its carrier later',
    });
  }
  if (reference.actuals) call(code, entity, reference);
  const word = wordOf(code, storageOf(entity, code.bindings, code.context), structure, reference);
  const place = selectBits(code, word, structure.shape, reference.bits, reference);
  code.context.spend(everyPiece(place).length - 1, reference.span);
  return place;
}

function wordOf(code: Code, storage: Storage, { words, width }: Structure, reference: Reference): Place {
  if (!words) return reference.words ? failNoWords(reference) : wordAt(storage, 0);
  if (!reference.words || reference.words.right) {
    fail('bad-reference', reference.span, `${quote(reference)} is more than one word`, {
      hint: `name one, as in ${reference.name.text}[${words.left}]`,
    });
  }
  const index = lowerValue(code, reference.words.left);
  if (index.op === 'const') return wordAt(storage, positionIn(words, Number(index.value), reference));
  const [from, to] = [Math.min(words.left, words.right), Math.max(words.left, words.right)];
  if (storage.memory !== undefined) {
    // With one more bit, an index below the first word wraps to an address beyond the last.
    const size = Math.max(index.width, bitLength(to)) + 1;
    const address = from ? subtract(zeroExtend(index, size), constant(BigInt(from), size)) : index;
    return [{ op: 'read', memory: storage.memory, address, low: 0, width, wordWidth: width }];
  }
  const keep = code.keeper(reference.span);
  const [value, scale] = [keep(index), words.left > words.right ? -1 : 1];
  return choose(value, width, [{ from, to, place: storage.word({ value, scale, offset: -scale * words.left }, keep) }]);
}

export function selectBits(code: Code, whole: Place, shape: Shape, bits: Bits | undefined, node: Node): Place {
  const [subscript, [range], width] = [loneBit(bits), shape, shapeWidth(shape)];
  if (!subscript || !range) {
    const field = fieldOf(shape, bits, node);
    return slicePlace(whole, field.low, field.width);
  }
  const [place, index] = code.second(
    node.span,
    () => lowerValue(code, subscript),
    (guard) => mapSubscripts(whole, guard),
  );
  if (index.op === 'const') return slicePlace(place, width - 1 - positionIn(range, Number(index.value), node), 1);
  const keep = code.keeper(node.span);
  const kept = mapSubscripts(place, keep);
  code.context.spend(width * (everyPiece(kept).length >> 3), node.span);
  const cases = Array.from({ length: width }, (_, low) => {
    const name = subscriptAt(range, low);
    return { from: name, to: name, place: slicePlace(kept, low, 1) };
  });
  return choose(keep(index), 1, cases);
}
