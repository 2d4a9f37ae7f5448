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
/** A chart that needs several takes smaller ones, since each also shows where its arrows lead. */
const FOLDED = { states: 20, arrows: 32 };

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
    const whole = sheetsOf(chart, MOST);
    const sheets = whole.length === 1 ? whole : sheetsOf(chart, FOLDED);
    const sheetOf = new Map(
      sheets.flatMap(({ places }, at) => places.map((place) => [place, at + 1] as const)).reverse(),
    );
    return sheets.map(({ places, bundles }, at) => {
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
        // Each state gets its own copies of those on other sheets, which saves the lines from crossing.
        const arrows = bundles.flatMap((parallel) => {
          const end = parallel[0]!.to;
          const to = places.includes(end) || !sheetOf.has(end) ? end : { ...end, sheet: sheetOf.get(end) };
          return parallel.map((arrow) => ({ ...arrow, to }));
        });
        return { ...drawChart(places, arrows, options), notes: [...chart.notes, ...more] };
      });
    });
  });
}

interface Page {
  readonly places: Place[];
  /** The arrows between each two places. */
  readonly bundles: Arrow[][];
}

/** An arrow with a long label counts as up to three. */
const roomFor = (bundles: readonly (readonly Arrow[])[]): number =>
  bundles.reduce((sum, [first]) => sum + Math.min(3, Math.max(1, first!.label.length / 28)), 0);

/** A state is on one sheet with all the arrows that leave it, unless they need several. */
function sheetsOf({ states, arrows }: Chart, most: typeof MOST): Page[] {
  const leaving = groupBy(arrows, ({ from }) => from);
  const sheets: Page[] = [];
  for (const place of [...[...leaving.keys()].filter(({ kind }) => kind === 'any'), ...states]) {
    const rest = [...groupBy(leaving.get(place) ?? [], ({ to }) => to).values()];
    do {
      const [some, last] = [rest.splice(0, most.arrows), sheets.at(-1)];
      if (!last || last.places.length >= most.states || roomFor([...last.bundles, ...some]) > most.arrows)
        sheets.push({ places: [], bundles: [] });
      sheets.at(-1)!.places.push(place);
      sheets.at(-1)!.bundles.push(...some);
    } while (rest.length > 0);
  }
  return sheets;
}
