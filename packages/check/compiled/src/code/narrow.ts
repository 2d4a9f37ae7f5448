/**
 * Rewrites orders so that no value is wider than a limb of 64 bits, and no reference crosses from one limb to the next.
 * A wide value is a list of limbs, lowest first. What several limbs need is computed once, in front of the order;
 * that is sound since evaluating has no effect.
 */
import {
  add,
  allOf,
  anyOf,
  concat,
  constant,
  equal,
  type Expr,
  fan,
  gate,
  mapOperands,
  mux,
  not,
  ones,
  operandsOf,
  type Pattern,
  placeParts,
  reduce,
  type Ref,
  slice,
  zeroExtend,
} from '@decksmith/ir';
import { isSet, number, type Order, set, when } from '../orders.ts';
import type { Storage } from '../storage.ts';

export const LIMB = 64;

/** The stretches of `width` bits from `low` up that lie within one limb each. */
function stretches(low: number, width: number): { low: number; width: number }[] {
  const found = [];
  for (let at = low, to; at < low + width; at = to) {
    to = Math.min(low + width, (Math.floor(at / LIMB) + 1) * LIMB);
    found.push({ low: at, width: to - at });
  }
  return found;
}

function isNarrow(expr: Expr): boolean {
  const low = 'low' in expr ? expr.low % LIMB : 0;
  return low + expr.width <= LIMB && operandsOf(expr).every(isNarrow);
}

export function narrow(storage: Storage, orders: readonly Order[]): Order[] {
  const narrowing = new Narrowing(storage);
  for (const order of orders) narrowing.add(order);
  return narrowing.orders;
}

class Narrowing {
  readonly orders: Order[] = [];

  constructor(private readonly storage: Storage) {}

  add(order: Order): void {
    const { storage, orders } = this;
    const inner = (body: readonly Order[]): Order[] => narrow(storage, body);
    switch (order.kind) {
      case 'set':
        if (order.target.length > 1 || !isNarrow(order.target[0]!) || !isNarrow(order.source))
          return this.assign(order.target, order.source);
        orders.push(order);
        return;
      case 'write': {
        const [address, limbs] = [this.address(order.address), this.limbs(order.source)];
        const once = (value: Expr): Expr => (limbs.length > 1 ? this.copy(value) : value);
        const at = once(address);
        limbs.map(once).forEach((source, index) => orders.push({ ...order, address: at, low: LIMB * index, source }));
        return;
      }
      case 'if':
        orders.push({
          kind: 'if',
          condition: this.one(order.condition),
          then: inner(order.then),
          otherwise: inner(order.otherwise),
        });
        return;
      case 'switch': {
        const { subject, cases } = order.subject.width > LIMB ? this.byIndex(order) : order;
        const bodies = cases.map(({ patterns, body }) => ({ patterns, body: inner(body) }));
        orders.push({ kind: 'switch', subject: this.one(subject), cases: bodies, otherwise: inner(order.otherwise) });
        return;
      }
      case 'repeat': {
        const body = new Narrowing(storage);
        for (const each of order.body) body.add(each);
        orders.push({ kind: 'repeat', condition: body.one(order.condition), body: body.orders });
        return;
      }
      case 'graph':
        orders.push({
          kind: 'graph',
          nodes: order.nodes.map((node) => ({ orders: inner(node.orders), exit: inner(node.exit) })),
        });
        return;
      case 'apart':
        orders.push({ kind: 'apart', body: inner(order.body) });
        return;
      case 'goto':
      case 'alarm':
        orders.push(order);
    }
  }

  private assign(target: readonly Ref[], source: Expr): void {
    const pieces = placeParts(target)
      .toReversed()
      .flatMap(({ part, offset }) =>
        stretches(part.low, part.width).map((bits) => ({
          to: { ...part, ...bits },
          from: offset + bits.low - part.low,
        })),
      );
    const limbs = this.limbs(source).map((limb) => (pieces.length > 1 ? this.copy(limb) : limb));
    for (const { to, from } of pieces) this.orders.push(set(to, bitsOf(limbs, from, to.width)));
  }

  /** Finds the case that a wide subject takes, and switches on its index. */
  private byIndex({ subject, cases }: Extract<Order, { kind: 'switch' }>): { subject: Expr; cases: typeof cases } {
    const [index, limbs] = [this.storage.scratch(32), this.limbs(subject).map((limb) => this.simple(limb))];
    const matches = ({ value, care }: Pattern): Expr => {
      const part = (whole: bigint, at: number): Expr =>
        slice(constant(whole, subject.width), LIMB * at, limbs[at]!.width);
      return allOf(limbs.map((limb, at) => equal(gate('and', [limb, part(care, at)]), part(value, at))));
    };
    this.orders.push(set(index, cases.length));
    for (let at = cases.length - 1; at >= 0; at--)
      this.orders.push(...when(anyOf(cases[at]!.patterns.map(matches)), [set(index, at)]));
    return {
      subject: index,
      cases: cases.map(({ body }, at) => ({ patterns: [{ value: BigInt(at), care: ones(32) }], body })),
    };
  }

