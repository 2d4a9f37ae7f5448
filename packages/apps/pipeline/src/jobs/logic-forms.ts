/** Two-level logic in other forms: as equations, as files, and as a Design for the jobs that take one. */
import {
  chipSheet,
  listSums,
  type PairOrder,
  type SumSheet,
  tableAsDesign,
  tableSheet,
  writeChip,
  writeCupl,
} from '@decksmith/format-pla';
import type { ParsedDeck } from '@decksmith/ir';
import type { Cover } from '@decksmith/logic';
import { pinName } from '@decksmith/pla';
import { UsageError } from '@decksmith/source';
import { MINIMIZED_FORMATS, minimizeLogic, remarksOn } from './minimize.ts';
import type { Logic } from './read-logic.ts';

/** The terms as they are given, with each don't-care left as they have it. A dump has no terms, so it is minimized. */
export function termsOf(logic: Logic, minimize: boolean): { cover: Cover; inverted: readonly boolean[] } {
  const { table } = logic.contents();
  if (logic.format === 'dump') return minimizeLogic(logic, { phase: 'auto' });
  return minimize
    ? minimizeLogic(logic, logic.chip && { phase: 'auto' })
    : { cover: table.logic.on, inverted: table.inverted };
}

function sheetOf(logic: Logic, minimize: boolean): SumSheet {
  const { chip, name } = logic;
  if (chip && !minimize) {
    const { device, mode, cells } = chip;
    const isClocked = cells.some(({ registered }) => registered);
    const remarks = [
      `${device.name}${device.modes.length > 2 ? ` in the ${mode.name} mode` : ''}`,
      ...(isClocked ? [`Pin ${mode.clock!} is the clock`] : []),
      ...(mode.enable && (isClocked || !mode.clock)
        ? [`The ${isClocked ? 'registers' : 'outputs'} drive while pin ${mode.enable} is low`]
        : []),
    ];
    return chipSheet(name, chip, (pin) => pinName(chip, pin), [...remarks, ...remarksOn(logic)]);
  }
  const { cover, inverted } = termsOf(logic, minimize);
  return tableSheet(logic.contents().table, cover, inverted, remarksOn(logic));
}

export const listLogic = (logic: Logic, minimize = false): string => listSums(sheetOf(logic, minimize));

/** @param order For a fuse file of the 82S100. */
export function convertLogic(logic: Logic, format: 'pla' | 'cupl' | 'jedec', order: PairOrder): string {
  if (format === 'pla') return MINIMIZED_FORMATS.pla(minimizeLogic(logic));
  if (format === 'cupl') return writeCupl(sheetOf(logic, false));
  if (!logic.chip)
    throw new UsageError('only a fuse file converts to a fuse file', 'to fit this logic to a part, use pla --device');
  return writeChip(logic.chip, logic.name, order);
}

export function logicAsDeck(logic: Logic): ParsedDeck {
  const { cover, inverted } = termsOf(logic, false);
  return {
    design: tableAsDesign(logic.contents().table, cover, inverted),
    diagnostics: logic.diagnostics,
  };
}
