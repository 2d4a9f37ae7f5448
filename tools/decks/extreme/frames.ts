/** The least that each language needs around a few declarations and statements. A, B and R have four bits, and C one. */
import { each } from './shape.ts';

export const ddl = (declarations: string, actions = 'R <- A'): string =>
  `<SY> S: <TI> P. <TE> A(4), B(4), C. <RE> R(4).\n${declarations}\n<AU> K: P: ${actions}..\n`;

/** Each part is the text that its section goes on with. */
export const ddlp = (
  { registers = '', terminals = '', operations = '', states = 'S: O, ->S/' },
  actions = 'R <- A',
): string =>
  `REGISTER R[4]${registers}.\nTERMINAL A[4] = INPUT(1,A), B[4] = INPUT(1,B), C = INPUT(1,C)${terminals}.
OPERATION ${operations}O = [${actions}].\nCONTROL ${states}.\n`;

/** A card has 72 columns, so a long statement is continued on as many as it takes. */
const cards = (text: string): string =>
  text
    .split('\n')
    .map((line) => ` ${(line.match(/.{1,60}(?:$|(?<=[(,]|\.[A-Z]{3}\.|\)'?(?!')))/g) ?? []).join('\n ')}`)
    .join('\n');

export const cdl = (declarations: string, actions = 'R=A'): string =>
  `$TRANSLATE\n*MAIN\n${cards(`REGISTER,R(1-4)\nTERMINAL,A(1-4),B(1-4),C\nCLOCK,P\n${declarations}\n/P/${actions}\nEND`)}\n`;

export const ahpl = (declarations: string, actions = 'R <= A', units = ''): string =>
  `${units}AHPL MODULE: S.\nMEMORY: R[4].\nEXINPUTS: A[4]; B[4]; C.\n${declarations}
1 ${actions};\n=> (1).\nENDSEQUENCE\nCONTROLRESET(1).\nEND.\n`;

export const isps = (declarations: string, actions = 'R = A'): string =>
  `S := BEGIN {US}\n** State **\nA<3:0>, B<3:0>, C<>, R<3:0>,\n${declarations}
run {MAIN} := (REPEAT (${actions}))\nEND\n`;

export const lidex = (structure: string, actions = 'r := a', before = ''): string =>
  `system s;\n${before}\nmodule main(a, b, c);\nstructure var r|0:3|; zerobus a|0:3|, b|0:3|, c; ${structure} end;
behavior run: ${actions}, -> run end;\nend;\nend.\n`;

export const fmsim = (declarations: string, program = 'ENB X LD A CONT'): string =>
  `BUS DATA  3.STATE REGISTER X  2.STATE REGISTER A
!! DATA << 0 :: 3 >> <-- X << 0 :: 3 >>\n!! A << 0 :: 3 >> <-- DATA << 0 :: 3 >>
8 MWORD.SIZE  AT ENB X SET BIT 0  AT LD A SET BIT 1  AT CONT SET BIT 2\n${declarations}\n: MAIN\n${program} ;\n`;

export const ella = (body: string): string => `TYPE bit = hi | lo IN\nINPUT inp : bit * bit IN\n${body}\n`;

export const verilog = (body: string): string => `module top(input a, input b, output y);\n${body}\nendmodule\n`;

export const liberty = (cells: string): string => `library (l) {
cell (INV) { area : 1; pin (A) { direction : input; } pin (Y) { direction : output; function : "!A"; } }
cell (NAND) { area : 2; pin (A, B) { direction : input; } pin (Y) { direction : output; function : "!(A B)"; } }
${cells}\n}\n`;

const PINS = 'PIN * UNKNOWN 1 999 1 0 1 0\n';
export const genlib = (formulas: readonly string[]): string =>
  ['!a', '!(a*b)', ...formulas].map((formula, at) => `GATE G${at} ${at + 1} y=${formula}; ${PINS}`).join('');

