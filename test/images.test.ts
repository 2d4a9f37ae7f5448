/** Memory images: $readmemh, Intel HEX and raw binary. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readMemoryImage } from '../packages/formats/trace/src/index.ts';
import { readDesign, simulate } from '@decksmith/pipeline';
import { DiagnosticError, Random } from '@decksmith/source';
import { decksmith, run } from './support/command.ts';
import { file, folder, lines } from './support/files.ts';
import { describeWith } from './support/needs.ts';

const deck = (width) => `<SY> S: <TI> P. <ME> M(0:7,${width}). <RE> A(${width}). <AU> C: P: <ST> G: A<-M(0), ->G....`;
const record = (offset, type, ...data) => {
  const bytes = [data.length, offset >> 8, offset & 255, type, ...data];
  return `:${Buffer.from([...bytes, -bytes.reduce((a, b) => a + b)]).toString('hex')}\n`;
};
const END = record(0, 1);
const bytes = (...list) => Buffer.from(list);

function load(width, name, contents, key = 'M') {
  const options = ['--cycles', '0', '--final', '--watch', 'M[0],M[1],M[2]', '--load', `${key}=${file(name, contents)}`];
  const { status, out, err } = decksmith('sim', file('s.ddl', deck(width)), ...options);
  return { status, err, words: lines(out)[1]?.split(',').map(Number) };
}

const HEX = record(2, 0, 1, 2, 3, 4) + END;
test.each([
  [8, 'a.hex', '1 2 @0 7', 'M', [7, 2, 0]],
  [8, 'a.hex', HEX, 'M', [0, 0, 1]],
  [8, 'a.bin', HEX, 'M', [0, 0, 1]],
  [
    8,
    'a',
    `; note\r\n\0\0${record(0, 0, 9)}${record(0, 3, 0, 0, 0, 0)}${record(0, 5, 0, 0, 0, 0)}${record(0, 0)}\x1a\x1a`,
    'M',
    [9, 0, 0],
  ],
  [8, 'a.hex', Buffer.from(`\ufeff${HEX}`, 'utf16le'), 'M', [0, 0, 1]],
  [16, 'a.hex', HEX, 'M:ihex-le', [0, 0x201, 0x403]],
  [16, 'a.hex', HEX, 'M:ihex-be', [0, 0x102, 0x304]],
  [16, 'a.hex', record(1, 0, 1, 2) + record(2, 0, 3, 4) + END, 'M:ihex-words', [0, 0x102, 0x304]],
  [18, 'a.hex', record(4, 0, 2, 3) + record(3, 0, 1) + END, 'M:ihex-le', [0, 0x30201, 0]],
  [8, 'a.bin', bytes(0x31, 0, 0x32), 'M', [0x31, 0, 0x32]],
  [8, 'a.bin', bytes(0x31, 0, 0x32, 0), 'M', [0x31, 0, 0x32]],
  [8, 'a.dat', bytes(1, 2, 0x1a), 'M', [1, 2, 0x1a]],
  [8, 'a.hex', 'AB', 'M:bin', [65, 66, 0]],
  [12, 'a.bin', bytes(0xff, 0xf, 1, 2), 'M:bin-le', [0xfff, 0x201, 0]],
  [12, 'a.bin', bytes(0xf, 0xff, 1, 2), 'm:BIN-BE', [0xfff, 0x102, 0]],
])('words of %i bits from %s %j into %s', (width, name, contents, key, words) => {
  expect(load(width, name, contents, key)).toEqual({ status: 0, err: '', words });
});

test.each([
  [16, 'a.hex', HEX, [0, 0x201, 0x403], 'low byte first, and its addresses count bytes'],
  [16, 'a.bin', bytes(1, 2), [0x201, 0, 0], 'M:bin-be for the high byte first'],
  [8, 'a.rom', Buffer.from('\ufeff41 42', 'utf16le'), [0x41, 0x42, 0], 'holds only text'],
  [8, 'a.rom', '41 42', [0x41, 0x42, 0], 'holds only text'],
])('a reading that could be another is announced: %i bits, %s', (width, name, contents, words, text) => {
  const result = load(width, name, contents);
  expect(result).toEqual({ status: 0, words, err: expect.stringContaining(text) });
  expect(result.err).toContain('warning[image-format]');
});

test.each([
  [
    8,
    'a.hex',
    `${record(0, 0, 1)}:010001000200\n${END}`,
    'a.hex:2:12: error[checksum]: the checksum is 00, but the record needs FC',
  ],
  [8, 'a.hex', `:0100000O01FE\n${END}`, 'a.hex:1:9: error[syntax]: expected a hexadecimal digit'],
  [8, 'a.hex', `:0200000001FD\n${END}`, 'has 14 digits, but this has 12'],
  [8, 'a.hex', record(0, 6) + END, 'no record of type 06'],
  [8, 'a.hex', record(0, 4, 1) + END, 'type 04 has 2 bytes of data, not 1'],
  [8, 'a.hex', `${record(0, 0, 1)}0100010002FC\n${END}`, 'a.hex:2:1: error[syntax]: expected a record'],
  [8, 'a.hex', record(0, 0, 1), 'may have been cut short'],
  [8, 'a.hex', HEX + HEX, 'a.hex:3:1: error[syntax]: the image goes on after its end'],
  [8, 'a.hex', END, 'has no words'],
  [8, 'a.hex', record(0, 4, 0, 1) + HEX, 'M has no word 65538'],
  [
    16,
    'a.hex',
    record(0, 0, 1, 2) + record(1, 0, 3, 4) + END,
    'if its addresses count words, load it into M:ihex-words',
  ],
  [16, 'a.hex', record(0, 0, 1, 2, 3) + END, 'word 1 of M lacks some of its 2 bytes'],
  [16, 'a.hex', record(1, 0, 1) + END, 'word 0 of M lacks'],
  [16, 'a.hex', record(0, 0, 1) + record(2, 0, 1, 2) + END, 'word 0 of M lacks'],
  [12, 'a.bin', bytes(0xf, 0xff), 'if the high byte comes first, load it into M:bin-be'],
  [12, 'a.bin', bytes(1, 2, 3), '3 bytes, which is no whole number of words'],
  [4, 'a.bin', bytes(1, 16), '0x10 at byte 1 does not fit'],
  [8, 'a.bin', Buffer.alloc(9), 'has 9 bytes, but M holds only 8'],
  [8, 'a.bin', '', 'has no words'],
  [8, 'a.hex', bytes(1, 2, 3), 'if the file is raw binary, load it into M:bin'],
])('a fault: %i bits, %s %j', (width, name, contents, text) => {
  expect(load(width, name, contents)).toMatchObject({ status: 1, err: expect.stringContaining(text) });
});

test('an unknown format is wrong usage', () => {
  expect(load(8, 'a.hex', '1', 'M:srec')).toMatchObject({ status: 2, err: expect.stringContaining('ihex-words') });
});

const read = (data, memory) => readMemoryImage({ name: 'a.hex', data }, { name: 'M', width: 8, ...memory }).contents;

test("addresses are the deck's own, and an offset wraps within a segment", () => {
  expect([...read(HEX, { words: 4, first: 2 }).keys()]).toEqual([0, 1, 2, 3]);
  const across = (type, base) => [
    ...read(record(0, type, ...base) + record(0xffff, 0, 1, 2) + END, { words: 2 ** 18 }),
  ];
  expect(across(2, [0x10, 0])).toEqual([
    [0x10000, 2n],
    [0x1ffff, 1n],
  ]);
  expect(across(4, [0, 1])).toEqual([
    [0x1ffff, 1n],
    [0x20000, 2n],
  ]);
});

test('no change of one character in Intel HEX gives other words', () => {
  const whole = read(HEX, { words: 8 });
  const outcomes = [...HEX].flatMap((_, at) =>
    [...'07f:;x \n', ''].map((sign) => {
      try {
        return read(HEX.slice(0, at) + sign + HEX.slice(at + 1), { words: 8 });
      } catch (error) {
        return error instanceof DiagnosticError ? whole : error;
      }
    }),
  );
  expect(outcomes).toEqual(outcomes.map(() => whole));
});

test('the library takes bytes and a format, and gives the warning', () => {
  const designOf = (key) =>
    readDesign({ name: 's.ddl', text: deck(16) }, { load: { [key]: { name: 'a.bin', bytes: bytes(1, 2) } } });
  expect(designOf('M').warnings.map(({ code }) => code)).toEqual(['image-format']);
  expect(simulate(designOf('M:bin-be'), { cycles: 1, watch: ['M[0]'] })[0].rows[0].values).toEqual([0x102n]);
});

describeWith(['objcopy'], 'what objcopy writes', () => {
  test.each([
    [0, 8],
    [0xff00, 16],
    [0xffe00, 32],
    [3 * 0x7ff00, 24],
  ])('at %i, in words of %i bits', (address, width) => {
    const random = new Random(width);
    const data = Buffer.from(Array.from({ length: 1200 }, () => random.word() & 255));
    const output = join(folder(), 'a.hex');
    run('objcopy', ['-I', 'binary', '-O', 'ihex', `--change-addresses=${address}`, file('a.bin', data), output]);
    const size = width / 8;
    const expected = Array.from({ length: 1200 / size }, (_, at) => [
      address / size + at,
      BigInt(data.readUIntLE(at * size, size)),
    ]);
    expect([...read(readFileSync(output), { words: 2 ** 24, width })]).toEqual(expected);
  });
});
