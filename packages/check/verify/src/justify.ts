/**
 * Finds values for inputs, and if it may for storage, that make a condition hold: it works back from the condition
 * and makes its choices at random, as a test generator does. Chance alone would never meet a 32-bit comparison.
 *
 * It only steers the stimulus, so it may fail, or succeed in error, without harm to the check.
 */
import {
  type Addition,
  type Connection,
  connectionsOf,
  type Design,
  type Expr,
  type FacilityId,
  facilityOf,
  type FacilityOf,
  ref,
} from '@decksmith/ir';
import { limits, type Random } from '@decksmith/source';

/** One bit that has been decided: of an input or a register, or of a memory's word. */
export interface Pin {
  readonly facility: FacilityId;
  readonly word: number | undefined;
  readonly offset: number;
  readonly bit: number;
}

/** Steps, and depth through terminals, for one goal. */
const BUDGET = 2000;
const DEPTH = 600;

export class Justifier {
  /** The bits decided in this cycle. */
  readonly pins: Pin[] = [];
  /** Whether registers and memory words may be decided too. */
  mayForce = false;
  /** The registers that may not, even then. */
  isFixed: ((register: FacilityId) => boolean) | undefined;
  /** Also the bits of terminals and states that the pins settle, so that logic which many conditions share is walked once. */
  private readonly decided = new Map<number | string, number>();
  private readonly trail: (number | string)[] = [];
  private readonly connections: ReadonlyMap<FacilityId, readonly Connection[]>;
  private addresses = new Map<Expr, number>();
  private budget = 0;
  private depth = 0;

  /** @param values The present values of registers, clocks and delays. */
  constructor(
    private readonly design: Design,
    private readonly values: readonly bigint[],
    private readonly random: Random,
  ) {
    this.connections = connectionsOf(design);
  }

  clear(): void {
    this.undo(0, 0);
    this.addresses = new Map();
  }

  /** Decides more bits so that one bit of an expression has a value. If it cannot, it decides none. */
  seek(expr: Expr, offset: number, bit: number, budget = BUDGET): boolean {
    this.budget = budget;
    return this.attempt(() => this.want(expr, offset, bit));
  }

  private attempt(step: () => boolean): boolean {
    const [pins, keys] = [this.pins.length, this.trail.length];
    const succeeded = step();
    if (!succeeded) this.undo(pins, keys);
    return succeeded;
  }

  private undo(pins: number, keys: number): void {
    this.pins.length = pins;
    while (this.trail.length > keys) this.decided.delete(this.trail.pop()!);
  }

  /** Tries a few of the ways, from a random one on. */
  private oneOf(count: number, way: (index: number) => boolean): boolean {
    const first = this.random.below(count || 1);
    for (let step = 0; step < Math.min(count, 6); step++)
      if (this.attempt(() => way((first + step) % count))) return true;
    return false;
  }

  private allOf(count: number, step: (index: number) => boolean): boolean {
    for (let index = 0; index < count; index++) if (!step(index)) return false;
    return true;
  }

  private gate(
    gate: 'and' | 'or' | 'xor',
    count: number,
    bit: number,
    want: (index: number, bit: number) => boolean,
  ): boolean {
    if (gate !== 'xor')
      return (gate === 'and') === (bit === 1)
        ? this.allOf(count, (at) => want(at, bit))
        : this.oneOf(count, (at) => want(at, bit));
    let rest = bit;
    return this.allOf(count, (index) => {
      if (index === count - 1) return want(index, rest);
      return this.oneOf(2, (choice) => want(index, choice) && (rest ^= choice) >= 0);
    });
  }

  private want(expr: Expr, offset: number, bit: number): boolean {
    if (!this.isLeaf(expr) && this.budget-- < 0) return false;
    if (this.depth > DEPTH) return false;
    this.depth++;
    const succeeded = this.wantOf(expr, offset, bit);
    this.depth--;
    return succeeded;
  }

  /** Such bits are not counted against the budget, so that a wide comparison costs no more than a narrow one. */
  private isLeaf(expr: Expr): boolean {
    return expr.op === 'const' || (expr.op === 'ref' && this.design.facilities[expr.facility]!.kind !== 'terminal');
  }

  private wantWord(expr: Expr, value: bigint): boolean {
    return this.allOf(expr.width, (offset) => this.want(expr, offset, bitOf(value, offset)));
  }

