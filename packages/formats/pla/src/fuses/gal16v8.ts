/**
 * Cell k is pin 19 - k, and has rows 8 k to 8 k + 7 of 32 fuses. Where it has an enable, that is its first row.
 *
 *     2048 + k    1 if the cell is active high        2128 + r    0 if row r is switched off
 *     2056...     the user's signature                2192        SYN: 0 in the registered mode
 *     2120 + k    AC1: 0 for a register, and in       2193        AC0: 0 in the simple mode
 *                 the simple mode for an output
 */
import { type ChipCell, Cover, type Device, type FuseLayout, type Mode, type OutputCell } from '@decksmith/logic';
import { fail } from '@decksmith/source';
import { type Columns, multiples, pinRun, readRow, writeRow } from './rows.ts';

const cellsWith = (terms: number, registerTerms: number, unread: readonly number[]): OutputCell[] =>
  pinRun(19, 12).map((pin) => ({ pin, terms, registerTerms, readable: !unread.includes(pin) }));

const PINS = 20;
const modes: readonly Mode[] = [
  {
    name: 'complex',
    mnemonic: 'g16v8ma',
    inputs: [...pinRun(1, 9), 11],
    cells: cellsWith(7, 0, [12, 19]),
    feedback: true,
  },
  // The first GAL16V8s cannot read an output back in this mode, so no program relies on it.
  {
    name: 'simple',
    mnemonic: 'g16v8as',
    inputs: [...pinRun(1, 9), 11],
    cells: cellsWith(8, 0, [15, 16]),
    feedback: false,
  },
  {
    name: 'registered',
    mnemonic: 'g16v8ms',
    inputs: pinRun(2, 9),
    cells: cellsWith(7, 8, []),
    feedback: true,
    clock: 1,
    enable: 11,
  },
];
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

const layout: FuseLayout = {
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
    const mode = modes.find((other) => other.name === name);
    if (!mode || (name === 'complex' && fuses.subarray(AC1, ROW_ON).includes(0)))
      fail('bad-fuses', span, 'the fuses SYN, AC0 and AC1 select no mode of the GAL16V8', {
        hint: 'a part whose security fuse is set reads as nonsense',
      });
    const [sums, enables] = [new Cover(PINS, 8), new Cover(PINS, 8)];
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
    return { mode, cells, sums, enables, controls: new Cover(PINS, 2) };
  },
};

export const GAL16V8: Device = {
  name: 'GAL16V8',
  aliases: ['16V8', 'ATF16V8'],
  pins: PINS,
  polarity: 'before',
  modes,
  fuses: layout,
};
