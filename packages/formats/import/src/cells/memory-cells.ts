/** The two spellings of a Yosys memory: one cell with all its ports, or a declaration and a cell for each port. */
import { HIGH, type Literal } from '@decksmith/logic';
import { fail } from '@decksmith/source';
import type { Circuit } from '../circuit.ts';
import { digitAt } from '../digits.ts';
import { refuseLatch } from '../refusals.ts';
import { add, type Bits, numberBits } from './arithmetic.ts';
import type { Instance } from './instance.ts';
import { addMemory, checkMemory, type MemoryShape, type ReadPort, type WritePort } from './memory.ts';

export const MEMORY_PORT = /^\$mem(rd|wr|init)(_v2)?$/;

export function memoryId({ parameters }: Instance): string {
  return (parameters.get('MEMID') ?? '').replace(/^\\/, '');
}

/** One port's share of a cell, whose pins and parameters have a prefix and hold those of `count` ports. */
class PortView {
  constructor(
    readonly cell: Instance,
    private readonly prefix = '',
    private readonly index = 0,
    private readonly count = 1,
  ) {}

  pin(name: string, width: number): Bits {
    return this.cell.input(this.prefix + name, width * this.count).slice(this.index * width, (this.index + 1) * width);
  }

  /** Reads a parameter that has `width` bits for each port. */
  digits(name: string, width: number, otherwise: string): (offset: number) => boolean | undefined {
    const digits = this.cell.digits(this.prefix + name, otherwise);
    return (offset) => digitAt(digits, this.index * width + offset);
  }

  flag(name: string): boolean {
    return !!this.digits(name, 1, '0')(0);
  }

  /** Undefined if the port has none. */
  clock(): Literal | undefined {
    const line = this.pin('CLK', 1)[0]!;
    return this.flag('CLK_ENABLE') ? line ^ +!this.flag('CLK_POLARITY') : undefined;
  }
}

function writePort(port: PortView, addressWidth: number, width: number): WritePort {
  const { span } = port.cell;
  const clock = port.clock() ?? refuseLatch(span, 'a memory that is written without a clock');
  return {
    span,
    clock,
    address: port.pin('ADDR', addressWidth),
    enables: port.pin('EN', width),
    data: port.pin('DATA', width),
  };
}

function readPort(
  port: PortView,
  addressWidth: number,
  width: number,
  isTransparent: (write: WritePort) => boolean,
): ReadPort {
  const { span, type } = port.cell;
  const read = { span, address: port.pin('ADDR', addressWidth), nets: port.pin('DATA', width) };
  const [clock, enable] = [port.clock(), port.pin('EN', 1)[0]];
  const [sync = 0, async = 0] = type.endsWith('_v2') ? [...port.pin('SRST', 1), ...port.pin('ARST', 1)] : [];
  if (clock === undefined) return read;
  const [initial, afterSync, afterAsync] = ['INIT', 'SRST', 'ARST'].map((name) =>
    port.digits(`${name}_VALUE`, width, 'x'.repeat(width)),
  );
  const needsEnable = port.flag('CE_OVER_SRST');
  const bit: NonNullable<ReadPort['register']>['bit'] = (offset) => ({
    clock,
    enable,
    initial: initial!(offset),
    syncReset: { line: sync, value: +!!afterSync!(offset), needsEnable },
    asyncLoad: { line: async, value: +!!afterAsync!(offset) },
  });
  return { ...read, register: { bit, isTransparent } };
}

/** `$mem_v2`. */
export function placeMemory(cell: Instance): void {
  const [words, width, addressWidth] = [cell.number('SIZE'), cell.number('WIDTH'), cell.number('ABITS')];
  const name = cell.prefix + memoryId(cell);
  const shape = { name, span: cell.span, words, width, offset: cell.number('OFFSET', 0) | 0 };
  checkMemory(shape);
  const views = (prefix: string, pins: readonly string[]): PortView[] => {
    for (const pin of pins) cell.connection(prefix + pin);
    const clocks = cell.connection(`${prefix}CLK`, cell.number(`${prefix}PORTS`)) ?? [];
    return clocks.map((_, index) => new PortView(cell, prefix, index, clocks.length));
  };
  const writes = views('WR_', ['EN', 'ADDR', 'DATA']).map((port) => writePort(port, addressWidth, width));
  const reads = views('RD_', ['EN', 'ADDR', 'DATA', 'SRST', 'ARST']).map((port) => {
    const mask = port.digits('TRANSPARENCY_MASK', writes.length, '0');
    return readPort(port, addressWidth, width, (write) => !!mask(writes.indexOf(write)));
  });

  const digits = cell.digits('INIT', '0').replaceAll('x', '0');
  const contents = new Map<number, bigint>();
  for (let word = 0, end = digits.length; word < words && end > 0; word++, end -= width) {
    const value = BigInt(`0b${digits.slice(Math.max(0, end - width), end)}`);
    if (value) contents.set(word, value);
  }
  addMemory(cell.circuit, shape, contents, reads, writes);
}

