/**
 *     40 t + 2 i       the pair of input i in term t
 *     40 t + 32 + j    0 if term t feeds output j
 *     1920 + j         1 if output j is inverted
 */
import { Cover, type Device, type FuseLayout, type Mode, type PairOrder } from '@decksmith/logic';
import { type Columns, multiples, pinRun, readRow, writeRow } from './rows.ts';

const [PINS, ROW, TERMS, POLARITY] = [28, 40, 48, 1920];
const mode: Mode = {
  name: 'plain',
  mnemonic: 'f100',
  inputs: [...pinRun(9, 2), ...pinRun(27, 20)],
  cells: [...pinRun(18, 15), ...pinRun(13, 10)].map((pin) => ({
    pin,
    terms: TERMS,
    registerTerms: 0,
    readable: false,
  })),
  feedback: false,
  enable: 19,
};

const columnsIn = (order: PairOrder): Columns => ({ pins: mode.inputs, isSwapped: () => order === 'complement-first' });

const layout: FuseLayout = {
  sizes: [POLARITY + 8],
  rows: multiples(ROW, TERMS + 1),
  hasPairOrders: true,

  /** Unused rows stay intact, so that they can be programmed later. */
  encode({ cells, sums }, order) {
    const fuses = new Uint8Array(POLARITY + 8);
    for (const cube of sums.indices())
      writeRow(fuses.fill(1, cube * ROW + 32, (cube + 1) * ROW), cube * ROW, columnsIn(order), sums, cube);
    cells.forEach(({ pin, inverted }, cell) => {
      const place = mode.cells.findIndex((other) => other.pin === pin);
      for (const cube of sums.cubesOf(cell)) fuses[cube * ROW + 32 + place] = 0;
      fuses[POLARITY + place] = +inverted;
    });
    return fuses;
  },

  decode(fuses, order) {
    const cells = mode.cells.map(({ pin }, place) => ({
      pin,
      inverted: fuses[POLARITY + place] === 1,
      registered: false,
    }));
    const sums = new Cover(PINS, cells.length);
    for (const at of multiples(ROW, TERMS))
      readRow(
        fuses,
        at,
        columnsIn(order),
        sums,
        [...cells.keys()].filter((place) => fuses[at + 32 + place] === 0),
      );
    const enables = Cover.fromRows(PINS, cells.length, ['-'.repeat(PINS) + '1'.repeat(cells.length)]);
    return { mode, cells, sums, enables, controls: new Cover(PINS, 2) };
  },
};

export const PLS100: Device = {
  name: '82S100',
  aliases: ['PLS100', 'N82S100', '82S101', 'PLS101'],
  pins: PINS,
  sharedTerms: TERMS,
  modes: [mode],
  fuses: layout,
};