  /** The value as it is now, whatever later orders change. */
  private copy(value: Expr): Expr {
    if (value.op === 'const') return value;
    const variable = this.storage.scratch(value.width);
    this.orders.push(set(variable, value));
    return variable;
  }

  /** The value in a form that is cheap to use again. */
  private simple(value: Expr): Expr {
    return value.op === 'ref' ? value : this.copy(value);
  }

  private one(expr: Expr): Expr {
    return this.limbs(expr)[0]!;
  }

  /** An address that needs more than a limb is beyond every memory. */
  private address(expr: Expr): Expr {
    const [low, ...high] = this.limbs(expr);
    return high.length ? mux(anyOf(high.map(isSet)), constant(ones(LIMB), LIMB), low!) : low!;
  }

  private limbs(expr: Expr): Expr[] {
    if (isNarrow(expr)) return [expr];
    const own = stretches(0, expr.width);
    const shared = (value: Expr): Expr => (own.length > 1 ? this.simple(value) : value);
    switch (expr.op) {
      case 'const':
        return own.map(({ low, width }) => slice(expr, low, width));
      case 'ref':
      case 'read': {
        const isSplit = stretches(expr.low, expr.width).length > 1;
        const address = expr.op === 'read' ? this.address(expr.address) : undefined;
        const whole = address ? { ...expr, address: isSplit ? this.simple(address) : address } : expr;
        return own.map(({ low, width }) =>
          concat(
            stretches(expr.low + low, width)
              .map((bits) => ({ ...whole, ...bits }))
              .reverse(),
          ),
        );
      }
      case 'not':
        return this.limbs(expr.operand).map(not);
      case 'and':
      case 'or':
      case 'xor': {
        const operands = expr.operands.map((operand) => this.limbs(operand));
        return own.map((_, at) =>
          gate(
            expr.op,
            operands.map((limbs) => limbs[at]!),
          ),
        );
      }
      case 'reduce':
        return [
          gate(
            expr.gate,
            this.limbs(expr.operand).map((limb) => reduce(expr.gate, limb)),
          ),
        ];
      case 'equal': {
        const right = this.limbs(expr.right);
        return [
          gate(
            'and',
            this.limbs(expr.left).map((limb, at) => equal(limb, right[at]!)),
          ),
        ];
      }
      case 'fan': {
        const bit = shared(this.one(expr.operand));
        return own.map(({ width }) => fan(bit, width));
      }
      case 'mux': {
        const [condition, otherwise] = [shared(this.one(expr.condition)), this.limbs(expr.otherwise)];
        return this.limbs(expr.then).map((limb, at) => mux(condition, limb, otherwise[at]!));
      }
      case 'concat':
        return this.joined(expr.parts, own.length);
      case 'add': {
        if (expr.left.width <= LIMB) return [mapOperands(expr, (operand) => this.one(operand))];
        const sum = this.sum(this.limbs(expr.left), this.limbs(expr.right));
        return own.map(({ low, width }) => bitsOf(sum, expr.low + low, width));
      }
    }
  }

  private joined(parts: readonly Expr[], count: number): Expr[] {
    const pieces = Array.from({ length: count }, (): Expr[] => []);
    let at = 0;
    for (const limb of parts.toReversed().flatMap((part) => this.limbs(part))) {
      const places = stretches(at, limb.width);
      const value = places.length > 1 ? this.simple(limb) : limb;
      for (const { low, width } of places) pieces[Math.floor(low / LIMB)]!.push(slice(value, low - at, width));
      at += limb.width;
    }
    return pieces.map((list) => concat(list.reverse()));
  }

  private sum(lefts: readonly Expr[], rights: readonly Expr[]): Expr[] {
    let carry: Expr = number(0, 1);
    return lefts.map((limb, at) => {
      const [left, right] = [this.simple(limb), this.simple(rights[at]!)];
      const total = this.copy(add(add(left, right), zeroExtend(carry, limb.width)));
      if (at === lefts.length - 1) return total;
      const carries = gate('or', [gate('and', [left, right]), gate('and', [gate('or', [left, right]), not(total)])]);
      carry = slice(this.copy(carries), LIMB - 1, 1);
      return total;
    });
  }
}

/** At most a limb's worth of bits of a value. A limb that is not taken whole must be cheap. */
function bitsOf(limbs: readonly Expr[], low: number, width: number): Expr {
  return concat(
    stretches(low, width)
      .map((bits) => slice(limbs[Math.floor(bits.low / LIMB)]!, bits.low % LIMB, bits.width))
      .reverse(),
  );
}