  private wantOf(expr: Expr, offset: number, bit: number): boolean {
    switch (expr.op) {
      case 'const':
        return bitOf(expr.value, offset) === bit;
      case 'ref':
        return this.wantFacility(expr.facility, expr.low + offset, bit);
      case 'read': {
        const { words } = facilityOf(this.design, expr.memory, 'memory');
        const word = this.addresses.get(expr) ?? this.random.below(Math.min(words, 2 ** expr.address.width));
        const address = expr.address.op === 'const' ? Number(expr.address.value) : word;
        this.addresses.set(expr, word);
        return (
          this.mayForce &&
          address < words &&
          this.wantWord(expr.address, BigInt(address)) &&
          this.decide({ facility: expr.memory, word: address, offset: expr.low + offset, bit })
        );
      }
      case 'not':
        return this.want(expr.operand, offset, bit ^ 1);
      case 'and':
      case 'or':
      case 'xor':
        return this.gate(expr.op, expr.operands.length, bit, (index, value) =>
          this.want(expr.operands[index]!, offset, value),
        );
      case 'reduce':
        return this.gate(expr.gate, expr.operand.width, bit, (index, value) => this.want(expr.operand, index, value));
      case 'equal': {
        const sides = [expr.right, expr.left];
        return this.gate('and', expr.left.width, bit, (index, same) =>
          this.gate('xor', 2, same ^ 1, (side, value) => this.want(sides[side]!, index, value)),
        );
      }
      case 'add': {
        const [at, sides] = [expr.low + offset, [expr.left, expr.right]];
        return this.oneOf(
          2,
          (carry) =>
            this.gate('xor', 2, bit ^ carry, (side, value) => this.want(sides[side]!, at, value)) &&
            this.wantCarry(expr, at, carry),
        );
      }
      case 'concat': {
        let base = expr.width;
        const part = expr.parts.find(({ width }) => (base -= width) <= offset)!;
        return this.want(part, offset - base, bit);
      }
      case 'fan':
        return this.want(expr.operand, 0, bit);
      case 'mux':
        return this.oneOf(
          2,
          (side) => this.want(expr.condition, 0, side) && this.want(side ? expr.then : expr.otherwise, offset, bit),
        );
    }
  }

  /** The carry into a position comes from the nearest one below it whose operands agree, and is 0 if none does. */
  private wantCarry({ left, right }: Addition, position: number, carry: number): boolean {
    for (let at = position - 1; at >= 0; at--) {
      const both = (a: number, b: number): boolean => this.want(left, at, a) && this.want(right, at, b);
      if (this.attempt(() => both(carry, carry))) return true;
      if (!this.oneOf(2, (a) => both(a, a ^ 1))) return false;
    }
    return carry === 0;
  }

  private wantFacility(id: FacilityId, offset: number, bit: number): boolean {
    const facility = this.design.facilities[id]!;
    if (facility.kind === 'input' || (facility.kind === 'register' && this.mayForce && !this.isFixed?.(id)))
      return this.decide({ facility: id, word: undefined, offset, bit });
    if (facility.kind === 'state' && !this.mayForce) return +(this.values[facility.register] === facility.code) === bit;
    if (facility.kind !== 'terminal' && facility.kind !== 'state') return bitOf(this.values[id]!, offset) === bit;

    const key = keyOf({ facility: id, word: undefined, offset, bit });
    if (this.decided.has(key)) return this.decided.get(key) === bit;
    const drivers = (this.connections.get(id) ?? []).filter(
      ({ target }) => offset >= target.low && offset < target.low + target.width,
    );
    const isMet = facility.kind === 'state' ? this.wantState(facility, bit) : this.wantDrivers(drivers, offset, bit);
    if (isMet) this.note(key, bit);
    return isMet;
  }

  private wantState({ register: id, code }: FacilityOf<'state'>, bit: number): boolean {
    const register = ref(id, this.design.facilities[id]!.width);
    if (bit) return this.wantWord(register, code);
    return this.oneOf(register.width, (at) => this.want(register, at, bitOf(code, at) ^ 1));
  }

  /** Among the many drivers of a bus, chance would not find the one that has been made active. */
  private wantDrivers(drivers: readonly Connection[], offset: number, bit: number): boolean {
    const wantSource = ({ source, target }: Connection, value: number): boolean =>
      this.want(source, offset - target.low, value);
    const active = drivers.length > 2 ? drivers.find(({ condition }) => this.isMade(condition)) : undefined;
    if (active && bit) return wantSource(active, 1);
    return this.gate('or', drivers.length, bit, (index, value) => {
      const driver = drivers[index]!;
      if (active && driver !== active && this.attempt(() => this.want(driver.condition, 0, 0))) return true;
      return this.gate('and', 2, value, (side, part) =>
        side ? wantSource(driver, part) : this.want(driver.condition, 0, part),
      );
    });
  }

  /** Whether a signal or a state has been decided to be 1. */
  private isMade(condition: Expr): boolean {
    if (condition.op !== 'ref') return false;
    return (
      this.decided.get(keyOf({ facility: condition.facility, word: undefined, offset: condition.low, bit: 1 })) === 1
    );
  }

  private note(key: number | string, bit: number): void {
    this.decided.set(key, bit);
    this.trail.push(key);
  }

  private decide(pin: Pin): boolean {
    const key = keyOf(pin);
    const earlier = this.decided.get(key);
    if (earlier !== undefined) return earlier === pin.bit;
    this.note(key, pin.bit);
    this.pins.push(pin);
    return true;
  }
}

const keyOf = ({ facility, word, offset }: Pin): number | string =>
  word === undefined ? facility * limits.width + offset : `${facility} ${offset} ${word}`;
const bitOf = (value: bigint, offset: number): number => Number((value >> BigInt(offset)) & 1n);
