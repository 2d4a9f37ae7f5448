import { bitName } from '@decksmith/ir';
import type { Netlist, Signal } from '@decksmith/logic';
import { columns, printable } from '@decksmith/source';
import { type DesignView, type ModuleView, netsAround, viewOf } from './view/design.ts';
import { initOf, type Part, type Pin, pinBitName, pinBits } from './view/parts.ts';

const CELLS_IN_A_BLOCK = 1000;
const FIRST_PIN = 2;
const PINS_IN_A_ROW = 5;
const UNNAMED = 'XXXXXXXXX';
const PIN_HEADER = Array.from({ length: PINS_IN_A_ROW }, () => ['CELL', 'PIN']).flat();

interface CellPin {
  readonly cell: number;
  readonly pin: number;
  readonly drives: boolean;
}

/** One instance of a module. The tables describe a chip, so each instance has cells of its own. */
interface Placement {
  readonly title: string;
  readonly view: ModuleView;
  readonly cells: readonly Part[];
  readonly firstCell: number;
  /** For each net, its driver first. */
  readonly pins: readonly (readonly CellPin[])[];
  /** The wires that the nets on its ports, and on those of its boxes, are pieces of. */
  readonly wires: ReadonlyMap<Signal, Wire>;
}

/** A net that passes through the ports of modules. */
interface Wire {
  identifier: string;
  readonly pieces: { readonly placement: Placement; readonly net: Signal }[];
}

/**
 * DDLSYN's identifier table, input list, net table and cell table, and a list of the outputs, for each module; then the
 * two lists that connect the modules. A cell's pins are numbered from 2, in the order of its type.
 */
export function writeCadatTables(netlist: Netlist): string {
  const placements = place(viewOf(netlist));
  const sections = placements.map(moduleTables);
  if (placements.length > 1) sections.push(connectionLists(placements));
  return sections.join('\n');
}

function place(design: DesignView): Placement[] {
  const placements: Placement[] = [];
  const waiting = [{ path: '', view: design.top, wires: new Map<Signal, Wire>() }];
  let firstCell = CELLS_IN_A_BLOCK;
  for (const { path, view, wires } of waiting) {
    const cells = view.parts.filter(({ type }) => type.kind !== 'module');
    const title = path && path !== view.name ? `${view.name} (${path})` : view.name;
    const placement = { title, view, cells, firstCell, pins: pinsOnNets(view, cells, firstCell), wires };
    placements.push(placement);
    firstCell += CELLS_IN_A_BLOCK * Math.max(1, Math.ceil(cells.length / CELLS_IN_A_BLOCK));
    for (const part of view.parts) {
      if (part.type.kind !== 'module') continue;
      const inner = design.modules.get(part.type.module)!;
      const shared = new Map<Signal, Wire>();
      for (const [inside, outside] of netsAround(part, inner)) {
        if (!wires.has(outside)) wires.set(outside, { identifier: UNNAMED, pieces: [] });
        shared.set(inside, wires.get(outside)!);
      }
      waiting.push({ path: path ? `${path}.${part.name}` : part.name, view: inner, wires: shared });
    }
    for (const [net, wire] of wires) {
      wire.pieces.push({ placement, net });
      if (wire.identifier === UNNAMED) wire.identifier = identifierOf(view, net);
    }
  }
  return placements;
}

function pinsOnNets(view: ModuleView, cells: readonly Part[], firstCell: number): CellPin[][] {
  const pins = view.names.map((): CellPin[] => []);
  cells.forEach((part, index) => {
    pinBits(part).forEach(({ pin, net }, at) => {
      const drives = pin.direction === 'output';
      pins[net]![drives ? 'unshift' : 'push']({ cell: firstCell + index, pin: FIRST_PIN + at, drives });
    });
  });
  return pins;
}

function identifierOf({ sources }: ModuleView, net: Signal): string {
  const source = sources[net];
  return source?.relation === 'is' ? printable(bitName(source.terminal, source.offset)) : UNNAMED;
}