/** A declared memory with its `$memrd`, `$memwr` and `$meminit` cells. */
export function gatherMemory(circuit: Circuit, shape: MemoryShape, cells: readonly Instance[]): void {
  checkMemory(shape);
  const rank = (cell: Instance): number => cell.number(cell.parameters.has('PORTID') ? 'PORTID' : 'PRIORITY', 0);
  const ofKind = (kind: string): Instance[] =>
    cells.filter(({ type }) => type.startsWith(kind)).sort((a, b) => rank(a) - rank(b));
  /** A wide port is several, for neighbouring words. */
  const split = (cell: Instance): { addressWidth: number; width: number; parts: Part[] } => {
    const [address, width] = [cell.input('ADDR'), cell.input('DATA').length];
    if (width % shape.width) fail('width-mismatch', cell.span, `the data is no whole number of words of ${shape.name}`);
    const parts = Array.from({ length: width / shape.width }, (_, word) => ({
      address: add(circuit.aig, address, numberBits(word, address.length)).sum,
      low: word * shape.width,
      of: (bits: Bits) => bits.slice(word * shape.width, (word + 1) * shape.width),
    }));
    return { addressWidth: address.length, width, parts };
  };

  const ids = new Map<WritePort, number>();
  for (const cell of ofKind('$memwr')) {
    const { addressWidth, width, parts } = split(cell);
    const port = writePort(new PortView(cell), addressWidth, width);
    for (const { address, of } of parts)
      ids.set({ ...port, address, enables: of(port.enables), data: of(port.data) }, rank(cell));
  }
  const reads = ofKind('$memrd').flatMap((cell) => {
    const { addressWidth, width, parts } = split(cell);
    const isTransparent = (write: WritePort): boolean =>
      cell.number('TRANSPARENT', 0) > 0 || !!digitAt(cell.digits('TRANSPARENCY_MASK', '0'), ids.get(write)!);
    const { span, nets, register } = readPort(new PortView(cell), addressWidth, width, isTransparent);
    return parts.map(({ address, low, of }) => ({
      span,
      address,
      nets: of(nets),
      register: register && { isTransparent, bit: (offset: number) => register.bit(low + offset) },
    }));
  });
  addMemory(circuit, shape, contentsOf(shape, ofKind('$meminit')), reads, [...ids.keys()]);
  for (const cell of cells) cell.checkPins();
}

interface Part {
  readonly address: Bits;
  readonly low: number;
  readonly of: (bits: Bits) => Bits;
}

function contentsOf({ words, width, offset }: MemoryShape, cells: readonly Instance[]): Map<number, bigint> {
  const contents = new Map<number, bigint>();
  for (const cell of cells) {
    const valueOf = (bits: Bits): bigint => {
      if (bits.some((bit) => bit > HIGH))
        fail('not-constant', cell.span, "a memory's first contents are not constant", {
          hint: "run Yosys's opt before write_json",
        });
      return BigInt(`0b0${bits.toReversed().join('')}`);
    };
    const [first, data] = [Number(valueOf(cell.input('ADDR'))) - offset, cell.input('DATA')];
    const mask = valueOf(cell.connection('EN', width) ?? numberBits(-1, width));
    for (let word = first, low = 0; low < data.length; word++, low += width) {
      const value = ((contents.get(word) ?? 0n) & ~mask) | (valueOf(data.slice(low, low + width)) & mask);
      if (word >= 0 && word < words && (value || contents.has(word))) contents.set(word, value);
    }
  }
  return contents;
}
