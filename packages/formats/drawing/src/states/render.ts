/** Lays out one sheet of a chart with dagre, from the top down. */
import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from '@dagrejs/dagre';
import { groupBy } from '@decksmith/ir';
import type { DrawOptions } from '../drawing.ts';
import {
  CENTRED,
  COLOUR,
  dot,
  element,
  type Figure,
  largest,
  NOTE,
  rect,
  shortened,
  SMALL,
  sourceOf,
  text,
  tooltip,
  widthOf,
} from '../svg.ts';
import type { Arrow, Place } from './chart.ts';
import { arrowAlong, attach, type Pill, type Point } from './curves.ts';

const LABEL = { size: 10, pitch: 12, letters: 28, lines: 4 };
const HEIGHT = 36;
const LOOP = 30;
const ABREAST = 10;
/** The room to the left of a state for the mark of the start. */
const START = 30;

/** The arrows between two places, as one. */
interface Bundle extends Arrow {
  readonly whole: readonly string[];
  readonly lines: readonly string[];
  readonly width: number;
  readonly height: number;
}

function bundleOf(arrows: readonly Arrow[]): Bundle {
  const labels = [...new Set(arrows.map(({ label }) => label))];
  const whole = labels.includes('') ? [] : labels;
  const all = whole.length === 1 ? wrapped(whole[0]!) : whole.map((label) => cut(label));
  const rest =
    whole.length === 1 ? cut(all.slice(LABEL.lines - 1).join('')) : `and ${all.length - LABEL.lines + 1} more`;
  const lines = (all.length > LABEL.lines ? [...all.slice(0, LABEL.lines - 1), rest] : all).map((line) => line.trim());
  const width = largest(lines.map((line) => widthOf(line, LABEL.size) + 6));
  return { ...arrows[0]!, whole, lines, width, height: lines.length * LABEL.pitch + (lines.length && 2) };
}

const cut = (line: string): string => (line.length > LABEL.letters ? `${line.slice(0, LABEL.letters - 1)}…` : line);

/** Breaks after a space where it can. */
const wrapped = (label: string): string[] =>
  label.match(new RegExp(`.{1,${LABEL.letters}}$|.{8,${LABEL.letters - 1}} |.{${LABEL.letters}}`, 'gs')) ?? [];

const captionsOf = ({ name, code, sheet }: Place): [string, string | undefined] => [
  shortened(name, 32),
  sheet ? `sheet ${sheet}` : code && shortened(code, 32),
];

export function drawChart(own: readonly Place[], arrows: readonly Arrow[], options: DrawOptions): Figure {
  const bundles = [...groupBy(arrows, ({ from }) => from).values()].flatMap((leaving) =>
    [...groupBy(leaving, ({ to }) => to).values()].map(bundleOf),
  );
  const starts = own.filter(({ isStart }) => isStart);
  // Dagre breaks loops by a search from the first node, which should be where the machine starts.
  const places = [...new Set([...starts, ...own, ...arrows.map(({ to }) => to)])];
  const keys = new Map(places.map((place, at) => [place, `n${at}`]));

  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ nodesep: 28, edgesep: 20, ranksep: 52, marginx: 4, marginy: 2 });
  const widths = new Map<string, number>();
  for (const place of places) {
    const [name, code = ''] = captionsOf(place);
    const width = Math.max(56, widthOf(name) + 26, widthOf(code, SMALL) + 30);
    widths.set(keys.get(place)!, width);
    graph.setNode(keys.get(place)!, { width: width + (starts.includes(place) ? 2 * START : 0), height: HEIGHT });
  }
  // Many arrows that leave the sheet end on several levels, or it would be very wide.
  const away = places.filter((place) => !own.includes(place));
  const tiers = Math.ceil(bundles.filter(({ to }) => away.includes(to)).length / ABREAST);
  for (const { from, to, width, height } of bundles) {
    const minlen = 1 + (away.includes(to) ? away.indexOf(to) % tiers : 0);
    // Dagre only keeps room for a loop, to the right of its state.
    graph.setEdge(keys.get(from)!, keys.get(to)!, {
      width: from === to ? width + LOOP / 2 : width,
      height,
      minlen,
      labelpos: 'c',
    });
  }
  layout(graph);

  const pills = new Map(
    places.map((place) => {
      const key = keys.get(place)!;
      return [place, { ...(graph.node(key) as Pill), width: widths.get(key)! }];
    }),
  );
  const levels = new Map([...pills.values()].map(({ y, height }) => [y, height]));
  for (const { y, height = 0 } of graph.edges().map((edge) => graph.edge(edge)))
    if (y !== undefined) levels.set(y, Math.max(levels.get(y) ?? 0, height && height + 8));
  const routes = bundles.map((bundle) => {
    const { from, to } = bundle;
    if (from === to) return loopAt(pills.get(from)!, bundle);
    return routeOf(graph.edge(keys.get(from)!, keys.get(to)!), pills.get(from)!, pills.get(to)!, levels);
  });
  attach(
    routes.flatMap(({ points }, at) => {
      const [from, to] = [pills.get(bundles[at]!.from)!, pills.get(bundles[at]!.to)!];
      return from === to ? [] : { from, to, points };
    }),
  );
  const extents: Point[] = [];
  const drawn = bundles.map((bundle, at) => {
    const { points, label } = routes[at]!;
    extents.push(...points, { x: label.x + bundle.width / 2, y: label.y + bundle.height / 2 });
    return drawBundle(bundle, points, label, options);
  });
  const marks = starts.map((place) => {
    const { x, y, width } = pills.get(place)!;
    const [from, to] = [
      { x: x - width / 2 - START + 5, y },
      { x: x - width / 2, y },
    ];
    const mark = dot(from.x, y, 4.5, COLOUR.ink) + arrowAlong([from, to], COLOUR.ink);
    return element('g', { class: 'ds-start' }, tooltip(`starts in ${place.name}`), mark);
  });
  const states = places.map((place) => {
    const pill = pills.get(place)!;
    extents.push({ x: pill.x + pill.width / 2, y: pill.y + pill.height / 2 });
    return drawPlace(place, pill, options);
  });
  const [width, height] = [largest(extents.map(({ x }) => x)) + 2, largest(extents.map(({ y }) => y)) + 2];
  return { width, height, content: [...drawn, ...marks, ...states] };
}

