/** Chips to and from fuse files. */
import { type Chip, columnsOf, type Device, type PairOrder } from '@decksmith/logic';
import {
  type Diagnostic,
  DiagnosticList,
  fail,
  listOf,
  readCleaned,
  type SourceFile,
  type Span,
} from '@decksmith/source';
import { FUSES } from './conventions.ts';
import { PLS100 } from './fuses/82s100.ts';
import { GAL16V8 } from './fuses/gal16v8.ts';
import { GAL22V10 } from './fuses/gal22v10.ts';
import { type FuseFile, readJedec, writeJedec } from './jedec.ts';

export const DEVICES: readonly Device[] = [PLS100, GAL16V8, GAL22V10];

/** What each order is, and who uses it. The first is the default. */
export const PAIR_ORDERS: Readonly<Record<PairOrder, string>> = {
  'true-first': 'as jedutil -view and Data I/O have it',
  'complement-first': "as Max Loader and MAME's emulator have it",
};

export interface ChipFile {
  readonly chip: Chip;
  /** For an 82S100. */
  readonly pairOrder: PairOrder | undefined;
  readonly span: Span;
  readonly diagnostics: readonly Diagnostic[];
}

export function writeChip(chip: Chip, title: string, order: PairOrder): string {
  const { name, pins, fuses } = chip.device;
  const notes = [`Device ${name}`, ...(fuses.hasPairOrders ? [`Pair order ${order}`] : [])];
  return writeJedec(fuses.encode(chip, order), { title, notes, pins, rows: fuses.rows });
}

/** The number of fuses tells the device, and among several the note that `writeChip` left. Without an order, it takes the one that `writeChip` noted, or else the default. */
export function readChip(file: SourceFile, order?: PairOrder, devices = DEVICES): ChipFile {
  return readCleaned(file, FUSES, (copy) => readFuseFile(copy, order, devices));
}

function readFuseFile(file: SourceFile, order: PairOrder | undefined, devices: typeof DEVICES): ChipFile {
  const diagnostics = new DiagnosticList();
  return chipIn(readJedec(file, diagnostics), order, devices, diagnostics);
}

/** The binary form of MAME: the number of fuses in four bytes, high byte first, and then eight fuses to a byte. */
export function readBinaryChip(
  bytes: Uint8Array,
  span: Span,
  order?: PairOrder,
  devices = DEVICES,
): ChipFile | undefined {
  const count = bytes.length < 5 ? 0 : new DataView(bytes.buffer, bytes.byteOffset).getUint32(0);
  if (bytes.length !== 4 + Math.ceil(count / 8) || !devices.some(({ fuses }) => fuses.sizes.includes(count)))
    return undefined;
  const fuses = Uint8Array.from({ length: count }, (_, at) => (bytes[4 + (at >> 3)]! >> (at & 7)) & 1);
  return chipIn({ fuses, remarks: 'MAME', span }, order, devices, new DiagnosticList());
}

function chipIn(
  { fuses, remarks, span }: FuseFile,
  asked: PairOrder | undefined,
  devices: readonly Device[],
  diagnostics: DiagnosticList,
): ChipFile {
  const fitting = devices.filter((one) => one.fuses.sizes.includes(fuses.length));
  const device = fitting.find(({ name }) => remarks.split('\n').includes(`N Device ${name}`)) ?? fitting[0];
  if (!device) {
    const known = devices.map((one) => `the ${one.name} has ${one.fuses.sizes[0]!}`);
    fail('unsupported', span, `no supported device has ${fuses.length} fuses`, { hint: listOf(known) });
  }
  const noted = /^N Pair order (true-first|complement-first)$/m.exec(remarks)?.[1] as PairOrder | undefined;
  const order = asked ?? noted ?? 'true-first';
  const pairOrder = device.fuses.hasPairOrders ? order : undefined;
  const likely = noted ?? (!asked && /Max Loader|^MAME$/i.test(remarks) ? 'complement-first' : order);
  if (pairOrder && likely !== order) {
    diagnostics.warn('pair-order', span, `this file seems to be in the pair order ${likely}, but is read as ${order}`, {
      hint: `in the wrong order every input is inverted; give --pair-order ${likely}`,
    });
  }
  return {
    chip: withoutIdleCells({ ...device.fuses.decode(fuses, order, span), device }),
    pairOrder,
    span,
    diagnostics: diagnostics.all,
  };
}

/** A cell that never drives its pin matters only if it is a register that is read. Otherwise the pin is an input. */
function withoutIdleCells(chip: Chip): Chip {
  const { cells, sums, enables, controls } = chip;
  const kept = new Set([...cells.keys()].filter((cell) => enables.cubesOf(cell).length > 0));
  for (const cell of kept) {
    const inputs = [
      columnsOf(sums, cell),
      columnsOf(enables, cell),
      columnsOf(controls, 0),
      columnsOf(controls, 1),
    ].flat();
    cells.forEach(({ pin, registered }, other) => registered && inputs.includes(pin - 1) && kept.add(other));
  }
  const order = [...kept].sort((a, b) => a - b);
  const places = cells.map((_, cell) => order.indexOf(cell));
  const pins = Array.from({ length: sums.inputs }, (_, input) => input);
  const [ownSums, ownEnables] = [sums, enables].map((cover) =>
    cover.rearranged(pins.length, pins, order.length, places),
  );
  return { ...chip, cells: order.map((cell) => cells[cell]!), sums: ownSums!, enables: ownEnables! };
}
