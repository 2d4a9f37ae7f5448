/**
 *     40 t + 2 i       the pair of input i in term t
 *     40 t + 32 + j    0 if term t feeds output j
 *     1920 + j         1 if output j is inverted
 */
import { Cover, DEVICES } from '@decksmith/logic';
import type { FuseLayout, PairOrder } from './layout.ts';
import { type Columns, multiples, readRow, writeRow } from './rows.ts';

const device = DEVICES['82S100'];
const mode = device.modes[0]!;
const [ROW, TERMS, POLARITY] = [40, 48, 1920];

const columnsIn = (order: PairOrder): Columns => ({ pins: mode.inputs, isSwapped: () => order === 'complement-first' });

export const LAYOUT_82S100: FuseLayout = {
  sizes: [POLARITY + 8],
  rows: multiples(ROW, TERMS + 1),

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
    const sums = new Cover(device.pins, cells.length);
    for (const at of multiples(ROW, TERMS))
      readRow(
        fuses,
        at,
        columnsIn(order),
        sums,
        [...cells.keys()].filter((place) => fuses[at + 32 + place] === 0),
      );
    const enables = Cover.fromRows(device.pins, cells.length, ['-'.repeat(device.pins) + '1'.repeat(cells.length)]);
    return { device, mode, cells, sums, enables, controls: new Cover(device.pins, 2) };
  },
};
