import { bitSubscripts, flatRange, type Shape, subscriptAt } from './shape.ts';

/** Hands out names that are new, so that a generated name cannot collide with a user's. */
export class NameTable {
  private readonly taken: Set<string>;
  private readonly counts = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set(taken);
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  /** The wanted name if it is free, else the first free one of `wanted_2`, `wanted_3` and so on. */
  claim(wanted: string): string {
    return this.take(wanted) ? wanted : this.numbered(`${wanted}_`, 2);
  }

  /** Like `claim`, for names that must differ by more than their case. The table holds them in upper case. */
  claimInAnyCase(wanted: string): string {
    const upper = wanted.toUpperCase();
    return wanted + this.claim(upper).slice(upper.length);
  }

  /** The next free one of `stem1`, `stem2` and so on. */
  numbered(stem: string, first = 1): string {
    for (let count = this.counts.get(stem) ?? first; ; count++) {
      const name = stem + String(count);
      if (!this.take(name)) continue;
      this.counts.set(stem, count + 1);
      return name;
    }
  }

  /** Whether the name was free, found with one look-up. */
  private take(name: string): boolean {
    return this.taken.size < this.taken.add(name).size;
  }
}

/**
 * A name from a file as an identifier. It keeps its letters and digits, so `A[3]` becomes `A_3`.
 * @param lead What goes in front of a first digit.
 */
export function plainName(text: string, lead = '_'): string {
  return text
    .replace(/\W+/g, '_')
    .replace(/(?<=.)_$/, '')
    .replace(/^(?=\d|$)/, lead);
}

interface Shaped {
  readonly name: string;
  readonly shape: Shape;
}

/** One bit as the reports write it: `A(3)`, `W(2,4)`, `T`. */
export function bitName({ name, shape }: Shaped, offset: number): string {
  return shape.length ? `${name}(${bitSubscripts(shape, offset).join(',')})` : name;
}

/** One bit as Verilog, BLIF and PLA files write it: `A[3]`, `T`. */
export function flatBitName({ name, shape }: Shaped, offset: number): string {
  const range = flatRange(shape);
  return range ? `${name}[${subscriptAt(range, offset)}]` : name;
}
