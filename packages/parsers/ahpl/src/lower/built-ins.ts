/** The units that need no definition. */
import {
  add,
  bitLength,
  concat,
  constant,
  equal,
  type Expr,
  less,
  not,
  slice,
  subtract,
  zeroExtend,
} from '@decksmith/ir';
import { quote, toArray } from '@decksmith/parser-kit';
import { fail, limits, plural } from '@decksmith/source';
import { checkWidth, failWidths } from '../errors.ts';
import type { Node, Reference } from '../syntax.ts';
import { isBare, valueLike, valueOf, valuesOf } from './expressions.ts';
import { numberOf } from './integers.ts';
import type { Scope } from './scope.ts';
import { selected } from './selection.ts';
import { ungrouped } from './subscripts.ts';

/** Gives its result in each width that a declaration may ask for, the usual one first. */
type BuiltIn = (values: readonly Node[], call: Reference, scope: Scope) => Expr[];

export function checkCount(values: readonly Node[], call: Reference, fewest: number, most = fewest): void {
  if (values.length >= fewest && values.length <= most) return;
  const wanted = most > fewest ? `${fewest} or ${most} arguments` : plural(fewest, 'argument');
  fail('argument-count', call.span, `${call.name.text} takes ${wanted}, but is given ${values.length}`, {
    hint: 'semicolons stand between arguments; a comma catenates',
  });
}

/** INC and DEC. One more bit on the left is the carry or the borrow. */
const counting =
  (operation: (left: Expr, right: Expr) => Expr): BuiltIn =>
  (values, call, scope) => {
    checkCount(values, call, 1);
    const value = valueOf(values[0]!, scope);
    return [value.width, value.width + 1].map((width) => operation(zeroExtend(value, width), constant(1n, width)));
  };

const adder: BuiltIn = (values, call, scope) => {
  checkCount(values, call, 2, 3);
  const [left, right] = valuesOf(values.slice(0, 2), scope) as [Expr, Expr];
  if (left.width !== right.width) failWidths(values[1]!, right.width, values[0]!, left.width);
  const width = left.width + 1;
  checkWidth(width, call);
  const sum = add(zeroExtend(left, width), zeroExtend(right, width));
  const carry = values[2] && valueOf(values[2], scope, 1);
  if (carry && carry.width > 1) {
    fail('width-mismatch', values[2]!.span, `${quote(values[2]!)} has ${carry.width} bits, but a carry has 1`, {
      hint: 'the third argument of ADD is the carry into its rightmost bit',
    });
  }
  const total = carry ? add(sum, zeroExtend(carry, width)) : sum;
  return [total, slice(total, 0, left.width)];
};

const decoder: BuiltIn = (values, call, scope) => {
  checkCount(values, call, 1);
  const value = scope.share(valueOf(values[0]!, scope), 'decoded', call.span);
  const length = Math.min(2 ** value.width, limits.width + 1);
  checkWidth(length, call);
  scope.lowering.meter.spend(length, call.span);
  return [concat(Array.from({ length }, (_, line) => equal(value, constant(BigInt(line), value.width))))];
};

const busFunction: BuiltIn = (values, call, scope) => {
  checkCount(values, call, 2);
  return [selected(values[0]!, values[1]!, scope)];
};

/** The report puts a comma between the two sides, which elsewhere catenates. */
function sidesOf(values: readonly Node[], call: Reference): readonly Node[] {
  const [only] = values;
  const sides =
    values.length === 1 && only?.kind === 'series' && only.operator === 'row' ? toArray(only.items) : values;
  if (sides.length === 2) return sides;
  fail('argument-count', call.span, `${call.name.text} compares 2 values, but is given ${sides.length}`, {
    hint: 'put a catenation in parentheses, as in EQ((A, B), C)',
  });
}

/** The sides are unsigned numbers, of any widths. */
const comparing =
  (relation: (left: Expr, right: Expr) => Expr): BuiltIn =>
  (values, call, scope) => {
    const sides = sidesOf(values, call);
    const sized = sides.map((side) => {
      const node = ungrouped(side);
      const entry = node.kind === 'reference' ? scope.find(node.name) : undefined;
      if (node.kind === 'number') return valueOf(side, scope, bitLength(numberOf(node.token)));
      if (entry?.kind === 'number') return valueOf(side, scope, bitLength(entry.value));
      return isBare(side, scope) ? undefined : valueOf(side, scope);
    });
    const width = Math.max(...sized.map((value) => value?.width ?? 1));
    checkWidth(width + 1, call);
    const [left, right] = sized.map((value, at) =>
      zeroExtend(value ?? valueLike(sides[at]!, scope, width, call), width),
    );
    return [relation(left!, right!)];
  };

export const COMPARISONS = new Map<string, BuiltIn>([
  ['EQ', comparing(equal)],
  ['NE', comparing((left, right) => not(equal(left, right)))],
  ['LT', comparing(less)],
  ['GE', comparing((left, right) => not(less(left, right)))],
  ['GT', comparing((left, right) => less(right, left))],
  ['LE', comparing((left, right) => not(less(right, left)))],
]);

export const BUILT_INS = new Map<string, BuiltIn>([
  ['INC', counting(add)],
  ['DEC', counting(subtract)],
  ['ADD', adder],
  ['DCD', decoder],
  ['BUSFN', busFunction],
  ...COMPARISONS,
]);
