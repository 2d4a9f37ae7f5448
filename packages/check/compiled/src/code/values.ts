/** Code for narrow expressions. A value is an `i64` whose bits beyond its width are 0; a test is an `i32`, 0 or 1. */
import { type Addition, asDifference, concat, type Expr, isOnes, isZero, ones, type Ref } from '@decksmith/ir';
import { type Code, I32, I64, Op, Type } from '@decksmith/wasm';
import { sizeOfExpr } from '../orders.ts';
import { type Layout, PORT, wordBytes } from './layout.ts';
import { addressOf } from './locals.ts';
import { LIMB } from './narrow.ts';

/** The functions that JavaScript gives to the module. */
export interface Imports {
  readonly alarm: number;
  /** Each takes an address, a sparse memory and a limb, and copies that limb to or from the port. */
  readonly fetch: number;
  readonly deposit: number;
}

/** Two sides of a `mux` that are no larger together are both evaluated, which cannot be mispredicted. */
const CHEAP = 16;
const LOADS: Record<number, number> = { 1: I64.load8, 2: I64.load16, 4: I64.load32 };
const STORES: Record<number, number> = { 1: I64.store8, 2: I64.store16, 4: I64.store32 };

export class Values {
  /** By the address of the limb that each stands for. */
  readonly locals = new Map<number, number>();
  /** For a value that is used twice, with nothing evaluated in between. */
  readonly spare: number;

  constructor(
    private readonly code: Code,
    private readonly layout: Layout,
    private readonly imports: Imports,
  ) {
    this.spare = code.local(Type.i64);
  }

  value(expr: Expr): void {
    const { code } = this;
    switch (expr.op) {
      case 'const':
        code.i64(expr.value);
        return;
      case 'ref':
        this.load(expr);
        return this.field(expr, this.layout.storage.variable(expr.facility).width);
      case 'read':
        return this.read(expr);
      case 'not': {
        const difference = asDifference(expr);
        if (difference) return this.binary(difference.left, difference.right, I64.sub).mask(expr.width);
        this.value(expr.operand);
        code.i64(ones(expr.width)).op(I64.xor);
        return;
      }
      case 'and':
      case 'or':
      case 'xor':
        return expr.operands.forEach((operand, at) => {
          this.value(operand);
          if (at) code.op(I64[expr.op]);
        });
      case 'add':
        return asLess(expr) ? this.widened(expr) : this.sum(expr);
      case 'reduce':
      case 'equal':
        return this.widened(expr);
      case 'fan':
        code.i64(0n);
        this.value(expr.operand);
        code.op(I64.sub);
        return this.mask(expr.width);
      case 'concat':
        return this.joined(expr.parts, expr.width);
      case 'mux':
        return this.choice(expr);
    }
  }

  test(expr: Expr): void {
    const { code } = this;
    const less = expr.op === 'add' && asLess(expr);
    if (less) this.binary(less.left, less.right, I64.ltU);
    else if (expr.op === 'equal') this.binary(expr.left, expr.right, I64.eq);
    else if (expr.op === 'not') {
      this.test(expr.operand);
      code.op(I32.eqz);
    } else if (expr.op === 'reduce') {
      this.value(expr.operand);
      if (expr.gate === 'xor') code.op(I64.popcnt).op(I32.fromI64).i32(1).op(I32.and);
      else if (expr.gate === 'or') code.i64(0n).op(I64.ne);
      else code.i64(ones(expr.operand.width)).op(I64.eq);
    } else if (expr.op === 'ref' && expr.low % LIMB) {
      this.load(expr);
      code
        .i64(1n << BigInt(expr.low % LIMB))
        .op(I64.and)
        .i64(0n)
        .op(I64.ne);
    } else {
      this.value(expr);
      code.op(I32.fromI64);
    }
  }

  set(target: Ref, source: Expr): void {
    const { code } = this;
    const address = addressOf(this.layout, target);
    const [local, low] = [this.locals.get(address), target.low % LIMB];
    if (local === undefined) code.i32(0);
    this.value(source);
    if (low) code.i64(BigInt(low)).op(I64.shl);
    const whole = limbWidth(target, this.layout.storage.variable(target.facility).width);
    if (target.width < whole) {
      this.load(target);
      code
        .i64(~(ones(target.width) << BigInt(low)))
        .op(I64.and)
        .op(I64.or);
    }
    if (local === undefined) code.access(I64.store, address);
    else code.set(local);
  }

