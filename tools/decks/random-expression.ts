import type { Random } from '@decksmith/source';

export interface Signal {
  readonly name: string;
  readonly left: number;
  readonly right: number;
  /** Rows 1 to this, if it has two dimensions. */
  readonly rows?: number | undefined;
}

export const SIGNS = [
  { condition: '?', concat: '"', not: '^' },
  { condition: ']', concat: '[', not: '↑' },
] as const;

/** Writes random expressions of a given width over the signals that may be read so far. */
export class Expressions {
  readonly signals: Signal[] = [];
  memory: { name: string; width: number } | undefined;
  /** An operator of three bits, with arguments of three bits and of one. */
  operator: string | undefined;

  constructor(
    private readonly random: Random,
    private readonly signs: (typeof SIGNS)[number],
    private readonly depth = 2,
  ) {}

  /** All of a signal, or some of its bits: `wanted` of them if it has so many. */
  part({ name, left, right, rows }: Signal, wanted?: number): { text: string; width: number } {
    const { random } = this;
    const length = Math.abs(left - right) + 1;
    const whole = length * (rows ?? 1);
    if (wanted === undefined ? whole === 1 || random.chance(0.6) : whole <= wanted) return { text: name, width: whole };
    const width = Math.min(length, wanted ?? 1 + random.below(length));
    const step = Math.sign(right - left);
    const from = left + step * random.below(length - width + 1);
    const ends = [from, from + step * (width - 1)];
    const range = width === 1 ? `${from}` : (random.chance(0.1) ? ends.reverse() : ends).join(':');
    const row = rows && 1 + random.below(rows);
    return {
      text: `${name}(${!row ? range : width === length && random.chance(0.7) ? row : `${row},${range}`})`,
      width,
    };
  }

  /** The right side of a connection or transfer. An operator's result feeds nothing that its arguments read. */
  source(width: number, mayCall = false): string {
    const { random, operator } = this;
    if (mayCall && operator && width <= 3 && random.chance(0.4))
      return `${operator}(1:${width})$${this.of(3, 1)}, ${this.of(1, 1)}$`;
    if (random.chance(0.15)) return `${random.bits(width)}`;
    return this.of(random.chance(0.05) ? 1 : width);
  }

  word(): string {
    const address = this.random.chance(0.2) ? `${this.random.below(3)}` : this.bits(1 + this.random.below(3));
    return `${this.memory!.name}(${this.random.chance(0.2) ? `${this.signs.not}${address}` : address})`;
  }

  of(width: number, depth = this.depth): string {
    const { random, signs } = this;
    const inner = (size: number): string => `(${this.of(size, depth - 1)})`;
    const kind = depth === 0 ? -1 : random.below(14);
    const sign = signs.condition;
    if (kind === 0) return signs.not + inner(width);
    if (kind === 1 || kind === 2 || kind === 3) {
      const operators = ['*', '+', '@', `${signs.not}*`, `${signs.not}+`, `${signs.not}@`];
      const more = Array.from(
        { length: 1 + random.below(2) },
        () => ` ${random.pick(operators)} ${inner(random.chance(0.2) ? 1 : width)}`,
      );
      return inner(width) + more.join('');
    }
    if (kind === 4) return `${inner(width)}'${this.constant(width)}`;
    if (kind === 5)
      return `(${sign}${inner(1)}${sign} ${inner(width)}${random.chance(0.7) ? `; ${inner(width)}` : ''})`;
    if (kind === 6)
      return `(!${inner(2)} #1 ${inner(width)} #2 #3 ${inner(width)}${random.chance(0.5) ? `; ${inner(width)}` : ''}.)`;
    if (kind === 7 && this.memory && width <= this.memory.width)
      return this.word() + (width < this.memory.width ? `(1:${width})` : '');
    if (kind === 8) return this.constant(width);
    if (kind === 9 && width > 1) return width % 2 ? `${inner(1)}$${width}` : `${inner(width / 2)}$2`;
    if (kind === 10 && width > 1) {
      const left = 1 + random.below(width - 1);
      return inner(left) + signs.concat + inner(width - left);
    }
    if ((kind === 9 || kind === 10) && width === 1) {
      const size = 2 + random.below(3);
      const gate = `${random.chance(0.2) ? signs.not : ''}${random.pick(['*', '+', '@'])}/`;
      return gate + inner(size) + (random.chance(0.4) ? `'${this.constant(size)}` : '');
    }
    return this.bits(width);
  }

  private constant(width: number): string {
    const value = this.random.pick([0n, (1n << BigInt(width)) - 1n, this.random.bits(width), this.random.bits(width)]);
    const [radix, letter] = this.random.pick([
      [2, 'B'],
      [8, 'O'],
      [10, 'D'],
    ] as const);
    return `${value.toString(radix)}${letter}${width}`;
  }

  private bits(width: number): string {
    const parts: string[] = [];
    for (let left = width; left > 0;) {
      const part = this.part(this.random.pick(this.signals), left);
      parts.push(part.text);
      left -= part.width;
    }
    return parts.join(this.signs.concat);
  }
}
