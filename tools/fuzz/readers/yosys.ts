/** Yosys's JSON, with one cell in each seed. Nets 2 to 6 are inputs, and 8 and 9 the output. */
import { type Sample, sample } from './reader.ts';

type Fields = Readonly<Record<string, unknown>>;

const [CLOCK, LINE, A, B, Y] = [[2], [3], [4, 5], [6, '1'], [8, 9]];

const moduleOf = (cells: Fields, rest: Fields = {}): Fields => ({
  ports: {
    c: { direction: 'input', bits: CLOCK },
    r: { direction: 'input', bits: LINE },
    a: { direction: 'input', bits: [4, 5, 6] },
    y: { direction: 'output', bits: Y },
  },
  cells,
  ...rest,
});

const cell = (type: string, connections: Fields, parameters: Fields = {}): Fields => ({
  type,
  parameters,
  connections,
});

const alone = (...given: Parameters<typeof cell>): Fields => ({ t: moduleOf({ u: cell(...given) }) });

const OPERATORS = '$add $mul $divfloor $mod $pow $lt $sshr $shiftx $xnor $logic_and'.split(' ');
const CLOCKED = { CLK_ENABLE: 1, CLK_POLARITY: 1 };
const MEMORY = { MEMID: '\\m', ABITS: 2, WIDTH: 2 };

const designs = (): Fields[] => [
  ...OPERATORS.map((type) => alone(type, { A, B, Y }, { A_SIGNED: 1, B_SIGNED: '1', A_WIDTH: '10', Y_WIDTH: 2 })),
  alone('$alu', { A, B, Y, BI: LINE, CI: ['0'] }, { Y_WIDTH: 2 }),
  alone('$pmux', { A, B: [...A, ...B], S: A, Y }, { WIDTH: 2, S_WIDTH: 2 }),
  alone('$bmux', { A: [...A, ...B], S: LINE, Y }, { WIDTH: 2, S_WIDTH: 1 }),
  alone('$demux', { A: LINE, S: [4], Y }, { WIDTH: 1, S_WIDTH: 1 }),
  alone('$slice', { A: [...A, ...B], Y }, { OFFSET: 1, Y_WIDTH: 2 }),
  alone('$fa', { A: LINE, B: [4], C: ['x'], X: [8], Y: [9] }, { WIDTH: 1 }),
  alone('$adffe', { CLK: CLOCK, ARST: LINE, EN: [6], D: A, Q: Y }, { ARST_VALUE: '01', EN_POLARITY: 0 }),
  {
    t: moduleOf({
      u: cell('$lut', { A, Y: [8] }, { WIDTH: 2, LUT: '0110' }),
      v: cell('$sop', { A, Y: [9] }, { WIDTH: 2, DEPTH: 1, TABLE: '0110' }),
    }),
  },
  {
    t: moduleOf(
      { u: cell('$_SDFF_PN1_', { C: CLOCK, R: LINE, D: [9], Q: [8] }), v: cell('s', { i: [8], o: [9] }) },
      { attributes: { top: '1' }, netnames: { q: { bits: [8], offset: 1, upto: 1, attributes: { init: '1' } } } },
    ),
    s: { ports: { i: { direction: 'input', bits: [2] }, o: { direction: 'output', bits: [2] } } },
  },
  alone(
    '$mem_v2',
    {
      ...{ RD_CLK: ['x'], RD_EN: ['1'], RD_SRST: ['0'], RD_ARST: ['0'], RD_ADDR: A, RD_DATA: Y },
      ...{ WR_CLK: CLOCK, WR_EN: [3, 6], WR_ADDR: B, WR_DATA: A },
    },
    { ...MEMORY, SIZE: 3, OFFSET: 1, INIT: '01xx10', RD_PORTS: 1, WR_PORTS: 1, WR_CLK_ENABLE: 1, WR_CLK_POLARITY: 1 },
  ),
  {
    t: moduleOf(
      {
        r: cell('$memrd', { CLK: CLOCK, EN: LINE, ADDR: A, DATA: Y }, { ...MEMORY, ...CLOCKED, TRANSPARENT: 1 }),
        w: cell('$memwr', { CLK: CLOCK, EN: [3, 3], ADDR: B, DATA: A }, { ...MEMORY, ...CLOCKED, PRIORITY: 1 }),
        i: cell('$meminit', { ADDR: ['1', '0'], DATA: ['1', '0'] }, { ...MEMORY, WORDS: 1 }),
      },
      { memories: { m: { width: 2, start_offset: 0, size: 4 } } },
    ),
  },
];

export const yosysSeeds = (): Sample[] =>
  designs().map((modules, at) => sample(`${at}.json`, JSON.stringify({ modules })));
