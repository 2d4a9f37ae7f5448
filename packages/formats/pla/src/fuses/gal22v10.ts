/**
 * Rows of 44 fuses: the reset; for each cell from pin 23 down, its enable and its terms; and the preset.
 *
 *     5808 + 2 k    1 if cell k is active high        5828...    the user's signature
 *     5809 + 2 k    0 if it is a register
 *
 * A register feeds back the complement of its flip-flop, which is the complement of its pin if it is active high.
 */
import { type ChipCell, Cover, type Device, type FuseLayout, type Mode, type OutputCell } from '@decksmith/logic';
import { type Columns, multiples, pinRun, readRow, writeRow } from './rows.ts';

const cellsWith = (hasRegisters: boolean): OutputCell[] =>
  [8, 10, 12, 14, 16, 16, 14, 12, 10, 8].map((terms, at) => ({
    pin: 23 - at,
    terms,
    registerTerms: hasRegisters ? terms : 0,
    readable: true,
  }));

const PINS = 24;
const plain: Mode = {
  name: 'plain',
  mnemonic: 'g22v10',
  inputs: [...pinRun(1, 11), 13],
  cells: cellsWith(false),
  feedback: true,
};
const registered: Mode = {
  ...plain,
  name: 'registered',
  inputs: [...pinRun(2, 11), 13],
  cells: cellsWith(true),
  clock: 1,
};
const [ROW, PRESET, CELLS, SIGNATURE, SIZE] = [44, 131, 5808, 5828, 5892];

const enableRowOf = (place: number): number =>
  plain.cells.slice(0, place).reduce((row, { terms }) => row + 1 + terms, 1);

const columnsFor = (cells: readonly ChipCell[]): Columns => ({
  pins: [23, 22, 21, 20, 19, 18, 17, 16, 15, 14, 13].flatMap((pin, at) => [1 + at, pin]),
  isSwapped: (pin) => cells.some((cell) => cell.pin === pin && cell.registered && !cell.inverted),
});

const layout: FuseLayout = {
  // A PAL22V10's file has no signature, and an ATF22V10C's may have one more fuse, for power-down.
  sizes: [SIZE, SIGNATURE, SIZE + 1],
  rows: [...multiples(ROW, PRESET + 1), CELLS, SIGNATURE],

  encode({ cells, sums, enables, controls }) {
    const fuses = new Uint8Array(SIZE);
    const columns = columnsFor(cells);
    const write = (first: number, cover: Cover, output: number): void =>
      cover.cubesOf(output).forEach((cube, row) => writeRow(fuses, (first + row) * ROW, columns, cover, cube));
    write(0, controls, 0);
    write(PRESET, controls, 1);
    // An unused cell is combinational, so that its pin can be an input.
    plain.cells.forEach((_, place) => (fuses[CELLS + 2 * place + 1] = 1));
    cells.forEach((cell, index) => {
      const place = 23 - cell.pin;
      fuses.set([+!cell.inverted, +!cell.registered], CELLS + 2 * place);
      write(enableRowOf(place), enables, index);
      write(enableRowOf(place) + 1, sums, index);
    });
    return fuses;
  },

  decode(fuses) {
    const cells = plain.cells.map(({ pin }, place) => ({
      pin,
      inverted: fuses[CELLS + 2 * place] === 0,
      registered: fuses[CELLS + 2 * place + 1] === 0,
    }));
    const columns = columnsFor(cells);
    const [sums, enables, controls] = [
      new Cover(PINS, cells.length),
      new Cover(PINS, cells.length),
      new Cover(PINS, 2),
    ];
    readRow(fuses, 0, columns, controls, [0]);
    readRow(fuses, PRESET * ROW, columns, controls, [1]);
    plain.cells.forEach(({ terms }, place) => {
      for (let row = 0; row <= terms; row++)
        readRow(fuses, (enableRowOf(place) + row) * ROW, columns, row === 0 ? enables : sums, [place]);
    });
    return { mode: cells.some((cell) => cell.registered) ? registered : plain, cells, sums, enables, controls };
  },
};

export const GAL22V10: Device = {
  name: 'GAL22V10',
  aliases: ['22V10', 'ATF22V10'],
  pins: PINS,
  polarity: 'after',
  modes: [plain, registered],
  fuses: layout,
};
