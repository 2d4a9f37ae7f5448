import { simulate } from '@decksmith/pipeline';
import { Dice } from '../tools/decks/languages/dice.ts';
import { randomFmsim } from '../tools/decks/languages/fmsim.ts';
import { csvOf, source } from './support/decks.ts';
import { asBlocks, complaints, finalOf, fmsimDesign, rowsOf } from './support/fmsim.ts';

const BYTE = '<< 0 :: 7 >>';
const wires = (...pairs) => pairs.map((pair) => `!! ${pair.replace('<', `${BYTE} <--`)} ${BYTE}`).join('\n');
const MACHINE = `BUS U 3.STATE REGISTER A 3.STATE REGISTER B 2.STATE REGISTER C 3.STATE POINTER P 3.STATE ALU F
  ${wires('U < A', 'U < B', 'U < F', 'U < P', 'A < U', 'B < U', 'C < U', 'F PORTA < A', 'F PORTB < B')}
  EQUATE ODD <-- A << 0 >> 12 WT A 10 WT B`;
const deck = (microcode, more = '') => {
  const labels = [...microcode.matchAll(/\[ (\S+) \]/g)].map(([, name]) => `LABEL ${name}`);
  return `${MACHINE} ${[...new Set(labels)].join(' ')}\n${more}\n: M ${microcode} ;`;
};

describe('the data flow', () => {
  test.each(
    Object.entries({
      ...{ 0: 0, 1: 1, A: 12, B: 10, '-A': 244, '-B': 246, 'NOT.A': 243, 'NOT.B': 245 },
      ...{ 'A+1': 13, 'B+1': 11, 'A+B': 22, 'A-B': 2, 'B-A': 254, 'A^B': 8, AVB: 14, AXB: 6 },
    }),
  )('F=%s of 12 and 10', (name, value) => {
    expect(finalOf(deck(`SEL F F=${name} ENB F LD C CONT`), 'C')).toBe(`${value}`);
  });

  test.each([
    ['a load before the enable takes an empty bus', 'LD C ENB A CONT', '0'],
    ['a load takes only the enables before it', 'ENB A LD C ENB B CONT', '12'],
    ['a later operation sees a load', 'ENB B LD A SEL F F=A+1 ENB F LD C CONT', '11'],
    ['a bus is cleared', 'ENB A CONT LD C CONT', '0'],
    ['a result is held', 'SEL F F=A+B CONT ENB F LD C CONT', '22'],
    ['PRE.DEC acts at once', 'PRE.DEC P ENB P LD C CONT', '255'],
    ['POST.INC acts at the end', 'PRE.INC P CONT POST.INC P ENB P LD C CONT', '1'],
  ])('%s', (_, microcode, value) => expect(finalOf(deck(microcode), 'C')).toBe(value));

  test('addresses count bytes', () => {
    const memory = `4 32.BIT.MEM R !! R MAR << 2 :: 3 >> <-- VCC !! U ${BYTE} <-- R << 16 :: 23 >> 1 7 12 R LOAD.MEM.32`;
    expect(finalOf(deck('ENB R LD C CONT', memory), 'C,R[3]')).toBe(`7,${7 * 65536 + 1}`);
  });

  test('a group acts in its place, and has a strobe', () => {
    const text = deck('TWICE LD C CONT CONT', ': SUM SEL F F=A+B ; CODE.GROUP : TWICE SUM ENB F ;');
    expect(rowsOf(text, 'TWICE,C')).toEqual(['1,0', '0,22']);
  });

  test('a bus with no wires is an input, and VCC needs no enable', () => {
    const text = `BUS I BUS O DRIVER D !! D <-- I ${BYTE} !! O <-- D ${BYTE} !! O << 8 >> <-- VCC : M ENB D CONT CONT ;`;
    expect(rowsOf(text, 'O', { set: { I: 5 } })).toEqual(['261', '256']);
  });

  test('random machines agree with an interpreter', () => {
    for (let seed = 1; seed <= 24; seed++) {
      const { text, model } = randomFmsim(new Dice(seed, 4));
      const stimulus = source(csvOf(model.stimulus));
      expect([seed, rowsOf(text, model.watched.join(), { stimulus })]).toEqual([seed, model.rows]);
    }
  });
});

