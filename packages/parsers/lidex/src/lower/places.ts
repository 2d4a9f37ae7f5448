/** Which bits of which element a reference names. */
import { bitLength, constant, type Expr, less, mux, not, type Range, rangeLength, reduce, slice } from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { fail } from '@decksmith/source';
import type { Bounds, Expression, Reference } from '../syntax.ts';
import { type Integer, literal, type Site, widthOf } from './integers.ts';
import { type Alias, type Carrier, countOf, type Part } from './model.ts';
import { minus } from './operators.ts';
import type { Scope } from './scope.ts';

export interface Field {
  readonly low: number;
  readonly width: number;
}

export interface Place extends Field {
  readonly carrier: Carrier;
  /** The element, counted from 0. One that is computed may be beyond the last. */
  readonly index: number | Expr;
  readonly reference: Reference;
}

export const rangeText = ({ left, right }: Range): string => `${left}:${right}`;

export function fieldOf(entry: Carrier | Alias, bounds: Bounds | undefined, scope: Scope): Field {
  const { name, bits } = entry;
  const { left, right } = bounds ? scope.range(bounds) : bits;
  if (left < bits.left || right > bits.right) {
    fail('out-of-range', bounds!.span, `${name.text} has no bits ${quote(bounds!)}`, {
      hint: `its bits are |${rangeText(bits)}|`,
    });
  }
  return { low: (entry.kind === 'alias' ? entry.low : 0) + bits.right - right, width: right - left + 1 };
}

/** The subscript that an array needs, and that nothing else may have. */
export function subscriptOf({ name, rows }: Carrier | Part, reference: Reference): Expression | undefined {
  if (reference.arguments.length === (rows ? 1 : 0)) return reference.arguments[0];
  if (!rows) failNoArray(reference.name.text, reference);
  fail('bad-reference', reference.span, `${name.text} is an array, and needs one subscript`, {
    hint: `name one element, from ${name.text}(${rows.left}) to ${name.text}(${rows.right})`,
  });
}

export function failNoArray(name: string, { span }: Pick<Bounds, 'span'>): never {
  fail('bad-reference', span, `${name} is no array`, { hint: 'leave out the subscript; bits are written |0:3|' });
}

/** The position of an element in its array. */
export function indexOf({ name, rows }: Carrier | Part, subscript: bigint, { span }: Pick<Bounds, 'span'>): number {
  if (subscript >= rows!.left && subscript <= rows!.right) return Number(subscript) - rows!.left;
  fail('out-of-range', span, `${name.text} has no element ${subscript}`, {
    hint: `its elements are (${rangeText(rows!)})`,
  });
}

/** The same for a computed subscript. One below the first comes out beyond the last. */
export function addressOf({ rows }: Carrier, subscript: Integer, site: Site): Expr {
  const offset = minus(subscript, literal(BigInt(rows!.left)), site);
  return offset.bits(Math.max(widthOf(offset), offset.min < 0n ? bitLength(rangeLength(rows!)) + 1 : 0));
}

/** For an array that is no memory: the address, ready for many uses, and with the warning that a memory would give. */
export function checkedAddress({ carrier, reference }: Place, index: Expr, site: Site): Expr {
  const [address, count] = [site.keep(index), countOf(carrier)];
  site.meter.spend(count, site.span);
  if (2 ** address.width <= count) return address;
  site.forbid(not(less(address, constant(BigInt(count), address.width))), {
    severity: 'warning',
    code: 'stray-address',
    span: reference.span,
    message: `${quote(reference)} is outside ${carrier.name.text}(${rangeText(carrier.rows!)})`,
    hint: 'such an element reads as 0 and cannot be written',
  });
  return address;
}

/** Decides among the elements that an address can name, by one bit after another. `undefined` stands for none. */
export function decided<Result>(
  address: Expr,
  count: number,
  element: (index: number | undefined) => Result,
  either: (bit: Expr, ifSet: () => Result, ifClear: () => Result) => Result,
): Result {
  const among = (first: number, bits: number): Result => {
    if (first >= count || bits === 0) return element(first < count ? first : undefined);
    return either(
      slice(address, bits - 1, 1),
      () => among(first + 2 ** (bits - 1), bits - 1),
      () => among(first, bits - 1),
    );
  };
  const needed = bitLength(count - 1);
  if (address.width <= needed) return among(0, address.width);
  return either(
    reduce('or', slice(address, needed, address.width - needed)),
    () => element(undefined),
    () => among(0, needed),
  );
}

/** Reads a place in an array whose elements are separate facilities, or in a carrier that is no array. */
export function readAmong(place: Place, element: (index: number) => Expr, site: Site): Expr {
  const { carrier, index, low, width } = place;
  const field = (at: number | undefined): Expr =>
    at === undefined ? constant(0n, width) : slice(element(at), low, width);
  if (typeof index === 'number') return field(index);
  return decided(checkedAddress(place, index, site), countOf(carrier), field, (bit, ifSet, ifClear) =>
    mux(bit, ifSet(), ifClear()),
  );
}
