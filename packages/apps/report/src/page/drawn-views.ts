/** The views that are made of drawings. */
import { type Drawing, drawSchematic, drawWaves } from '@decksmith/format-drawing';
import { viewOf } from '@decksmith/format-netlist';
import { PAIR_ORDERS } from '@decksmith/format-pla';
import { groupBy } from '@decksmith/ir';
import type { PlaJob, Synthesis } from '@decksmith/pipeline/internal';
import { plural } from '@decksmith/source';
import { arrayDrawings } from '../job/drawings.ts';
import type { Wave } from '../job/findings.ts';
import { Figures } from './figures.ts';
import { type Content, fold, leftOut, note, table } from './html.ts';
import type { Links } from './links.ts';

/** Characters of SVG. */
const ROOM = { states: 600_000, schematic: 2_000_000, arrays: 1_000_000, waves: 1_000_000 };
const MOST_ROWS = 100;

export function statesView(drawings: readonly Drawing[]): Content {
  const figures = new Figures(ROOM.states);
  const shown = drawings.map((drawing) => figures.add(drawing));
  return [figures.leftOut('diagram'), shown];
}

export function schematicView({ netlist }: Synthesis, links: Links): Content {
  const figures = new Figures(ROOM.schematic);
  const modules = groupBy(drawSchematic(viewOf(netlist), { link: links.to }), ({ module }) => module);
  const shown = [...modules].map(([module, sheets], index) => {
    const own = sheets.map((sheet) => figures.add(sheet, plural(sheet.parts, 'part')));
    if (modules.size === 1) return own;
    return own.some(Boolean) && fold(`Module ${module}`, plural(sheets.length, 'sheet'), index === 0, own);
  });
  return [figures.leftOut('sheet'), shown];
}

export function arraysView(job: PlaJob, isRefit: boolean, links: Links): Content {
  const { program, arrays, pairOrder, leftOut: outside } = job;
  const figures = new Figures(ROOM.arrays);
  const shown = arrayDrawings(program, { link: links.to }).map((drawing) => figures.add(drawing));
  const rows = arrays.slice(0, MOST_ROWS).map(({ inputs, terms, outputs }, at) => ({
    cells: [at + 1, inputs, terms, outputs],
  }));
  const sizes = [
    table(['Array', 'Inputs', 'Terms', 'Outputs'], rows),
    arrays.length > MOST_ROWS && leftOut(plural(arrays.length - MOST_ROWS, 'array')),
  ];
  const remarks = [
    `${plural(arrays.length, 'array')} ${arrayKind(job)}.`,
    isRefit && ' The logic of the file was minimized and fitted anew, so these need not be its own fuses.',
    !!pairOrder && ` The pair order is ${pairOrder}, ${PAIR_ORDERS[pairOrder]}.`,
    !!outside?.length && ` They hold the control alone, and leave ${plural(outside.length, 'equation')} outside.`,
    !program.device && ' Name a device to get pinouts.',
  ];
  return [note(remarks), figures.leftOut('drawing'), arrays.length > 1 && fold('Sizes', '', false, sizes), shown];
}

export const arrayKind = ({ program: { device, limits } }: PlaJob): string =>
  device ? `of type ${device.name}` : `within ${limits.inputs}x${limits.terms}x${limits.outputs}`;

export function wavesView(waves: readonly Wave[], links: Links): Content {
  const figures = new Figures(ROOM.waves);
  const shown = waves.map(({ title, columns, rows, radix, remarks }) => {
    const said = note(remarks.join(' '));
    if (!rows.length || !columns.length) return fold(title, '', true, [said, note('The run lists no values.')]);
    const drawing = drawWaves(columns, rows, { title, radix, link: links.to });
    return figures.add(drawing, `${plural(columns.length, 'signal')}, ${plural(rows.length, 'row')}`, said);
  });
  return [figures.leftOut('run', 'Watch fewer signals or cycles, or use decksmith sim --vcd.'), shown];
}