describe('the sequencer', () => {
  const path = (microcode, more, options) => rowsOf(deck(microcode, more), 'upc', { cycles: 9, ...options }).join(' ');
  const errorOf = (text, options) =>
    simulate(fmsimDesign(text, options), { cycles: 99 })[0].errors.map(({ code }) => code);

  test.each([
    ['TST ODD JTR E JFS E CONT [ E ]', '0 1'],
    ['SEL F F=1 ENB F LD A TST ODD CONT ENB B LD A JTR E CONT [ E ]', '0 1'],
    ['JSR S JMP E [ S ] JSR T RET [ T ] TST ODD RTN.TR RTN.FS [ E ]', '0 2 4 5 3 1'],
  ])('%s', (microcode, expected) => expect(path(microcode)).toBe(expected));

  test('a vector', () => {
    const map = '2 16.BIT.PROM MAP !! MAP MAR << 1 >> <-- VCC !! MPC <-- MAP LOAD.VCTR 2 MAP X';
    expect(path('ENB MAP JVCTR CONT [ X ] CONT', map)).toBe('0 2');
  });

  test.each([
    ['[ X ] CONT [ FETCH ] CONT', '', undefined, '0'],
    ['[ X ] CONT [ FETCH ] JMP X', '', undefined, '1'],
    ['[ START ] CONT [ FETCH ] JMP START', '', undefined, '0'],
    ['[ START ] CONT [ X ] CONT', 'RUN X', undefined, '1'],
    ['CONT [ X ] CONT [ Y ] CONT', 'RUN X', 'y', '2'],
  ])('the start of %s %s', (microcode, more, start, first) => expect(path(microcode, more, { start })[0]).toBe(first));

  test('run-time errors', () => {
    const nested = deck('JSR S JMP E [ S ] JSR T RTN [ T ] RTN [ E ]');
    expect([errorOf(nested), errorOf(nested, { stackDepth: 1 })]).toEqual([[], ['return-stack']]);
    expect(errorOf(deck('RTN'))).toEqual(['return-stack']);
    expect(errorOf(deck('ENB A JVCTR', wires('MPC < A')))).toEqual(['out-of-range']);
  });
});

describe('the text', () => {
  test('radixes, constants, comments, case and line ends', () => {
    const more = 'hex 1f wt b octal 17 constant n n wt a \\ wt\r\n(a remark)\tdecimal';
    expect(finalOf(deck('CONT', more), 'A,B')).toBe('15,31');
  });

  test('names keep their spelling, and no generated one takes them', () => {
    const text = 'REGISTER 2-X REGISTER UPC REGISTER MAR 3 WT 2-X 4 WT UPC 5 WT MAR LABEL 1/2 : 8-BIT [1/2] CONT ;';
    const design = fmsimDesign(text);
    expect([design.name, ...design.outputs.map(({ name }) => name)]).toEqual(['n8_BIT', 'n2_X', 'UPC', 'MAR']);
    expect(rowsOf(text, '2-X,UPC,MAR,1/2')).toEqual(['3,4,5,1']);
  });

  const screen = (number, ...rows) =>
    `Screen # ${number}\n${Array.from({ length: 16 }, (_, at) => `${`${at}`.padStart(2)} ${rows[at] ?? ''}`).join('\n')}\n`;
  const listing = screen(1, 'REGISTER R \\ 1 WT R', '7 WT R', '--> 9 WT R') + screen(2, ': M CONT ;', '', 'RD R');

  test('screens and blocks', () => {
    expect([listing, asBlocks(listing)].map((text) => finalOf(text, 'R'))).toEqual(['7', '7']);
    const places = [listing, asBlocks(listing)].map((text) => fmsimDesign(text).warnings[0]);
    expect(places).toMatchObject([
      { line: 21, column: 4 },
      { line: 1, column: 2 * 1024 + 2 * 64 + 1 },
    ]);
  });
});

