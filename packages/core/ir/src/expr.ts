/**
 * Word-level expressions. Bit 0 is the rightmost whatever the deck's numbering, and values are unsigned.
 * Nothing is widened implicitly: a parser applies its language's width rules.
 */
import type { FacilityId } from './design.ts';

export type Gate = 'and' | 'or' | 'xor';

/** Bits `low` to `low + width - 1` of a facility. */
export interface Ref {
  readonly op: 'ref';
  readonly width: number;
  readonly facility: FacilityId;
  readonly low: number;
}

export interface Const {
  readonly op: 'const';
  readonly width: number;
  readonly value: bigint;
}

/** Bits of `left + right`, from `low` up. The operands have `low + width` bits, since no higher one can matter. */
export interface Addition {
  readonly op: 'add';
  readonly width: number;
  readonly low: number;
  readonly left: Expr;
  readonly right: Expr;
}

export type Expr =
  | Ref
  | Const
  | Addition
  /** Bits of a memory word, from `low` up; 0 beyond the last word. */
  | {
      readonly op: 'read';
      readonly width: number;
      readonly memory: FacilityId;
      readonly address: Expr;
      readonly low: number;
    }
  | { readonly op: 'not'; readonly width: number; readonly operand: Expr }
  | { readonly op: Gate; readonly width: number; readonly operands: readonly Expr[] }
  | { readonly op: 'reduce'; readonly width: 1; readonly gate: Gate; readonly operand: Expr }
  | { readonly op: 'equal'; readonly width: 1; readonly left: Expr; readonly right: Expr }
  /** Leftmost part first. */
  | { readonly op: 'concat'; readonly width: number; readonly parts: readonly Expr[] }
  /** One bit, copied `width` times. */
  | { readonly op: 'fan'; readonly width: number; readonly operand: Expr }
  | {
      readonly op: 'mux';
      readonly width: number;
      readonly condition: Expr;
      readonly then: Expr;
      readonly otherwise: Expr;
    };

export const ones = (width: number): bigint => (1n << BigInt(width)) - 1n;

/** The bits needed to write a value, at least one. */
export const bitLength = (value: bigint | number): number => value.toString(2).length;

/** `count` copies of a value of `width` bits, side by side. */
export const copiesOf = (value: bigint, width: number, count: number): bigint =>
  BigInt(`0b${value.toString(2).padStart(width, '0').repeat(count)}`);

export const constant = (value: bigint, width: number): Const => ({ op: 'const', width, value });
export const FALSE = constant(0n, 1);
export const TRUE = constant(1n, 1);

export const isZero = (expr: Expr): boolean => expr.op === 'const' && expr.value === 0n;
export const isOnes = (expr: Expr): boolean => expr.op === 'const' && expr.value === ones(expr.width);

export const ref = (facility: FacilityId, width: number, low = 0): Ref => ({ op: 'ref', width, facility, low });

/** A whole word of a memory. A number as the address gets the bits that it needs. */
export function memoryWord(memory: FacilityId, width: number, address: Expr | bigint | number): Expr {
  const at = typeof address === 'object' ? address : constant(BigInt(address), bitLength(address));
  return { op: 'read', width, low: 0, memory, address: at };
}

export const not = (operand: Expr): Expr => ({ op: 'not', width: operand.width, operand });

export function gate(op: Gate, operands: readonly Expr[]): Expr {
  return operands.length === 1 ? operands[0]! : { op, width: operands[0]!.width, operands };
}

/** The conjunction of conditions, leaving out those that always hold. */
export function allOf(conditions: readonly Expr[]): Expr {
  const real = conditions.filter((condition) => !isOnes(condition));
  return real.length ? gate('and', real) : TRUE;
}

export function anyOf(conditions: readonly Expr[]): Expr {
  return conditions.length ? gate('or', conditions) : FALSE;
}

export function reduce(gate: Gate, operand: Expr): Expr {
  return operand.width === 1 ? operand : { op: 'reduce', width: 1, gate, operand };
}

export const equal = (left: Expr, right: Expr): Expr => ({ op: 'equal', width: 1, left, right });

/** The sum of two values of one width, in that width: it wraps. */
export const add = (left: Expr, right: Expr): Addition => ({ op: 'add', width: left.width, low: 0, left, right });

