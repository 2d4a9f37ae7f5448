import { listOf } from '@decksmith/source';
import type { SchematicOptions, Sheet } from '../drawing.ts';
import { Album } from '../svg.ts';
import { arrange } from './arrange.ts';
import { Connections } from './connections.ts';
import { fold } from './fold.ts';
import type { NamedNetlist, NamedPart } from './module.ts';
import { Looks } from './parts.ts';
import { render } from './render.ts';
import { wireUp } from './wiring.ts';

const LEGEND = 'Flags of one name are one net. Green ones are ports, and /N leads to sheet N.';

/** The sheets of the top module, and then those of each other module once. */
export function drawSchematic({ modules }: NamedNetlist, options: SchematicOptions = {}): Sheet[] {
  const [album, looks] = [new Album(), new Looks()];
  return [...modules.values()].reverse().flatMap((module) => {
    const connections = new Connections(module);
    const folds = fold(connections, options.sheetSize ?? 60);
    const sheetOf = new Map<NamedPart, number>(folds.flatMap(({ parts }, at) => parts.map((part) => [part, at + 1])));
    return folds.map(({ roots, parts }, at) => {
      const number = `${at + 1}`.padStart(`${folds.length}`.length, '0');
      const [name, title] =
        folds.length === 1
          ? [module.name, module.name]
          : [`${module.name}-${number}`, `${module.name}, sheet ${at + 1} of ${folds.length}: ${listOf(roots)}`];
      const drawing = album.add(`schematic-${name}`, title, () => {
        const grid = wireUp(parts, { connections, looks, sheetOf });
        arrange(grid);
        return { ...render(grid, connections, options), notes: folds.length > 1 ? [LEGEND] : [] };
      });
      return Object.assign(drawing, { module: module.name, parts: parts.length });
    });
  });
}
