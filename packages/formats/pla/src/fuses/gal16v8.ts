/**
 * Cell k is pin 19 - k, and has rows 8 k to 8 k + 7 of 32 fuses. Where it has an enable, that is its first row.
 *
 *     2048 + k    1 if the cell is active high        2128 + r    0 if row r is switched off
 *     2056...     the user's signature                2192        SYN: 0 in the registered mode
 *     2120 + k    AC1: 0 for a register, and in       2193        AC0: 0 in the simple mode
 *                 the simple mode for an output
 */
import { type ChipCell, Cover, DEVICES, type Mode } from '@decksmith/logic';
import { fail } from '@decksmith/source';
import type { FuseLayout } from './layout.ts';
import { type Columns, multiples, readRow, writeRow } from './rows.ts';

const device = DEVICES.GAL16V8;
const [ROW, XOR, SIGNATURE, AC1, ROW_ON, SYN, AC0] = [32, 2048, 2056, 2120, 2128, 2192, 2193];

/** Pins 2 to 9 alternate with eight others, which depend on the mode. */
function columnsIn({ name }: Mode): Columns {
  const others =
    name === 'registered'
      ? [19, 18, 17, 16, 15, 14, 13, 12]
      : name === 'complex'
        ? [1, 18, 17, 16, 15, 14, 13, 11]
        : [1, 19, 18, 17, 14, 13, 12, 11];
  return { pins: others.flatMap((pin, at) => [2 + at, pin]), isSwapped: () => false };
}

const hasEnable = (mode: Mode, { registered }: ChipCell): boolean => mode.name !== 'simple' && !registered;

export const LAYOUT_GAL16V8: FuseLayout = {
  sizes: [AC0 + 1],
  rows: [...multiples(ROW, 64), XOR, SIGNATURE, AC1, ROW_ON, SYN],

  encode({ mode, cells, sums, enables }) {
    const fuses = new Uint8Array(AC0 + 1).fill(1, AC1, SYN);
    fuses[SYN] = +(mode.name !== 'registered');
    fuses[AC0] = +(mode.name !== 'simple');
    // The data sheet has these two always drive in the simple mode.
    if (mode.name === 'simple') fuses.fill(0, AC1 + 19 - 16, AC1 + 19 - 14);
    cells.forEach((cell, index) => {
      const place = 19 - cell.pin;
      const first = 8 * place + +hasEnable(mode, cell);
      fuses[XOR + place] = +!cell.inverted;
      fuses[AC1 + place] = +hasEnable(mode, cell);
      if (hasEnable(mode, cell))
        for (const cube of enables.cubesOf(index)) writeRow(fuses, 8 * place * ROW, columnsIn(mode), enables, cube);
      sums.cubesOf(index).forEach((cube, row) => writeRow(fuses, (first + row) * ROW, columnsIn(mode), sums, cube));
    });
    return fuses;
  },

  decode(fuses, _, span) {
    const name = fuses[SYN] ? (fuses[AC0] ? 'complex' : 'simple') : fuses[AC0] ? 'registered' : undefined;
    const mode = device.modes.find((other) => other.name === name);
    if (!mode || (name === 'complex' && fuses.subarray(AC1, ROW_ON).includes(0)))
      fail('bad-fuses', span, 'the fuses SYN, AC0 and AC1 select no mode of the GAL16V8', {
        hint: 'a part whose security fuse is set reads as nonsense',
      });
    const [sums, enables] = [new Cover(device.pins, 8), new Cover(device.pins, 8)];
    const cells = mode.cells.map(({ pin }, place): ChipCell => {
      const cell = {
        pin,
        inverted: fuses[XOR + place] === 0,
        registered: name === 'registered' && fuses[AC1 + place] === 0,
      };
      for (let row = 8 * place; row < 8 * place + 8; row++) {
        if (fuses[ROW_ON + row])
          readRow(fuses, row * ROW, columnsIn(mode), row === 8 * place && hasEnable(mode, cell) ? enables : sums, [
            place,
          ]);
      }
      if (fuses[AC1 + place] === 0) enables.setOutput(enables.addFree(), place, true);
      return cell;
    });
    return { device, mode, cells, sums, enables, controls: new Cover(device.pins, 2) };
  },
};
