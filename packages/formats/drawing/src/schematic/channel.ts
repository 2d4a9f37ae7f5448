/**
 * Routes the wires between two columns. Each has one upright piece, on a track, and level pieces to its pins.
 *
 * Where one wire comes in on the row on which another leaves, the first must turn before the second, or they would
 * overlap. A circle of such demands is broken by a dogleg over a free row. Otherwise the order avoids crossings.
 */
import { largest } from '../svg.ts';
import { type Link, rowOf } from './sheet.ts';

export interface Upright {
  readonly link: Link;
  /** The row on which it comes from the left, and those on which it goes on. */
  readonly entry: number;
  readonly exits: readonly number[];
  readonly low: number;
  readonly high: number;
  /** It comes from that one, and not from the left edge. */
  readonly after?: Upright;
  /** Its exit ends at another upright. */
  readonly isDogleg?: boolean;
  /** From 0. A straight wire has none. */
  track?: number;
}

function upright(link: Link, entry: number, exits: readonly number[]): Upright {
  return {
    link,
    entry,
    exits,
    low: -largest(
      exits.map((row) => -row),
      -entry,
    ),
    high: largest(exits, entry),
  };
}

export function routeChannel(links: readonly Link[]): Upright[] {
  const all = links.map((link) => upright(link, rowOf(link.from), link.to.map(rowOf)));
  const taken = new Set(all.flatMap(({ entry, exits }) => [entry, ...exits]));
  const routed = all.filter(({ low, high }) => low === high);
  const waiting = all.filter(({ low, high }) => low < high);
  const regrets = new Map<Upright, number>();
  const weigh = (): void => {
    for (const one of waiting)
      regrets.set(
        one,
        waiting.reduce((sum, other) => sum + regretOf(one, other), 0),
      );
  };
  const lay = (one: Upright): void => {
    const near = routed.filter(({ low, high }) => low <= one.high + 1 && one.low <= high + 1);
    one.track = largest(near.map(({ track = -1 }) => track + 1));
    routed.push(one);
  };
  weigh();
  while (waiting.length) {
    const entries = new Map(waiting.map((one) => [one.entry, one]));
    const ready = waiting.filter((one) => one.exits.every((row) => (entries.get(row) ?? one) === one));
    if (ready.length) {
      const next = ready.reduce((best, one) => (regrets.get(one)! < regrets.get(best)! ? one : best));
      waiting.splice(waiting.indexOf(next), 1);
      for (const one of waiting) regrets.set(one, regrets.get(one)! - regretOf(one, next));
      lay(next);
      continue;
    }
    const blocking = waiting.findIndex(
      (one) => !one.after && waiting.some((other) => other !== one && other.exits.includes(one.entry)),
    );
    const { link, entry, exits, low, high } = waiting[blocking]!;
    const row = freeRow(Math.round((low + high) / 2), taken);
    const first = { ...upright(link, entry, [row]), isDogleg: true };
    lay(first);
    waiting[blocking] = { ...upright(link, row, exits), after: first };
    weigh();
  }
  return routed;
}

/** How many more crossings there are with `a` to the left of `b` than with `b` to the left of `a`. */
const regretOf = (a: Upright, b: Upright): number => crossings(a, b) - crossings(b, a);

function crossings(left: Upright, right: Upright): number {
  let count = +(left.low < right.entry && right.entry < left.high);
  for (const row of left.exits) count += +(right.low < row && row < right.high);
  return count;
}

function freeRow(wanted: number, taken: Set<number>): number {
  let step = 0;
  while (taken.has(wanted + step)) step = step > 0 ? -step : 1 - step;
  taken.add(wanted + step);
  return wanted + step;
}
