/**
 * A memory as Yosys's `$mem_v2`. That cell leaves an address beyond its words undefined, and lets the last write to a
 * word win. So gates around it make such a read 0, drop such a write, and give each write the earlier ones to its word.
 */
import { bitLength } from '@decksmith/ir';
import type { Memory } from '@decksmith/logic';
import type { ModelBuilder } from './builder.ts';
import { type Bit, type CellParameters, integer } from './text.ts';

type Word = readonly Bit[];

const repeated = (bit: Bit, count: number): Word => Array<Bit>(count).fill(bit);

export function addMemory(model: ModelBuilder, memory: Memory): void {
  const { words, width, readPorts, writePorts } = memory;
  const addressWidth = Math.max(1, bitLength(words - 1));
  const fitted = (address: Word): Word => Array.from({ length: addressWidth }, (_, at) => address[at] ?? '0');
  const masked = (word: Word, mask: Bit): Word => word.map((A) => model.gate('AND', { A, B: mask }));
  const size = Array.from(words.toString(2), (digit): Bit => (digit === '1' ? '1' : '0')).reverse();
  const ifWithin = (address: Word, word: Word): Word =>
    2 ** address.length > words ? masked(word, compare(model, '$lt', address, size)) : word;

  const reads = readPorts.map((_, port) => {
    const [address, data] = [model.bits.get(`read_address${port}`)!, model.wire(width)];
    model.bits.set(`read_data${port}`, ifWithin(address, data));
    return { address, data };
  });
  const writes = writePorts.map((_, port) => ({
    enable: model.bit(`write${port}`),
    address: model.bits.get(`write_address${port}`)!,
    data: model.bits.get(`write_data${port}`)!,
  }));
  const joined = writes.flatMap(({ address, data }, port) =>
    writes.slice(0, port).reduce((sum, earlier) => {
      const meets = model.gate('AND', { A: earlier.enable, B: compare(model, '$eq', earlier.address, address) });
      return masked(earlier.data, meets).map((B, at) => model.gate('OR', { A: sum[at]!, B }));
    }, data),
  );
  const inputs = {
    RD_CLK: repeated('0', reads.length),
    RD_EN: repeated('1', reads.length),
    RD_ARST: repeated('0', reads.length),
    RD_SRST: repeated('0', reads.length),
    RD_ADDR: reads.flatMap(({ address }) => fitted(address)),
    WR_CLK: repeated(model.bit('clk'), writes.length),
    WR_EN: writes.flatMap(({ enable, address }) => repeated(ifWithin(address, [enable])[0]!, width)),
    WR_ADDR: writes.flatMap(({ address }) => fitted(address)),
    WR_DATA: joined,
  };
  model.place('$mem_v2', inputs, { RD_DATA: reads.flatMap(({ data }) => data) }, parametersOf(memory, addressWidth));
}

function compare(model: ModelBuilder, type: '$lt' | '$eq', A: Word, B: Word): Bit {
  const Y = model.wire(1);
  const widths = { A_WIDTH: integer(A.length), B_WIDTH: integer(B.length), Y_WIDTH: integer(1) };
  model.place(type, { A, B }, { Y }, { A_SIGNED: integer(0), B_SIGNED: integer(0), ...widths });
  return Y[0]!;
}

function parametersOf({ words, width, contents, readPorts, writePorts }: Memory, addressWidth: number): CellParameters {
  const [reads, writes] = [readPorts.length, writePorts.length];
  // Yosys wants one digit even for no ports.
  const each = (digit: string, count: number): string => digit.repeat(count) || '0';
  const unused = 'x'.repeat(reads * width);
  const overridden = writePorts.map((_, port) => '1'.repeat(port).padStart(writes, '0'));
  const wordAt = (address: number): string => (contents.get(address) ?? 0n).toString(2).padStart(width, '0');
  return {
    MEMID: '\\words',
    SIZE: integer(words),
    OFFSET: integer(0),
    ABITS: integer(addressWidth),
    WIDTH: integer(width),
    INIT: Array.from({ length: words }, (_, at) => wordAt(words - 1 - at)).join(''),
    RD_PORTS: integer(reads),
    RD_CLK_ENABLE: each('0', reads),
    RD_CLK_POLARITY: each('0', reads),
    RD_TRANSPARENCY_MASK: each('0', reads * writes),
    RD_COLLISION_X_MASK: each('0', reads * writes),
    RD_WIDE_CONTINUATION: each('0', reads),
    RD_CE_OVER_SRST: each('0', reads),
    RD_ARST_VALUE: unused,
    RD_SRST_VALUE: unused,
    RD_INIT_VALUE: unused,
    WR_PORTS: integer(writes),
    WR_CLK_ENABLE: each('1', writes),
    WR_CLK_POLARITY: each('1', writes),
    WR_PRIORITY_MASK: overridden.reverse().join('') || '0',
    WR_WIDE_CONTINUATION: each('0', writes),
  };
}
