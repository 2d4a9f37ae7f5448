import { Random } from '@decksmith/source';

export const MODEL_CYCLES = 16;

/** What a reading of the language that shares no code with Decksmith gives for some inputs. */
export interface ModelRun {
  /** For each cycle, the inputs by name, as a stimulus has them. */
  readonly stimulus: readonly Readonly<Record<string, string | number>>[];
  readonly watched: readonly string[];
  /** The watched values of each cycle, joined by commas. They end at a run-time error. */
  readonly rows: readonly string[];
}

export interface RandomDeck {
  readonly text: string;
  /** Starting values that the language cannot give. */
  readonly start?: Readonly<Record<string, number>>;
  readonly model?: ModelRun;
}

export interface Signal {
  readonly name: string;
  /** The numbers of its leftmost and its rightmost bit. */
  readonly left: number;
  readonly right: number;
}

export const widthOf = ({ left, right }: Signal): number => Math.abs(left - right) + 1;

/** The choices that the writers of all languages make. */
export class Dice extends Random {
  private names = 0;

  /** @param size 1 is the smallest deck that is of use. Counts and widths grow with it. */
  constructor(
    seed: number,
    readonly size = 1,
  ) {
    super(seed);
  }

  between(least: number, most: number): number {
    return least + this.below(most - least + 1);
  }

  some<T>(least: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.between(least, most) }, (_, index) => make(index));
  }

  /** Makes one of the things. Those that are not possible here are given as something falsy. */
  oneOf<T>(...makers: readonly ((() => T) | false | undefined)[]): T {
    return this.pick(makers.filter((maker) => typeof maker === 'function'))();
  }

  /** Whether the deck has some optional part. A larger deck has more of them. */
  has(probability: number): boolean {
    return this.chance(1 - (1 - probability) ** this.size);
  }

  maybe(probability: number, text: string): string {
    return this.chance(probability) ? text : '';
  }

  name(stem: string): string {
    return `${stem}${++this.names}`;
  }

  width(): number {
    return this.between(1, 2 + this.size);
  }

  /** Its bits are numbered up from 0 or 1, or down. */
  signal(stem: string, width = this.width(), mayDescend = true): Signal {
    const low = this.below(2);
    const high = low + width - 1;
    const [left, right] = mayDescend && this.chance(0.4) ? [high, low] : [low, high];
    return { name: this.name(stem), left, right };
  }

  /** Some adjacent bits: `most` of them, if it has so many. */
  field(signal: Signal, most = this.chance(0.7) ? Infinity : this.width()): Signal {
    const width = Math.min(most, widthOf(signal));
    const step = Math.sign(signal.right - signal.left);
    const left = signal.left + step * this.below(widthOf(signal) - width + 1);
    return { name: signal.name, left, right: left + step * (width - 1) };
  }

  /** Fields that have so many bits together. */
  fields(signals: readonly Signal[], width: number): Signal[] {
    if (width === 0) return [];
    const first = this.field(this.pick(signals), width);
    return [first, ...this.fields(signals, width - widthOf(first))];
  }
}
