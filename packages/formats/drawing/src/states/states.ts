import { type Design, groupBy } from '@decksmith/ir';
import type { StateTable } from '@decksmith/logic';
import { plural } from '@decksmith/source';
import type { Drawing, DrawOptions } from '../drawing.ts';
import { Album, shortened } from '../svg.ts';
import { automataOf } from './automata.ts';
import type { Arrow, Chart, Place } from './chart.ts';
import { drawChart } from './render.ts';
import { stepsOf } from './steps.ts';

/** What one sheet holds. The arrows are counted after parallel ones are merged. */
const MOST = { states: 32, arrows: 64 };

/** A diagram for each automaton, and for each block of steps. */
export const drawStates = (design: Design, options: DrawOptions = {}): Drawing[] =>
  drawCharts([...automataOf(design), ...stepsOf(design)], options);

export function drawStateTable(table: StateTable, options: DrawOptions = {}): Drawing[] {
  const { name, inputs, outputs, codes, rows, span } = table;
  const firsts = new Map(rows.toReversed().map((row) => [row.from, row.span]));
  const states = table.states.map((state, at): Place => {
    const code = codes?.[at] === state ? undefined : codes?.[at];
    return { kind: 'state', name: state, code, isStart: at === 0, span: firsts.get(at) ?? span };
  });
  const open: Place = { kind: 'computed', name: 'unspecified', span };
  const both = (left: string, right: string): string => `${left}${right && ` / ${right}`}`.trim();
  const arrows = rows.map((row) => ({
    from: states[row.from]!,
    to: row.to === undefined ? open : states[row.to]!,
    label: both(row.inputs, row.outputs),
    span: row.span ?? span,
  }));
  const key = shortened(both(inputs.join(' '), outputs.join(' ')), 140);
  const notes = [`${plural(states.length, 'state')}. A label is a row: ${key}`];
  return drawCharts([{ name, title: `State table ${name}`, notes, states, arrows }], options);
}

function drawCharts(charts: readonly Chart[], options: DrawOptions): Drawing[] {
  const album = new Album();
  return charts.flatMap((chart) => {
    const leaving = groupBy(chart.arrows, ({ from }) => from);
    const sheets = sheetsOf(chart, leaving);
    const sheetOf = new Map(sheets.flatMap((places, at) => places.map((place) => [place, at + 1])));
    return sheets.map((places, at) => {
      const number = `${at + 1}`.padStart(`${sheets.length}`.length, '0');
      const [name, title, more] =
        sheets.length === 1
          ? [chart.name, chart.title, []]
          : [
              `${chart.name}-${number}`,
              `${chart.title}, sheet ${at + 1} of ${sheets.length}`,
              ['The arrows that leave a dashed state are on the sheet that it names.'],
            ];
      return album.add(`states-${name}`, title, () => {
        const arrows = places.flatMap((place) => leaving.get(place) ?? []);
        return { ...drawChart(places, arrows, sheetOf, options), notes: [...chart.notes, ...more] };
      });
    });
  });
}

/** Each state is at home on one sheet, with all the arrows that leave it. */
function sheetsOf({ states }: Chart, leaving: ReadonlyMap<Place, readonly Arrow[]>): Place[][] {
  const sheets: Place[][] = [[]];
  let arrows = 0;
  for (const place of new Set([...[...leaving.keys()].filter(({ kind }) => kind === 'any'), ...states])) {
    const own = new Set(leaving.get(place)?.map(({ to }) => to)).size;
    const { length } = sheets.at(-1)!;
    if (length >= MOST.states || (length > 0 && arrows + own > MOST.arrows)) [arrows] = [0, sheets.push([])];
    sheets.at(-1)!.push(place);
    arrows += own;
  }
  return sheets;
}
