import { groupBy } from '@decksmith/ir';
import { path, round } from '../svg.ts';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A rectangle with round ends, by its middle. */
export interface Pill extends Point {
  readonly width: number;
  readonly height: number;
}

const HEAD = 8;

const at = ({ x, y }: Point): string => `${round(x)} ${round(y)}`;

const between = (a: Point, b: Point, share: number): Point => ({
  x: a.x + (b.x - a.x) * share,
  y: a.y + (b.y - a.y) * share,
});

/**
 * Gives lines their ends. Those on one side of a pill are spread along it in the order in which they come, and meet it
 * steeply, which keeps them clear of each other and of a loop.
 */
export function attach(lines: readonly { from: Pill; to: Pill; points: Point[] }[]): void {
  const ends = lines.flatMap(({ from, to, points }) => [
    { pill: from, next: points[0]!, add: (tip: Point, bend: Point) => points.unshift(tip, bend) },
    { pill: to, next: points.at(-1)!, add: (tip: Point, bend: Point) => points.push(bend, tip) },
  ]);
  for (const [{ x, y, width, height }, all] of groupBy(ends, ({ pill }) => pill)) {
    for (const [side, some] of groupBy(all, ({ next }) => Math.sign(next.y - y))) {
      const pitch = Math.min(18, (width - 10) / some.length);
      some.sort((a, b) => a.next.x - b.next.x);
      some.forEach(({ next, add }, at) => {
        const offset = (at - (some.length - 1) / 2) * pitch;
        const across = Math.max(0, Math.abs(offset) - (width - height) / 2);
        const tip = { x: x + offset, y: y + side * Math.sqrt((height / 2) ** 2 - across ** 2) };
        const lean = Math.max(-16, Math.min(16, (next.x - tip.x) / 2));
        add(tip, { x: tip.x + lean, y: y + side * (height / 2 + 15) });
      });
    }
  }
}

/** A smooth line along some points, with a head at the last. */
export function arrowAlong(points: readonly Point[], colour: string): string {
  const [before, tip] = points.slice(-2) as [Point, Point];
  const base = between(tip, before, HEAD / Math.max(1, Math.sqrt((tip.x - before.x) ** 2 + (tip.y - before.y) ** 2)));
  const bends = points.slice(1, -1).map((point, index) => {
    const next = index === points.length - 3 ? base : between(point, points[index + 2]!, 0.5);
    return `Q${at(point)} ${at(next)}`;
  });
  const [dx, dy] = [(tip.y - base.y) * 0.42, (base.x - tip.x) * 0.42];
  const corners = [1, -1].map((side) => at({ x: base.x + side * dx, y: base.y + side * dy }));
  return (
    path(`M${at(points[0]!)}${bends.join('') || `L${at(base)}`}`, {
      class: 'ds-line',
      stroke: colour,
      'stroke-width': 1.2,
    }) + path(`M${at(tip)}L${corners.join('L')}Z`, { class: 'ds-head', fill: colour, stroke: 'none' })
  );
}
