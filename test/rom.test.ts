import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { assembleRom } from '@decksmith/pipeline';
import { decksmith, run, succeed } from './support/command.ts';
import { file, folder, lines, read } from './support/files.ts';
import { asBlocks, complaints, finalOf, fmsimDesign, inCorpus, inFixtures } from './support/fmsim.ts';
import { describeWith, fixture } from './support/needs.ts';

const [GCD, STACK] = ['gcd.fmsim', 'stack.fmsim'].map(inFixtures);
/** Worked out from the deck's mappings. */
const GCD_WORDS = [0x1200, 0x2400, 0x0066, 0x00a5, 0x1812, 0x2912];

describeWith(['corpus'], "the report's control store", () => {
  test.each([
    ['plain text', () => inCorpus('pdp8.fmsim')],
    ['screens', () => inCorpus('pdp8-screens.fmsim')],
    ['blocks', () => file('pdp8.blk', asBlocks(read(inCorpus('pdp8-screens.fmsim'))))],
  ])('from %s', (_, deck) => {
    const { status, out, err } = decksmith('rom', deck());
    expect([status, out]).toEqual([0, read(inCorpus('pdp8.microcode.txt'))]);
    expect(err.match(/(?<=warning).*?(?=,|$)/gm)).toEqual([
      '[unmapped-operation]: TST USKIP is encoded as 0',
      '[shared-encoding]: PUT.OUT has the same encoding as TST INTERRUPT',
      '[unmapped-operation]: CONT has no mapping',
    ]);
  });

  test('its mapping PROM', () => {
    const { words } = assembleRom(fmsimDesign(read(inCorpus('pdp8.fmsim'))), { prom: 'map' });
    expect(words.map(Number)).toEqual([10, 11, 12, 15, 17, 19, 20, 23, ...Array(24).fill(0)]);
  });
});

describe('assembly', () => {
  const deck = (mappings, microcode) => `REGISTER R EQUATE X <-- R << 0 >> EQUATE Y <-- R << 0 >> EQUATE Z <-- R << 1 >>
    !! R <-- VCC LABEL L 8 MWORD.SIZE FIELD F << 0 :: 1 >> IGNORE CONT ${mappings} : M ${microcode} ;`;
  const wordsOf = (text) => assembleRom(fmsimDesign(text)).words.map(Number);

  test('a fixture', () => expect(wordsOf(read(GCD))).toEqual(GCD_WORDS));

  test('a distance is from the word itself', () => {
    expect(wordsOf(deck('AT JMP SET F TO LBL.OFFSET AT JMP SET BIT 7', 'JMP L [ L ] JMP L JMP L JMP L'))).toEqual([
      129, 128, 131, 130,
    ]);
  });

  test('a group is mapped as a whole, or else by its operations', () => {
    const groups = 'CODE.GROUP : G LD R ; CODE.GROUP : H LD R ; AT LD R SET BIT 2 AT CODE.GROUP H SET BIT 3';
    expect(wordsOf(deck(groups, 'G CONT H CONT'))).toEqual([4, 8]);
  });

  test.each([
    ['', 'LD R CONT', ['unmapped-operation LD']],
    ['IGNORE LD R', 'LD R CONT', []],
    ['CODE.GROUP : G BELL ;', 'G CONT', ['unmapped-operation G']],
    ['AT TST X SET F TO 1 AT TST Y SET F TO 1', 'TST X CONT TST Y CONT', []],
    ['AT TST X SET F TO 1 AT TST Z SET BIT 0', 'TST X CONT TST Z CONT', ['shared-encoding TST']],
    ['AT TST X SET F TO 1 AT LD R SET F TO 2', 'TST X LD R CONT', ['field-conflict LD']],
    ['AT JMP SET F TO LBL.VALUE', 'JMP L CONT CONT CONT [ L ]', ['out-of-range JMP']],
    ['AT JMP SET F TO LBL.OFFSET', 'JMP L CONT [ L ]', ['out-of-range JMP']],
  ])('%s : %s', (mappings, microcode, expected) => {
    expect(complaints(deck(mappings, microcode), assembleRom)).toEqual(expected);
  });

  test('a deck with no mappings', () => expect(complaints(': M CONT ;', assembleRom)).toEqual(['no-mapping M']));
});

describe('images', () => {
  const rom = assembleRom(fmsimDesign(read(GCD)));

  test.each(['readmemh', 'ihex-le', 'ihex-be', 'ihex-words', 'bin-le', 'bin-be'])('%s reads back', (format) => {
    const written = rom.write(format);
    const load = {
      [`S:${format}`]: typeof written === 'string' ? { name: 'u', text: written } : { name: 'u', bytes: written },
    };
    const watch = GCD_WORDS.map((_, address) => `S[${address}]`).join();
    expect(finalOf('6 16.BIT.MEM S : M CONT ;', watch, { load })).toBe(GCD_WORDS.join());
  });

  test('the extension chooses, and --split writes a file for each byte', () => {
    const place = folder();
    succeed('rom', GCD, '-o', join(place, 'u.mem'), '-o', join(place, 'u.txt'));
    succeed('rom', GCD, '--split', '-o', join(place, 'u.bin'));
    expect(readdirSync(place).sort()).toEqual(['u.0.bin', 'u.1.bin', 'u.mem', 'u.txt']);
    expect(['u.mem', 'u.txt'].map((name) => lines(read(join(place, name)))[2])).toEqual(['0066', '0002 0066']);
    const slices = [GCD_WORDS.map((word) => word & 255), GCD_WORDS.map((word) => word >> 8)];
    expect(['u.0.bin', 'u.1.bin'].map((name) => [...readFileSync(join(place, name))])).toEqual(slices);
    expect(rom.split().map(({ words }) => words.map(Number))).toEqual(slices);
  });

  describeWith(['objcopy'], 'Intel HEX', () => {
    const large = () => file('large.fmsim', '20K 32.BIT.PROM P 1 2 65536 P LOAD.MEM.32 3 0 P LOAD.MEM.32 : M CONT ;');

    test.each([
      ['a control store', () => [STACK], 27],
      ['a PROM beyond 64 KiB', () => [large(), '--prom', 'P'], 81920],
    ])('of %s is the binary image, by objcopy', (_, args, size) => {
      const place = folder();
      const [hex, binary, copy] = ['u.hex', 'u.bin', 'copy.bin'].map((name) => join(place, name));
      succeed('rom', ...args(), '-o', hex, '-o', binary);
      run('objcopy', ['-I', 'ihex', '-O', 'binary', hex, copy]);
      expect([readFileSync(binary).length, readFileSync(copy).equals(readFileSync(binary))]).toEqual([size, true]);
    });
  });

  test.each([
    [[fixture('gcd.ddl')], 'has no microprogram'],
    [[STACK, '--prom', 'STACK'], 'it has PROGRAM and MAP'],
    [[GCD, '--split'], 'needs a file'],
    [[GCD, '--format', 'bin'], 'needs a file'],
    [[GCD, '-o', 'u.v'], 'is not known from its extension'],
  ])('wrong usage %#', (args, message) => {
    expect(decksmith('rom', ...args)).toMatchObject({ status: 2, out: '', err: expect.stringContaining(message) });
  });
});