function moduleTables({ title, view, cells, firstCell, pins }: Placement): string {
  const listed = (nets: Iterable<Signal>): string[][] =>
    Array.from(new Set(nets), (net) => [`${net + 1}`, identifierOf(view, net)]);
  // What a module below drives comes from outside these tables, as an input does.
  const boxPins = view.parts.filter(({ type }) => type.kind === 'module').flatMap(pinBits);
  const crossing = (direction: Pin['direction']): string[][] =>
    listed([
      ...view.ports.flatMap((port) => (port.direction === direction ? port.bits.toReversed() : [])),
      ...boxPins
        .filter(({ pin, net }) => pin.direction !== direction && (direction === 'input' || pins[net]![0]?.drives))
        .map(({ net }) => net),
    ]);
  const isCadat = view.netlist.library.name === 'cadat';
  return section(`DESCRIPTION OF MODULE - ${title}`, [
    ['IDENTIFIER TABLE', ['NO.', 'IDENTIFIER'], listed(view.names.keys())],
    ['INPUT LIST', ['NET', 'IDENTIFIER'], crossing('input')],
    ['OUTPUT LIST', ['NET', 'IDENTIFIER'], crossing('output')],
    ['NET TABLE', ['NET', ...PIN_HEADER], pins.flatMap((all, net) => pinRows([`${net + 1}`], all))],
    [
      'CELL TABLE',
      ['CELL NO', 'STD. CELL'],
      cells.map((part, at) => [`${firstCell + at}`, ...describe(part, isCadat)]),
    ],
  ]);
}

function describe(part: Part, isCadat: boolean): string[] {
  const { type } = part;
  if ('cell' in type) {
    const name = isCadat ? type.cell.name.replace(/^C(?=\d)/, '') : type.cell.name;
    return [name, initOf(part) ? 'starts at 1' : ''];
  }
  const note = printable(`${part.name}, with the pins ${pinBits(part).map(pinBitName).join(' ')}`);
  return [type.kind === 'memory' ? 'MEMORY' : type.name, note];
}

function connectionLists(placements: readonly Placement[]): string {
  const top = placements[0]!;
  const byIdentifier: string[][] = [];
  const byCell: string[][] = [];
  for (const { identifier, pieces } of new Set(placements.flatMap(({ wires }) => [...wires.values()]))) {
    const ends = pieces.map(({ placement, net }) => ({
      placement,
      pins: placement.pins[net]!,
      isPort: placement === top && top.view.portBits.has(net),
    }));
    // A wire that no cell drives is an input of the top module.
    const source = ends.find(({ pins }) => pins[0]?.drives) ?? ends[0]!;
    const readers = ends.filter(
      ({ placement, pins, isPort }) => placement !== source.placement && (pins.length > 0 || isPort),
    );
    if (!readers.length) continue;
    const number = `${byIdentifier.length + 1}`;
    const titles = new Set(readers.map(({ placement }) => placement.title));
    byIdentifier.push([number, identifier, source.placement.title, [...titles].join(', ')]);
    const driver = source.pins[0]?.drives ? pinText(source.pins[0]) : ['-', '-'];
    const driven = readers.flatMap(({ pins }) => pins);
    for (const row of driven.length ? pinRows([number, ...driver], driven) : [[number, ...driver]]) byCell.push(row);
  }
  return section('OVERALL CONNECTION INFORMATION', [
    ['CONNECTION LIST BY IDENTIFIER', ['NO.', 'IDENTIFIER', 'OUTPUT', 'INPUT'], byIdentifier],
    ['CONNECTION LIST BY CELL', ['NO.', 'DRIVER', 'PIN', ...PIN_HEADER], byCell],
  ]);
}

const pinText = ({ cell, pin }: CellPin): string[] => [`${cell}`, `${pin}`];

function pinRows(head: readonly string[], pins: readonly CellPin[]): string[][] {
  return Array.from({ length: Math.ceil(pins.length / PINS_IN_A_ROW) }, (_, row) => [
    ...(row ? head.map(() => '') : head),
    ...pins.slice(row * PINS_IN_A_ROW, (row + 1) * PINS_IN_A_ROW).flatMap(pinText),
  ]);
}

function section(heading: string, tables: readonly [title: string, header: string[], rows: string[][]][]): string {
  const text = tables.map(([title, header, rows]) => [title, '', ...columns([header, ...rows], '  ')].join('\n'));
  return `${heading}\n\n${text.join('\n\n')}\n`;
}