  write(memory: number, address: Expr, low: number, source: Expr): void {
    const { code } = this;
    const { width, words } = this.layout.storage.memory(memory);
    const base = this.layout.addresses[memory];
    const mayStray = this.mayStray(memory, address);
    this.value(address);
    code.set(this.spare);
    if (mayStray) code.get(this.spare).i64(BigInt(words)).op(I64.ltU).if();
    code.get(this.spare).op(I32.fromI64);
    if (base === undefined) code.i32(0);
    else code.i32(wordBytes(width)).op(I32.mul);
    this.value(source);
    if (base === undefined)
      code
        .access(I64.store, PORT)
        .i32(memory)
        .i32(low / LIMB)
        .call(this.imports.deposit);
    else code.access(STORES[wordBytes(width)] ?? I64.store, base + low / 8);
    if (mayStray) code.end();
  }

  private read(expr: Extract<Expr, { op: 'read' }>): void {
    const { code, spare } = this;
    const { memory, address, low } = expr;
    const { width, words } = this.layout.storage.memory(memory);
    const base = this.layout.addresses[memory];
    this.value(address);
    if (this.mayStray(memory, address))
      code.tee(spare).i64(BigInt(words)).get(spare).i64(BigInt(words)).op(I64.ltU).op(Op.select);
    code.op(I32.fromI64);
    if (base === undefined)
      code
        .i32(memory)
        .i32(low >> 6)
        .call(this.imports.fetch)
        .i32(0)
        .access(I64.load, PORT);
    else
      code
        .i32(wordBytes(width))
        .op(I32.mul)
        .access(LOADS[wordBytes(width)] ?? I64.load, base + 8 * (low >> 6));
    this.field(expr, width);
  }

  private mayStray(memory: number, address: Expr): boolean {
    const { words, isList } = this.layout.storage.memory(memory);
    return !isList && 2 ** address.width > words;
  }

  private load(bits: Ref): void {
    const address = addressOf(this.layout, bits);
    const local = this.locals.get(address);
    if (local === undefined) this.code.i32(0).access(I64.load, address);
    else this.code.get(local);
  }

  /** Takes bits from their limb of a value that is `whole` bits wide. */
  private field(bits: Pick<Ref, 'low' | 'width'>, whole: number): void {
    const low = bits.low % LIMB;
    if (low) this.code.i64(BigInt(low)).op(I64.shrU);
    if (low + bits.width < limbWidth(bits, whole)) this.mask(bits.width);
  }

  private mask(width: number): void {
    if (width < LIMB) this.code.i64(ones(width)).op(I64.and);
  }

  private binary(left: Expr, right: Expr, opcode: number): this {
    this.value(left);
    this.value(right);
    this.code.op(opcode);
    return this;
  }

  private widened(expr: Expr): void {
    this.test(expr);
    this.code.op(I64.fromU32);
  }

  private sum({ left, right, low, width }: Addition): void {
    this.binary(left, right, I64.add);
    if (low) this.code.i64(BigInt(low)).op(I64.shrU);
    this.mask(width);
  }

  private joined(parts: readonly Expr[], width: number): void {
    const { code } = this;
    let [low, count] = [width, 0];
    for (const part of parts) {
      low -= part.width;
      if (isZero(part)) continue;
      this.value(part);
      if (low) code.i64(BigInt(low)).op(I64.shl);
      if (count++) code.op(I64.or);
    }
    if (!count) code.i64(0n);
  }

  private choice({ condition, then, otherwise }: Extract<Expr, { op: 'mux' }>): void {
    const { code } = this;
    if (isOnes(condition)) return this.value(then);
    if (sizeOfExpr(then) + sizeOfExpr(otherwise) <= CHEAP) {
      this.value(then);
      this.value(otherwise);
      this.test(condition);
      code.op(Op.select);
      return;
    }
    this.test(condition);
    code.if(Type.i64);
    this.value(then);
    code.else();
    this.value(otherwise);
    code.end();
  }
}

const limbWidth = ({ low }: Pick<Ref, 'low'>, whole: number): number => Math.min(LIMB, whole - (low - (low % LIMB)));

/** The operands of a sum that has the form which `less` gives. */
function asLess({ width, left, right }: Addition): { left: Expr; right: Expr } | undefined {
  const below = (expr: Expr): Expr | undefined => {
    const [top, ...rest] = expr.op === 'concat' ? expr.parts : [];
    return top?.width === 1 && isZero(top) ? concat(rest) : undefined;
  };
  const [inverted, other] = width === 1 ? [below(left), below(right)] : [];
  return inverted?.op === 'not' && other ? { left: inverted.operand, right: other } : undefined;
}
