/** An input past each limit, for each reader that has the construct. */
import { ahpl, cdl, ddl, ddlp, ella, fmsim, HIERARCHIES, isps, lidex, verilog } from './frames.ts';
import { NESTING } from './nesting.ts';
import { each, type Shape, shape } from './shape.ts';

const WIDTH: readonly Shape[] = [
  shape('ddl', 'bits', (n) => ddl(`<RE> W(${n}).`)),
  shape('ddl', 'bits in a constant', (n) => ddl('', `?+/1D${n}? R <- A.`)),
  shape('ddlp', 'bits', (n) => ddlp({ registers: `, W[30D${n}]` })),
  shape('cdl', 'bits', (n) => cdl(`REGISTER,W(1-${n})`)),
  shape('ahpl', 'bits', (n) => ahpl(`BUSES: W[${n}].`)),
  shape('isp', 'bits', (n) => isps(`W<1:${n}>,`)),
  shape('lidex', 'bits', (n) => lidex(`var w|1:${n}|;`)),
  shape('fmsim', 'bits', (n) => fmsim(`2.STATE REGISTER W !! W << 0 :: ${n} >> <-- DATA << 0 :: ${n} >>`)),
  shape('qudos', 'bits', (n) => `DEF S (x[1..${n}]: IN; y: IO); BEGIN U := XiINV (x[1], y); END;`),
  shape('v', 'bits', (n) => verilog(`wire [${n}:1] w; assign y = a;`)),
  shape('v', 'copies', (n) => verilog(`assign y = {${n}{a}};`)),
  shape('pla', 'inputs', (n) => `.i ${n}\n.o 1\n.e\n`),
  shape('kiss2', 'inputs', (n) => `.i ${n}\n.o 1\n.e\n`),
  shape('aig', 'inputs', (n) => `aig ${n} ${n} 0 0 0\n`),
  shape('jed', 'fuses', (n) => `\x02*QF${n}*F0*L0 1*\x030000`),
];

const MEMORY: readonly Shape[] = [
  shape('ddl', 'words', (n) => ddl(`<ME> M(${n}:4).`)),
  shape('ddlp', 'words', (n) => ddlp({ registers: `. MEMORY M[30D${n},4]` })),
  shape('cdl', 'words', (n) => cdl(`MEMORY,M(1-${n},1-4)`)),
  shape('ahpl', 'words', (n) => ahpl(`MEMORY: M<${n}>[4].`)),
  shape('isp', 'words', (n) => isps(`M[1:${n}]<3:0>,`)),
  shape('lidex', 'words', (n) => lidex(`var m(1:${n})|0:3|;`)),
  shape('fmsim', 'words', (n) => fmsim(`${n} 8.BIT.MEM M`)),
];

const EXPANSION: readonly Shape[] = [
  shape('ddl', 'doubling identifiers', (n) =>
    ddl(`<ID> V0 = A${each(n, (at) => `, V${at + 1} = V${at}*V${at}`)}.`, `R <- V${n}`),
  ),
  shape('ddl', 'doubling loops', (n) => ddl('', `${each(n, (at) => `[I${at}=0;1] `)}R <- A`)),
  shape('ddlp', 'doubling terminals', (n) =>
    ddlp(
      { terminals: `, T0X(P) = P${each(n, (at) => `, T${at + 1}X(P) = T${at}X(P) * T${at}X(P)`)}` },
      `R <- T${n}X(A)`,
    ),
  ),
  shape('cdl', 'doubling blocks', (n) =>
    cdl(`BLOCK,K0(R=A)${each(n, (at) => `\nBLOCK,K${at + 1}(DO/K${at},DO/K${at})`)}`, `DO/K${n}`),
  ),
  shape('ahpl', 'doubling loops', (n) =>
    ahpl(
      'CLUNITS: U[4].',
      'R <= U(A)',
      `UNIT: U(X). INPUTS: X[4]. OUTPUTS: Y[4]. BODY ${each(n, (at) => `FOR I${at} = 0 TO 1 CONSTRUCT `)}Y = X${' ROF'.repeat(n)}. END.\n`,
    ),
  ),
  shape('isp', 'doubling macros', (n) =>
    isps(`MACRO X0 := |A|,${each(n, (at) => `MACRO X${at + 1} := |X${at} OR X${at}|,`)}`, `R = X${n}`),
  ),
  shape('isp', 'doubling calls', (n) =>
    isps(`p0 := (R = R + 1),${each(n, (at) => `p${at + 1} := (p${at}() NEXT p${at}()),`)}`, `p${n}()`),
  ),
  shape('fmsim', 'doubling code groups', (n) =>
    fmsim(`CODE.GROUP : P0 ENB X LD A ;${each(n, (at) => `\nCODE.GROUP : P${at + 1} P${at} P${at} ;`)}`, `P${n} CONT`),
  ),
  shape('ella', 'doubling tuples', (n) =>
    ella(`LET x0 = inp IN ${each(n, (at) => `LET x${at + 1} = (x${at}, x${at}) IN `)}x${n}`),
  ),
  ...Object.entries(HIERARCHIES).map(([extension, text]) => shape(extension, 'doubling modules', (n) => text(n, true))),
];

/** Decks of so many tokens. Little but their number matters, since that is known before they are parsed. */
const TOKENS: readonly Shape[] = [
  shape('ddl', 'tokens', (n) => ddl('', `R <- A${'+B+B+B+B+B\n'.repeat(n / 10)}`)),
  shape('ddlp', 'tokens', (n) => ddlp({}, `R <- A${'+B+B+B+B+B\n'.repeat(n / 10)}`)),
  shape('cdl', 'tokens', (n) => cdl('').replace(' END', `${' +B+B+B+B+B\n'.repeat(n / 10)} END`)),
  shape('isp', 'tokens', (n) => isps('', `R = A${'+B+B+B+B+B\n'.repeat(n / 10)}`)),
  shape('fmsim', 'tokens', (n) => fmsim('', 'ENB X LD A CONT\n'.repeat(n / 5))),
];

const SAVED = shape('dsir', 'lists', (n) => `{"format":"decksmith","design":${'['.repeat(n)}${']'.repeat(n)}}`);

/** For each kind of limit: its shapes, and a count far past it. */
export const EXCESS = {
  tokens: { shapes: TOKENS, count: 5_000_000 },
  nesting: { shapes: [...NESTING, SAVED], count: 5000 },
  width: { shapes: WIDTH, count: 99_999_999 },
  memory: { shapes: MEMORY, count: 99_999_999 },
  expansion: { shapes: EXPANSION, count: 40 },
} as const;
