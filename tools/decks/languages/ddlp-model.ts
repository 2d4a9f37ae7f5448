/** DDL-P's values and storage, as the report has them. A value is a string of bits, so lengths take care of themselves. */

/** A run-time error. */
export class Halt extends Error {}

const halt = (): never => {
  throw new Halt();
};
export const numberOf = (bits: string): bigint => BigInt(`0b${bits}`);
export const bitsOf = (value: bigint | number | boolean, length: number): string =>
  BigInt.asUintN(length, BigInt(value)).toString(2).padStart(length, '0');
const longer = (a: string, b: string): number => Math.max(a.length, b.length);
const counted = (bits: string, count: string): number =>
  numberOf(count) < 1 || numberOf(count) > bits.length ? halt() : parseInt(count, 2);
const short = (bits: string): string => (bits.length > 256 ? halt() : bits);

export type Binary = (a: string, b: string) => string;

export const sum: Binary = (a, b) => bitsOf(numberOf(a) + numberOf(b), longer(a, b) + 1);
export const joined: Binary = (a, b) => short(a + b);

export const BINARY: Record<string, Binary> = {
  '(+)': sum,
  '(-)': (a, b) => bitsOf(numberOf(a) - numberOf(b), longer(a, b) + 1),
  '*': (a, b) => bitsOf(numberOf(a) & numberOf(b), longer(a, b)),
  '+': (a, b) => bitsOf(numberOf(a) | numberOf(b), longer(a, b)),
  '[+]': (a, b) => bitsOf(numberOf(a) ^ numberOf(b), longer(a, b)),
  '(=)': (a, b) => bitsOf(numberOf(a) === numberOf(b), 1),
  '#': (a, b) => bitsOf(numberOf(a) !== numberOf(b), 1),
  '<': (a, b) => bitsOf(numberOf(a) < numberOf(b), 1),
  '>': (a, b) => bitsOf(numberOf(a) > numberOf(b), 1),
  '<=': (a, b) => bitsOf(numberOf(a) <= numberOf(b), 1),
  '>=': (a, b) => bitsOf(numberOf(a) >= numberOf(b), 1),
  CON: joined,
};
export const COUNTED: Record<string, Binary> = {
  HEAD: (a, count) => a.slice(0, counted(a, count)),
  TAIL: (a, count) => a.slice(-counted(a, count)),
  EXT: (a, count) => short(a.repeat(parseInt(count, 2))),
};
export const UNARY: Record<string, (a: string) => string> = {
  '-': (a) => bitsOf(~numberOf(a), a.length),
  '(-)': (a) => bitsOf(-numberOf(a), a.length),
  '+ RED': (a) => bitsOf(a.includes('1'), 1),
  '* RED': (a) => bitsOf(!a.includes('0'), 1),
  '[+] RED': (a) => bitsOf(a.replaceAll('0', '').length, 1),
  '(+) RED': (a) => bitsOf(a.replaceAll('0', '').length, 16),
};

/** What a state says of the control. */
export interface Moves {
  next?: number;
  called?: number;
  returns?: boolean;
  rises?: boolean;
}

export const isTerminal = (name: string): boolean => /^[TU]/.test(name);

export class World {
  /** By bit, as in `R[2]:0`. */
  readonly bits = new Map<string, string>();
  inputs = { X: '', Y: '' };
  level = 0;
  /** By level, the bits of terminals that its state has set. */
  readonly set: string[][] = [];
  moves: Moves = {};
  readonly listing: bigint[] = [];
  hasCancelled = false;
  private readonly delayed = new Map<string, { bit: string; level: number }>();

  read(keys: readonly string[]): string {
    return keys.map((key) => this.bits.get(key) ?? '0').join('');
  }

  word(name: string): string {
    return this.read([0, 1, 2, 3].map((at) => `${name}:${at}`));
  }

  store(keys: readonly string[], value: string, isDelayed: boolean): void {
    keys.toReversed().forEach((key, at) => {
      const bit = value[value.length - 1 - at];
      if (bit === undefined) return;
      if (this.delayed.delete(key)) this.hasCancelled = true;
      if (isDelayed) this.delayed.set(key, { bit, level: this.level });
      else this.bits.set(key, bit);
      if (isTerminal(key)) this.set[this.level]!.push(key);
    });
  }

  endState(level: number): void {
    for (const key of this.set[level]!) this.bits.delete(key);
    for (const [key, store] of this.delayed) {
      if (store.level === level && this.delayed.delete(key)) this.bits.set(key, store.bit);
    }
  }
}
