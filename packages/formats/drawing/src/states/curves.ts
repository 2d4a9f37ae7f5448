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

/** Where a line from a point within a pill to one outside leaves it. */
export function edgeOf(pill: Pill, outside: Point): Point {
  const straight = (pill.width - pill.height) / 2;
  const inside = { x: pill.x + Math.max(-straight, Math.min(straight, (outside.x - pill.x) / 4)), y: pill.y };
  let [low, high] = [0, 1];
  for (let step = 0; step < 16; step++) {
    const share = (low + high) / 2;
    const { x, y } = between(inside, outside, share);
    const across = Math.max(0, Math.abs(x - pill.x) - straight);
    if (across ** 2 + (y - pill.y) ** 2 < (pill.height / 2) ** 2) low = share;
    else high = share;
  }
  return between(inside, outside, high);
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