/** Modules in which each places the one before, once or twice in series. */
export const HIERARCHIES: Readonly<Record<string, (levels: number, isDoubled: boolean) => string>> = {
  ddl: (levels, isDoubled) =>
    '<DM> M0 <IO> ($Y: $X) <ENDIO> <BO> $Y = ^$X. <ENDDM>\n' +
    each(
      levels,
      (at) =>
        `<DM> M${at + 1} <IO> ($Y: $X) <ENDIO> <TE> T. <MO> M${at} $X=$X, Y=T$. ${isDoubled ? `<MO> M${at} $X=T, Y=$Y$.` : '<BO> $Y = T.'} <ENDDM>\n`,
    ) +
    ddl(`<TE> Y. <MO> M${levels} $X=C, Y=Y$.`),
  ahpl: (levels, isDoubled) =>
    ahpl(
      `OUTPUTS: Y. CLUNITS: M${levels}.`,
      `Y = M${levels}(C)`,
      'UNIT: M0(X). INPUTS: X. OUTPUTS: Y. Y = ^X. END.\n' +
        each(
          levels,
          (at) =>
            `UNIT: M${at + 1}(X). INPUTS: X. OUTPUTS: Y. CLUNITS: M${at}. Y = M${at}(${isDoubled ? `M${at}(X)` : 'X'}). END.\n`,
        ),
    ),
  lidex: (levels, isDoubled) =>
    lidex(
      `mod u of m${levels};`,
      'r := a',
      'module m0(q); structure var q; end; behavior run: q := q + 1, -> run end; end;\n' +
        each(
          levels,
          (at) => `module m${at + 1}(q); structure var q; mod u${isDoubled ? '(0:1)' : ''} of m${at}; end; end;\n`,
        ),
    ),
  qudos: (levels, isDoubled) =>
    'DEF M0 (x: IN; y: IO); BEGIN U := XiINV (x, y); END;\n' +
    each(
      levels,
      (at) =>
        `DEF M${at + 1} (x: IN; y: IO); t: IO; BEGIN U := M${at} (x, t); V := ${isDoubled ? `M${at}` : 'XiINV'} (t, y); END;\n`,
    ),
  bolt: (levels, isDoubled) =>
    'MODULE y .M0 x; BEGIN y .NAND x x; END;\n' +
    each(
      levels,
      (at) => `MODULE y .M${at + 1} x; BEGIN t .M${at} x; y ${isDoubled ? `.M${at} t` : '.NAND t t'}; END;\n`,
    ),
  blif: (levels, isDoubled) =>
    each(levels, (down) => {
      const at = levels - down - 1;
      const second = isDoubled ? `.subckt m${at} x=t y=y` : '.names t y\n0 1';
      return `.model m${at + 1}\n.inputs x\n.outputs y\n.subckt m${at} x=x y=t\n${second}\n.end\n`;
    }) + '.model m0\n.inputs x\n.outputs y\n.names x y\n0 1\n.end\n',
  v: (levels, isDoubled) =>
    each(levels, (down) => {
      const at = levels - down - 1;
      return `module m${at + 1}(input x, output y); wire t; m${at} u(x, t); ${isDoubled ? `m${at} v(t, y)` : 'not v(y, t)'}; endmodule\n`;
    }) + 'module m0(input x, output y); not u(y, x); endmodule\n',
  json: (levels, isDoubled) => {
    const cell = (type: string, from: number, to: number) => ({ type, connections: { A: [from], Y: [to] } });
    const ports = { A: { direction: 'input', bits: [2] }, Y: { direction: 'output', bits: [3] } };
    const modules = Array.from({ length: levels + 1 }, (_, at) => {
      const inner = at ? `m${at - 1}` : '$_NOT_';
      return [`m${at}`, { ports, cells: { u: cell(inner, 2, 4), v: cell(isDoubled ? inner : '$_NOT_', 4, 3) } }];
    });
    return JSON.stringify({ modules: Object.fromEntries(modules) as unknown });
  },
};