/** The difference of two values of one width, in that width: it wraps. */
export const subtract = (left: Expr, right: Expr): Expr => not(add(not(left), right));

/** Whether `left` is below `right`, unsigned. That is when `right` and the complement of `left` give a carry. */
export function less(left: Expr, right: Expr): Expr {
  const { width } = left;
  return { ...add(zeroExtend(not(left), width + 1), zeroExtend(right, width + 1)), width: 1, low: width };
}

/** Whether a value, such as an address, is among the first so many. */
export function isBelow(value: Expr, count: number): Expr {
  return 2 ** value.width <= count ? TRUE : less(value, constant(BigInt(count), value.width));
}

/** The operands of a whole word that has the form which `subtract` gives. */
export function asDifference(expr: Expr): { left: Expr; right: Expr } | undefined {
  if (expr.op !== 'not' || expr.operand.op !== 'add') return undefined;
  const { low, left, right } = expr.operand;
  return low === 0 && left.op === 'not' ? { left: left.operand, right } : undefined;
}

/** Whether `subject` has one of the values. */
export function isAmong(subject: Expr, values: readonly bigint[]): Expr {
  return anyOf(values.map((value) => equal(subject, constant(value, subject.width))));
}

export function concat(parts: readonly Expr[]): Expr {
  const flat = parts.flatMap((part) => (part.op === 'concat' ? part.parts : [part]));
  return flat.length === 1 ? flat[0]! : { op: 'concat', width: totalWidth(flat), parts: flat };
}

export function fan(operand: Expr, width: number): Expr {
  if (width === 1) return operand;
  return operand.op === 'const' ? constant(operand.value * ones(width), width) : { op: 'fan', width, operand };
}

/** `value` while the condition holds, and 0 otherwise. */
export function gated(condition: Expr, value: Expr): Expr {
  return isOnes(condition) ? value : gate('and', [fan(condition, value.width), value]);
}

export function mux(condition: Expr, then: Expr, otherwise: Expr): Expr {
  return { op: 'mux', width: then.width, condition, then, otherwise };
}

export function zeroExtend(expr: Expr, width: number): Expr {
  return expr.width === width ? expr : concat([constant(0n, width - expr.width), expr]);
}

export function totalWidth(parts: readonly { readonly width: number }[]): number {
  return parts.reduce((sum, part) => sum + part.width, 0);
}

export function operandsOf(expr: Expr): readonly Expr[] {
  switch (expr.op) {
    case 'const':
    case 'ref':
      return [];
    case 'read':
      return [expr.address];
    case 'not':
    case 'reduce':
    case 'fan':
      return [expr.operand];
    case 'and':
    case 'or':
    case 'xor':
      return expr.operands;
    case 'equal':
    case 'add':
      return [expr.left, expr.right];
    case 'concat':
      return expr.parts;
    case 'mux':
      return [expr.condition, expr.then, expr.otherwise];
  }
}

/** The same operation on changed operands, each of which keeps its width. */
export function mapOperands(expr: Expr, change: (operand: Expr) => Expr): Expr {
  switch (expr.op) {
    case 'const':
    case 'ref':
      return expr;
    case 'read':
      return { ...expr, address: change(expr.address) };
    case 'not':
    case 'reduce':
    case 'fan':
      return { ...expr, operand: change(expr.operand) };
    case 'and':
    case 'or':
    case 'xor':
      return { ...expr, operands: expr.operands.map((operand) => change(operand)) };
    case 'equal':
      return equal(change(expr.left), change(expr.right));
    case 'add':
      return { ...expr, left: change(expr.left), right: change(expr.right) };
    case 'concat':
      return { ...expr, parts: expr.parts.map((part) => change(part)) };
    case 'mux':
      return mux(change(expr.condition), change(expr.then), change(expr.otherwise));
  }
}

/** Visits an expression and everything in it. A part that is shared within it is visited once. */
export function visitExpr(expr: Expr, visit: (part: Expr) => void, seen = new Set<Expr>()): void {
  if (expr.op !== 'ref' && expr.op !== 'const') {
    if (seen.has(expr)) return;
    seen.add(expr);
    for (const operand of operandsOf(expr)) visitExpr(operand, visit, seen);
  }
  visit(expr);
}
