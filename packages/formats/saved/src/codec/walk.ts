import { limits } from '@decksmith/source';

/** The keys and indices that lead to a value. */
export type Path = readonly (string | number)[];

/** Statements, acts or formulas within each other: what a deck may have, and the few that a parser puts around them. */
export const MOST_NESTED = limits.nesting + 30;

/** Objects within each other, and arrays likewise. A `select` takes two of each. */
export const MOST_LEVELS = 2 * MOST_NESTED + 20;

/** Something is wrong with the value at a path. */
export class Fault extends Error {
  constructor(
    readonly path: Path,
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** As jq writes it. The middle of a long one is left out. */
export function pathText(path: Path): string {
  if (path.length > 24) return `${pathText(path.slice(0, 12))} ... ${pathText(path.slice(-8))}`;
  const text = path.map((step) =>
    typeof step === 'string' && /^[A-Za-z_]\w{0,60}$/.test(step) ? `.${step}` : `[${shown(step)}]`,
  );
  return text.join('') || '.';
}

/** Any value at all, in a few words. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}...` : value);
  if (value === Infinity || value === -Infinity) return 'a number that is too large';
  if (typeof value === 'number' || typeof value === 'boolean' || value === null || value === undefined)
    return String(value);
  return Array.isArray(value) ? 'an array' : typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Where saving or loading has got to. */
export class Walk {
  readonly path: (string | number)[] = [];
  /** The saved values that take several lines. */
  readonly tall = new Set<unknown>();
  private room = 8 * limits.gates;

  /** @param origins Is told, for each saved row of a table, the place that first used it. */
  constructor(readonly origins?: Map<unknown, Path>) {}

  /** @param steps They lead on from the present value to the faulty one. */
  fail(message: string, ...steps: Path): never {
    throw new Fault([...this.path, ...steps], message);
  }

  mustBe(what: string, value: unknown): never {
    this.fail(`expected ${what}, but found ${shown(value)}`);
  }

  /** Data in memory may contain itself, or share parts so often that it could never be written. */
  spend(values: number): void {
    if (this.path.length > 2 * MOST_LEVELS) this.fail('it is nested too deep, or contains itself');
    if ((this.room -= values) < 0) this.fail('there are too many values');
  }

  within<Result>(steps: Path, work: () => Result): Result {
    this.path.push(...steps);
    const result = work();
    this.path.length -= steps.length;
    return result;
  }

  /** Fails at the second of two items that have one key. */
  distinct<Item>(items: readonly Item[], keyOf: (item: Item) => string | number, what: string, ...steps: Path): void {
    const seen = new Set<string | number>();
    items.forEach((item, at) => {
      const key = keyOf(item);
      if (seen.has(key)) this.fail(`the ${what} ${shown(key)} is given twice`, ...steps, at);
      seen.add(key);
    });
  }
}
