/**
 * Two meanings of one circuit. Since it is monotone, the second agrees with the first wherever that is defined,
 * whatever it has in place of an undefined value.
 */
import { allOf, anyOf, bitLength, type Const, constant, equal, type Expr, FALSE, less, mux, not } from '@decksmith/ir';
import type { Code, Match, NodeId } from './circuit.ts';
import type { Enumeration } from './types.ts';

/** Of a test: whether it holds and, where there is a third case, whether it fails. */
export type Truth = readonly Expr[];

type Reader = (leaf: NodeId) => { readonly value: Expr; readonly type: Enumeration };

export interface Logic {
  readonly undecided: Truth;
  symbols(type: Enumeration): readonly string[];
  constant(type: Enumeration, code: Code): Const;
  /** The symbols of an input, and the value that it gives. */
  input(type: Enumeration): { readonly symbols: readonly string[]; readonly read: (port: Expr) => Expr };
  test(match: Match, read: Reader): Truth;
  select(type: Enumeration, truth: Truth, then: Expr, otherwise: Expr): Expr;
}

function is(value: Expr, code: number): Expr {
  if (value.width === 1) return code === 1 ? value : not(value);
  return equal(value, constant(BigInt(code), value.width));
}

function holds(match: Match, read: Reader): Expr {
  if (match.kind === 'is') return is(read(match.leaf).value, match.code);
  return (match.kind === 'all' ? allOf : anyOf)(match.parts.map((part) => holds(part, read)));
}

function fails(match: Match, read: Reader): Expr {
  if (match.kind !== 'is') return (match.kind === 'all' ? anyOf : allOf)(match.parts.map((part) => fails(part, read)));
  const { value, type } = read(match.leaf);
  const count = type.constructors.length;
  return count === 2 ? is(value, 1 - match.code) : not(anyOf([is(value, match.code), is(value, count)]));
}

/** Each type has one list of symbols, however many signals it has. */
function byType(make: (type: Enumeration) => readonly string[]): (type: Enumeration) => readonly string[] {
  const known = new WeakMap<Enumeration, readonly string[]>();
  return (type) => known.get(type) ?? known.set(type, make(type)).get(type)!;
}

const withBottom = byType(({ name, constructors }) => [...constructors, `?${name}`]);

/** The thesis's: the undefined value has the code after the last constructor's. */
export const WITH_UNDEFINED: Logic = {
  undecided: [FALSE, FALSE],
  symbols: withBottom,
  constant: ({ constructors: { length } }, code) => constant(BigInt(code ?? length), bitLength(length)),
  input: (type) => ({ symbols: withBottom(type), read: (port) => port }),
  test: (match, read) => [holds(match, read), fails(match, read)],
  select: (type, [yes, no], then, otherwise) =>
    mux(yes!, then, mux(no!, otherwise, WITH_UNDEFINED.constant(type, undefined))),
};

const withSpares = byType(({ constructors }) =>
  Array.from(
    { length: 2 ** bitLength(constructors.length - 1) },
    (_, code) => constructors[code] ?? constructors.at(-1)!,
  ),
);

/** The hardware's: 0 stands in for the undefined value, and an input's spare codes are its last constructor. */
export const TWO_VALUED: Logic = {
  undecided: [FALSE],
  symbols: ({ constructors }) => constructors,
  constant: ({ constructors: { length } }, code) => constant(BigInt(code ?? 0), bitLength(length - 1)),
  input(type) {
    const [symbols, count] = [withSpares(type), type.constructors.length];
    const last = TWO_VALUED.constant(type, count - 1);
    return { symbols, read: (port) => (symbols.length === count ? port : mux(less(port, last), port, last)) };
  },
  test: (match, read) => [holds(match, read)],
  select: (_, [yes], then, otherwise) => mux(yes!, then, otherwise),
};