describe('diagnostics', () => {
  test.each([
    ['BUS A', 'duplicate-name A'],
    ['BUS MPC', 'duplicate-name MPC'],
    ['BUS CONT', 'syntax CONT'],
    ['16.BIT.MEM R', 'syntax 16.BIT.MEM'],
    ['0 8.BIT.MEM R', 'out-of-range 0'],
    ['2.STATE DRIVER D', 'bad-declaration 2.STATE'],
    ['!! A <-- Q', 'undeclared Q'],
    ['!! F <-- A', 'bad-target F'],
    ['!! A PORTA <-- B', 'bad-target PORTA'],
    ['!! A << 0 :: 3 >> <-- B << 0 >>', 'width-mismatch B'],
    ['!! A << 32 >> <-- B', 'out-of-range 32'],
    ['!! A << 3 :: 0 >> <-- B', 'out-of-range 3'],
    ['!! U <-- C', 'bad-reference C'],
    ['BUS V !! U <-- V', 'bad-reference V'],
    ['2 MUX X !! X 0 <-- A !! X PORT2 <-- B', 'out-of-range PORT2'],
    ['2 16.BIT.MEM R !! R MAR << 0 >> <-- A', 'byte-address R'],
    ['2 16.BIT.MEM R 1 1 R LOAD.MEM.16', 'out-of-range 1'],
    ['2 16.BIT.MEM R 1 0 R LOAD.MEM.8', 'bad-target R'],
    ['5 WT U', 'bad-target U'],
    ['EQUATE X <-- A << 0 :: 1 >>', 'width-mismatch 1'],
    ['3 LABELS X Y', 'argument-count 3'],
    ['LABEL X RUN X', 'undeclared X'],
    ['233 MWORD.SIZE', 'out-of-range 233'],
    ['8 MWORD.SIZE AT LD A SET BIT 8', 'out-of-range 8'],
    ['FIELD X << 0 :: 1 >> AT LD A SET X TO 4', 'out-of-range 4'],
    ['FIELD X << 0 :: 1 >> AT CONT SET X TO LBL.VALUE', 'misplaced LBL.VALUE'],
    ['VARIABLE COUNT', 'unsupported VARIABLE'],
    ['BUS V LD', 'misplaced LD'],
    [': TWICE DUP + ;', 'ignored-forth TWICE'],
    ['CODE.GROUP : G READ A DROP 1+ EMIT ;', 'ignored-forth 1+'],
    [': OPEN DUP', 'syntax OPEN'],
    [': OTHER CONT ;', 'several-systems M'],
    ['CODE.GROUP : G 5 A ! ;', 'unsupported A'],
    ['CODE.GROUP : G WTREG U ;', 'bad-target U'],
    ['CODE.GROUP : G LD A CONT ;', 'misplaced CONT'],
    ['CODE.GROUP : G LD A DUP ;', 'undeclared DUP'],
    ['( open', 'syntax ('],
  ])('%s', (more, expected) => expect(complaints(deck('CONT', more))).toEqual([expected]));

  test.each([
    ['LD A', 'no-system BUS'],
    ['CONT LD A', 'syntax'],
    ['LD A [ X ] CONT', 'syntax ['],
    ['[ X ] CONT [ X ] CONT', 'duplicate-name X'],
    ['JMP X', 'undeclared X'],
    ['JMP A', 'bad-reference A'],
    ['ENB C CONT', 'bad-reference ENB'],
    ['LD F CONT', 'bad-reference LD'],
    ['TST A CONT', 'bad-reference TST'],
    ['PRE.INC A CONT', 'bad-reference PRE.INC'],
    ['SEL F F=A*B CONT', 'undeclared F=A*B'],
    ['ENB F CONT', 'held-value ENB'],
    ['LD P CONT', 'undriven-bits LD'],
    ['[ X ] JSR X', 'return-stack JSR'],
    [`${'LD A '.repeat(257)}CONT`, 'limit LD'],
  ])('microcode %#', (microcode, expected) => {
    expect(complaints(deck(microcode))).toEqual([expected]);
  });

  test('each faulty statement is reported, and what it declares is no further error', () => {
    const text = deck('LD R TST Q CONT', '0 8.BIT.MEM R\n!! R <-- A\n!! A <-- Z');
    expect(complaints(text)).toEqual(['out-of-range 0', 'undeclared Z', 'undeclared Q']);
  });
});

test('a declaration that uses its own name is an error', () => {
  expect(() => fmsimDesign('EQUATE Z <-- Z << 0 >> LABEL L : P [ L ] JMP Z ;')).toThrow(/Z is not declared/);
});
