/** The vocabulary of FMSIM and FMGEN, by the type that the grammar gives each word. */

export const FUNCTIONS = [
  ...['F=0', 'F=1', 'F=A', 'F=B', 'F=-A', 'F=-B', 'F=NOT.A', 'F=NOT.B'],
  ...['F=A+1', 'F=B+1', 'F=A+B', 'F=A-B', 'F=B-A', 'F=A^B', 'F=AVB', 'F=AXB'],
] as const;
export type AluFunction = (typeof FUNCTIONS)[number];

const sized = (before: string, after: string): string[] => [8, 16, 32].map((bits) => `${before}${bits}${after}`);

/** Each of these makes a statement outside a definition. */
const HEADS = {
  device: ['BUS', 'REGISTER', 'POINTER', 'DRIVER', 'ALU', 'ADDER', 'INCREMENTER', 'COMPARATOR'],
  sized: ['MUX', ...sized('', '.BIT.MEM'), ...sized('', '.BIT.PROM')],
  wire: ['!!'],
  equate: ['EQUATE'],
  label: ['LABEL'],
  labels: ['LABELS'],
  size: ['MWORD.SIZE'],
  field: ['FIELD'],
  at: ['AT'],
  ignore: ['IGNORE'],
  encode: ['ENCODE.ALU.SEL'],
  vector: ['LOAD.VCTR'],
  vectors: ['LOAD.VCTRS'],
  write: ['WT'],
  store: sized('LOAD.MEM.', ''),
  run: ['RUN', 'START.AT'],
  screen: ['START.SCREEN'],
  generate: ['GEN.CODE'],
  read: ['RD'],
  fetch: sized('READ.MEM.', ''),
  breakpoint: ['LD.BK1', 'LD.BK2'],
  resume: ['GO', 'MT'],
  colon: [':'],
} as const;

const OTHERS = {
  state: ['2.STATE', '3.STATE'],
  flow: ['ENB', 'LD', 'TST', 'PRE.INC', 'PRE.DEC', 'POST.INC', 'POST.DEC'],
  select: ['SEL'],
  port: ['PORT'],
  alu: FUNCTIONS,
  jump: ['JMP', 'JTR', 'JFS', 'JSR'],
  onward: ['CONT', 'JVCTR', 'RTN', 'RTN.TR', 'RTN.FS'],
  group: ['CODE.GROUP'],
  set: ['SET'],
  bit: ['BIT'],
  to: ['TO'],
  into: ['INTO'],
  endList: ['END.LIST'],
  address: ['LBL.VALUE', 'LBL.OFFSET'],
  semicolon: [';'],
  arrow: ['<--'],
  open: ['<<'],
  through: ['::'],
  close: ['>>'],
  lbracket: ['['],
  rbracket: [']'],
} as const;

export type WordType = keyof typeof HEADS | keyof typeof OTHERS;

export const WORDS: Readonly<Record<WordType, readonly string[]>> = { ...HEADS, ...OTHERS };

export const isHead = (type: string): boolean => Object.hasOwn(HEADS, type);

/** The report's text spells the returns in one way, and its listing in another. */
export const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ['RET', 'RTN'],
  ['RET.TR', 'RTN.TR'],
  ['RET.FS', 'RTN.FS'],
]);
