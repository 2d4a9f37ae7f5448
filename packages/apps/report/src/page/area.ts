import { cellsOf } from '@decksmith/logic';
import { netlistSummary } from '@decksmith/pipeline/internal';
import { plural } from '@decksmith/source';
import { areaByBlock, areaByCell, type Share } from '../job/area.ts';
import type { Built } from '../job/findings.ts';
import { bar, type Content, leftOut, markup, note, table } from './html.ts';
import type { Links } from './links.ts';

const MOST_ROWS = 200;

export const withUnit = (value: number, unit: string | undefined): string => `${value}${unit ? ` ${unit}` : ''}`;

export function areaView(built: Built, links: Links): Content {
  const { flat, design } = built;
  const { area, cells, flipFlopArea, modules } = netlistSummary(built);
  const shares = (head: string, noun: string, list: readonly Share[]): Content => [
    table(
      [head, noun, 'Area', ''],
      list.slice(0, MOST_ROWS).map(({ name, count, area: own, span }) => ({
        cells: [name, count, own, bar(own, Math.max(list[0]!.area, own))],
        link: span && links.to(span),
      })),
    ),
    list.length > MOST_ROWS && leftOut(`the ${list.length - MOST_ROWS} smallest`),
  ];
  const byModule: Content = modules
    ? [
        note('The figures are those of all uses together, without the modules within.'),
        shares(
          'Module',
          'Cells',
          modules
            .map(({ name, uses, ...one }) => ({
              name: `${name}, used ${plural(uses, 'time')}`,
              count: uses * one.cells,
              area: Number((uses * one.area).toPrecision(12)),
            }))
            .sort((a, b) => b.area - a.area),
        ),
      ]
    : design
      ? [
          note('The netlist is flat, so each cell counts for the block of the nearest named signal that it feeds.'),
          shares('Block', 'Cells', areaByBlock(flat, design)),
        ]
      : note('This input has no modules, or was flattened as it was read.');
  return markup`<h3>Area by cell</h3>
    ${note(`${plural(cells, 'cell')} of area ${withUnit(area, flat.library.areaUnit)} in ${flat.library.name}, without flip-flops and memories.`)}
    ${cells > 0 && shares('Cell', 'Count', areaByCell(cellsOf(flat)))}
    ${flat.flipFlops.length > 0 && shares('Flip-flop', 'Count', areaByCell(flat.flipFlops))}
    ${flat.flipFlops.length > 0 && !flipFlopArea && note('The library gives its flip-flops no area.')}
    ${flat.shell.memories.slice(0, MOST_ROWS).map(({ name, words, width }) => note(`Memory ${name}: ${words} x ${width}.`))}
    <h3>Area by module</h3>${byModule}
    <h3>Critical path</h3>${criticalPath(built, links)}`;
}

function criticalPath(built: Built, links: Links): Content {
  const { flat, timing } = built;
  const { delay, timeUnit, criticalPath: path } = netlistSummary(built);
  const outputs = new Set(cellsOf(flat).map(({ output }) => output));
  const nets = timing.path.slice(1).filter((net) => outputs.has(net));
  const rows = path.steps.slice(0, MOST_ROWS).map(({ cell, arrival, signal }, at) => {
    const span = flat.labels.get(nets[at]!)?.terminal.span;
    return {
      cells: [markup`${cell} <small>${signal}</small>`, arrival, bar(arrival, delay)],
      link: span && links.to(span),
    };
  });
  const route = `from ${path.from} through ${plural(path.steps.length, 'cell')} to ${path.to}`;
  return [
    note(`${withUnit(delay, timeUnit)}, ${route}. It is an estimate without wires.`),
    rows.length > 0 && table(['Cell', 'Arrival', ''], rows),
    path.steps.length > MOST_ROWS && leftOut(`the last ${plural(path.steps.length - MOST_ROWS, 'cell')}`),
  ];
}
