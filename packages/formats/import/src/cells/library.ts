/** Instances of a library's cells. */
import {
  buildFormula,
  type Cell,
  type FlipFlopCell,
  genericFlipFlop,
  type Library,
  type Literal,
} from '@decksmith/logic';
import { ONE_BIT } from '../circuit.ts';
import { digitAt } from '../digits.ts';
import type { Instance } from './instance.ts';

export type LibraryCells = ReadonlyMap<string, Cell | FlipFlopCell>;

/** By both spellings of their names, with the flip-flops that we write for a library that lacks them. */
export function cellsByName(library: Library | undefined): LibraryCells {
  const cells = library
    ? [genericFlipFlop(false, library), genericFlipFlop(true, library), ...library.cells, ...library.flipFlops]
    : [];
  return new Map(cells.flatMap((cell) => [[cell.name, cell] as const, [cell.spelling, cell] as const]));
}

export function placeLibraryCell(instance: Instance, cell: Cell | FlipFlopCell): void {
  if ('formula' in cell) {
    const pins = cell.inputs.map((pin) => instance.bit(pin));
    instance.output(cell.output, [buildFormula(cell.formula, instance.aig, pins)]);
  } else
    placeFlipFlop(
      instance,
      cell,
      instance.bit(cell.clock),
      digitAt(instance.digits('INIT', cell.generic ? '0' : 'x'), 0),
    );
}

export function placeFlipFlop(
  instance: Instance,
  cell: FlipFlopCell,
  clock: Literal | undefined,
  initial: boolean | undefined,
): void {
  const { circuit, name, span } = instance;
  const net = instance.connection(cell.output, 1)?.[0] ?? circuit.net({ name, shape: ONE_BIT, span });
  const pins = [...cell.inputs.map((pin) => instance.bit(pin)), net];
  const [data, toZero, toOne] = [cell.next, cell.clear, cell.preset].map(
    (formula) => formula && buildFormula(formula, circuit.aig, pins),
  );
  const [clear, preset] = cell.generic && initial ? [toOne, toZero] : [toZero, toOne];
  circuit.flop({ net, data: data!, clock, initial, clear, preset, span });
  if (cell.inverted !== undefined) instance.output(cell.inverted, [net ^ 1]);
}
