/** Ordinary inputs of any length, with about so many statements. Each stage is a register that takes from the one before. */
import { ahpl, cdl, ddl, ddlp, ella, fmsim, genlib, isps, liberty, lidex, verilog } from './frames.ts';
import { each, type Shape, shape } from './shape.ts';

/** Scrambled, so that the rows of a table do not merge. */
const bits = (value: number, width: number): string =>
  (Math.imul(value + 1, 0x9e3779b1) >>> 0).toString(2).padStart(32, '0').slice(0, width);

const from = (at: number, stem: string, first: string): string => (at ? `${stem}${at - 1}x` : first);
const FROM = (at: number): string => from(at, 'Q', 'A').toUpperCase();

export const LENGTH: readonly Shape[] = [
  shape('ddl', 'stages', (n) =>
    ddl(
      each(n, (at) => `<RE> Q${at}X(4).\n`),
      each(n, (at) => `?C? Q${at}X <- ${FROM(at)} @ B.`, ',\n'),
    ),
  ),
  shape('ddlp', 'stages', (n) =>
    ddlp(
      {
        registers: each(n, (at) => `,\nQ${at}X[4]`),
        operations: each(n, (at) => `P${at}X = [IF C THEN Q${at}X <- ${FROM(at)} [+] B ENDIF],\n`),
      },
      each(n, (at) => `P${at}X`, ',\n'),
    ),
  ),
  shape('ddlp', 'states', (n) =>
    ddlp({ states: each(n, (at) => `S${at}X: O, IF C THEN ->S${(at + 1) % n}X ELSE ->S${at >> 1}X ENDIF/\n`) }),
  ),
  shape('cdl', 'stages', (n) =>
    cdl(each(n, (at) => `REGISTER,Q${at}X(1-4)\n`) + each(n, (at) => `/C*P/Q${at}X=${FROM(at)}.ERA.B`, '\n')),
  ),
  shape('ahpl', 'steps', (n) =>
    ahpl(
      each(n, (at) => `MEMORY: Q${at}X[4].\n`),
      `${each(n, (at) => `Q${at}X * C <= ${FROM(at)} @ B.\n${at + 2} `)}R <= A`,
    ),
  ),
  shape('isp', 'stages', (n) =>
    isps(
      each(n, (at) => `Q${at}X<3:0>,\n`),
      each(n, (at) => `(IF C => Q${at}X = ${FROM(at)} XOR B)`, ' NEXT\n'),
    ),
  ),
  shape('isp', 'conditional additions', (n) =>
    isps(
      '',
      each(n, (at) => `(IF B<${at % 4}> => R = R + A)`, ' NEXT\n'),
    ),
  ),
  shape('isp', 'cases', (n) =>
    isps('OP<15:0>,', `DECODE OP => (${each(n, (at) => `${at} := R = R + ${at % 16},\n`)}OTHERWISE := R = A)`),
  ),
  shape('lidex', 'steps', (n) =>
    lidex(
      each(n, (at) => `var q${at}x|0:3|;\n`),
      `${each(n, (at) => `(q${at}x := ${from(at, 'q', 'a')} and b)[c];\n: `)}r := a`,
    ),
  ),
  shape('fmsim', 'microinstructions', (n) =>
    fmsim(
      '',
      each(n, (at) => (at % 3 ? 'ENB X LD A CONT\n' : 'CONT\n')),
    ),
  ),
  shape('ella', 'stages', (n) =>
    ella(
      each(n, (at) => `LET q${at}x = DELAY (lo, IF inp[1] MATCHES hi THEN ${from(at, 'q', 'inp[2]')} ELSE lo) IN\n`) +
        from(n, 'q', ''),
    ),
  ),
  shape(
    'qudos',
    'gates',
    (n) =>
      `DEF S (a, b: IN; y: IO);\n${each(n, (at) => `q${at}x: IO;\n`)}BEGIN
${each(n, (at) => `G${at}x := ${at % 2 ? 'XiAND2' : 'XiOR2'} (${from(at, 'q', 'a')}, b, q${at}x);\n`)}Y := XiINV (q${n - 1}x, y); END;\n`,
  ),
  shape(
    'bolt',
    'gates',
    (n) => `MODULE q${n - 1}x .S a b; BEGIN\n${each(n, (at) => `q${at}x .NAND ${from(at, 'q', 'a')} b;\n`)}END;\n`,
  ),
  shape('cmos', 'inverters', (n) => {
    const part = (low: number, high: number): string => {
      const [middle, input] = [(low + high) >> 1, from(low, 'q', 'a')];
      return middle === low
        ? `Join (Ptran ${input} p q${low}x) (Ntran ${input} q${low}x g)\n`
        : `${middle % 2 ? `Hide q${middle - 1}x ` : `Hide q${middle - 1}x\n`}(Join (${part(low, middle)}) (${part(middle, high)}))`;
    };
    return `Hide p (Hide g (Join (Pwr p) (Join (Gnd g) (${part(0, n)}))))\n`;
  }),
  shape('pla', 'cubes', (n) => `.i 24\n.o 4\n${each(n, (at) => `${bits(at, 24)} 1${bits(at + n, 3)}\n`)}.e\n`),
  shape(
    'kiss2',
    'rows',
    (n) =>
      `.i 16\n.o 2\n${each(n, (at) => `${at.toString(2).padStart(16, '0')} s${at % 16} s${(at * 7 + 1) % 16} ${bits(at, 2)}\n`)}.e\n`,
  ),
  shape(
    'blif',
    'gates',
    (n) =>
      `.model s\n.inputs a b\n.outputs q${n - 1}x\n${each(n, (at) => `.names ${from(at, 'q', 'a')} b d${at}\n10 1\n01 1\n.latch d${at} q${at}x 0\n`)}.end\n`,
  ),
  shape(
    'bench',
    'gates',
    (n) =>
      `INPUT(a)\nINPUT(b)\nOUTPUT(q${n - 1}x)\n${each(n, (at) => `d${at} = XOR(${from(at, 'q', 'a')}, b)\nq${at}x = DFF(d${at})\n`)}`,
  ),
  shape(
    'aag',
    'gates',
    (n) =>
      `aag ${n + 2} 2 0 1 ${n}\n2\n4\n${2 * n + 4}\n${each(n, (at) => `${2 * at + 6} ${2 * at + 5} ${2 * at + 2}\n`)}`,
  ),
  shape('v', 'gates', (n) =>
    verilog(
      `${each(n, (at) => `wire q${at}x; nand g${at}(q${at}x, ${from(at, 'q', 'a')}, b);\n`)}assign y = q${n - 1}x;`,
    ),
  ),
  shape(
    'json',
    'cells',
    (n) =>
      `{"modules":{"s":{"ports":{"a":{"direction":"input","bits":[2,3]},"y":{"direction":"output","bits":[${n + 3}]}},
"cells":{${each(n, (at) => `"g${at}":{"type":"$_NAND_","connections":{"A":[${at + 2}],"B":[${at + 3}],"Y":[${at + 4}]}}`, ',\n')}}}}}`,
  ),
  shape('lib', 'cells', (n) =>
    liberty(
      each(
        n,
        (at) =>
          `cell (C${at}) { area : ${at + 3}; pin (A, B) { direction : input; } pin (Y) { direction : output; function : "A+B"; } }\n`,
      ),
    ),
  ),
  shape('genlib', 'cells', (n) => genlib(Array.from({ length: n }, () => 'a+b'))),
];