interface Route {
  readonly points: Point[];
  readonly label: Point;
}

function loopAt(pill: Pill, { width }: Bundle): Route {
  const right = pill.x + pill.width / 2;
  const [upper, lower] = [-1, 1].map((side) => ({ x: right - 4, y: pill.y + 11 * side })) as [Point, Point];
  const bends = [-1, 1].map((side) => ({ x: right + LOOP - 6, y: pill.y + 17 * side }));
  return { points: [upper, ...bends, lower], label: { x: right + LOOP - 3 + width / 2, y: pill.y } };
}

/** Without its ends. It crosses each level upright, and so through no label but its own. */
function routeOf({ points = [], x, y }: EdgeLabel, from: Pill, to: Pill, levels: ReadonlyMap<number, number>): Route {
  const inner = points.slice(1, -1).flatMap((point) => {
    const reach = (Math.sign(to.y - from.y) * (levels.get(point.y) ?? 0)) / 2;
    return reach ? [-reach, reach].map((step) => ({ x: point.x, y: point.y + step })) : point;
  });
  return { points: inner, label: { x: x ?? 0, y: y ?? 0 } };
}

function drawBundle(bundle: Bundle, points: readonly Point[], { x, y }: Point, options: DrawOptions): string {
  const { from, to, whole, lines, width, height, span } = bundle;
  const top = y - height / 2;
  return element(
    'g',
    { class: 'ds-transition', ...sourceOf(options, span) },
    tooltip(`${from.name} → ${to.name}`, ...whole),
    arrowAlong(points, COLOUR.wire),
    lines.length ? rect(x - width / 2, top, width, height, { rx: 3, fill: COLOUR.paper, stroke: 'none' }) : '',
    ...lines.map((line, at) =>
      text(x, top + 1 + (at + 0.5) * LABEL.pitch, line, { ...CENTRED, 'font-size': LABEL.size }),
    ),
  );
}

function drawPlace(place: Place, pill: Pill, options: DrawOptions): string {
  const { x, y, width, height } = pill;
  const [name, code] = captionsOf(place);
  const isHome = place.kind === 'state' && !place.sheet;
  const look = isHome
    ? { fill: place.isStart ? COLOUR.port : COLOUR.storage, 'stroke-width': place.isStart ? 2 : 1.2 }
    : { fill: COLOUR.paper, 'stroke-dasharray': '4 3' };
  return element(
    'g',
    { class: isHome ? 'ds-state' : 'ds-elsewhere', ...sourceOf(options, place.span) },
    tooltip(place.name, ...(place.code ? [place.code] : [])),
    rect(x - width / 2, y - height / 2, width, height, { rx: height / 2, ...look }),
    text(x, code ? y - 5 : y, name, { ...CENTRED, 'font-weight': isHome ? 'bold' : undefined }),
    code ? text(x, y + 8, code, { ...CENTRED, ...NOTE }) : '',
  );
}
