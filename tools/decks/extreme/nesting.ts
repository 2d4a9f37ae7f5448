/** Each construct that can lie within itself, so many levels deep. */
import { ahpl, cdl, ddl, ddlp, ella, fmsim, genlib, HIERARCHIES, isps, liberty, lidex, verilog } from './frames.ts';
import { each, nest, type Shape, shape } from './shape.ts';

export const NESTING: readonly Shape[] = [
  shape('ddl', 'parentheses', (n) => ddl('', `R <- ${nest(n, '(A@^', 'B', ')')}`)),
  shape('ddl', 'conditions', (n) => ddl('', nest(n, '?C? ', 'R <- B', '.'))),
  shape('ddl', 'addresses', (n) => ddl('<ME> M(16:4).', `M(A) <- B, R <- ${nest(n, 'M(', 'B', ')')}`)),
  shape('ddl', 'identifiers', (n) => ddl(`<ID> V0 = A${each(n, (at) => `,\nV${at + 1} = ^V${at}`)}.`, `R <- V${n}`)),
  shape('ddlp', 'parentheses', (n) => ddlp({}, `R <- ${nest(n, '(A [+] -', 'B', ')')}`)),
  shape('ddlp', 'conditions', (n) => ddlp({}, nest(n, 'IF C THEN R <- A ELSE ', 'R <- B', ' ENDIF'))),
  shape('ddlp', 'terminals', (n) =>
    ddlp({ terminals: `, T0X(P) = P${each(n, (at) => `,\nT${at + 1}X(P) = -T${at}X(P)`)}` }, `R <- T${n}X(A)`),
  ),
  shape('ddlp', 'operations', (n) =>
    ddlp({ operations: `P0X = [R <- A],${each(n, (at) => `P${at + 1}X = [IF C THEN P${at}X ENDIF],\n`)}` }, `P${n}X`),
  ),
  shape('cdl', 'parentheses', (n) => cdl('', `R=${nest(n, '(A.ERA.', 'B', ")'")}`)),
  shape('cdl', 'additions', (n) => cdl('', `R=A${'.ADD.B'.repeat(n)}`)),
  shape('cdl', 'conditions', (n) => cdl('', nest(n, 'IF(C)THEN(R=A)ELSE(', 'R=B', ')'))),
  shape('cdl', 'blocks', (n) => cdl(`BLOCK,K0(R=A)${each(n, (at) => `\nBLOCK,K${at + 1}(DO/K${at})`)}`, `DO/K${n}`)),
  shape('ahpl', 'parentheses', (n) => ahpl('', `R <= ${nest(n, '(A @ ^', 'B', ')')}`)),
  shape('ahpl', 'loops', (n) =>
    ahpl(
      'CLUNITS: U[4].',
      'R <= U(A)',
      `UNIT: U(X). INPUTS: X[4]. OUTPUTS: Y[4]. BODY ${each(n, (at) => `FOR I${at} = 0 TO 0 CONSTRUCT\n`)}Y = X${' ROF'.repeat(n)}. END.\n`,
    ),
  ),
  shape('isp', 'parentheses', (n) => isps('', `R = ${nest(n, '(A XOR NOT ', 'B', ')')}`)),
  shape('isp', 'additions', (n) => isps('', `R = A${' + B'.repeat(n)}`)),
  shape('isp', 'conditions', (n) => isps('', nest(n, 'IF C => (R = R + 1 NEXT ', 'R = B', ')'))),
  shape('isp', 'decodes', (n) => isps('', nest(n, 'DECODE C => (0 := R = A, 1 := ', 'R = B', ')'))),
  shape('isp', 'calls', (n) =>
    isps(`p0 := (R = A),${each(n, (at) => `\np${at + 1} := (IF C => p${at}()),`)}`, `p${n}()`),
  ),
  shape('isp', 'macros', (n) =>
    isps(`MACRO X0 := |A|,${each(n, (at) => `\nMACRO X${at + 1} := |X${at}|,`)}`, `R = X${n}`),
  ),
  shape('lidex', 'parentheses', (n) => lidex('', `r := ${nest(n, '(a and (b or ', 'r', '))')}`)),
  shape('lidex', 'additions', (n) => lidex('', `r := a${' + b'.repeat(n)}`)),
  shape('lidex', 'conditions', (n) => lidex('', nest(n, '(', 'r := a', ')[c]'))),
  shape('lidex', 'units', (n) =>
    lidex(
      '',
      `r := u${n}(a)`,
      each(
        n + 1,
        (at) => `unit u${at}(x|0:3|)|0:3|; behavior : u${at} := ${at ? `u${at - 1}(x)` : 'x'} + 1 end; end;\n`,
      ),
    ),
  ),
  shape('fmsim', 'code groups', (n) =>
    fmsim(`CODE.GROUP : P0 ENB X LD A ;${each(n, (at) => `\nCODE.GROUP : P${at + 1} P${at} ;`)}`, `P${n} CONT`),
  ),
  shape('ella', 'conditions', (n) => ella(nest(n, 'IF inp[1] MATCHES hi THEN DELAY (lo, ', 'inp[2]', ') ELSE lo'))),
  shape('ella', 'tuples', (n) => ella(nest(n, '(', 'inp[1]', ', lo)'))),
  shape('ella', 'definitions', (n) => ella(nest(n, 'LET x = ', 'inp[1]', ' IN x'))),
  shape(
    'bolt',
    'embedded modules',
    (n) =>
      `${each(n, (at) => `MODULE y .M${at} x;\n`)}${each(n, (at) => `BEGIN y ${at ? `.M${n - at} x` : '.NAND x x'}; END;\n`)}`,
  ),
  shape('v', 'parentheses', (n) => verilog(`assign y = ${nest(n, '(a ^ ~', 'b', ')')};`)),
  shape('v', 'choices', (n) => verilog(`assign y = ${'a ? b : '.repeat(n)}a;`)),
  shape('v', 'conditions', (n) =>
    verilog(`reg q; assign y = q; always @(posedge a) ${nest(n, 'if (b) begin ', 'q <= !q;', ' end')}`),
  ),
  shape('json', 'lists', (n) => HIERARCHIES.json!(0, false).replace('{', `{"creator":${nest(n, '[', '', ']')},`)),
  shape('genlib', 'parentheses', (n) => genlib([nest(n, '(', 'a+b', ')')])),
  ...Object.entries(HIERARCHIES).map(([extension, text]) => shape(extension, 'modules', (n) => text(n, false))),
];

/** These are read in a loop, and so may go to any depth. */
export const CHAINS: readonly Shape[] = [
  shape('ddlp', 'additions', (n) => ddlp({}, `R <- A${' (+) B TAIL 4'.repeat(n)}`)),
  shape('ahpl', 'operators', (n) => ahpl('', `R <= A${' @ B & R'.repeat(n)}`)),
  shape('isp', 'overlays', (n) => isps(`V0<3:0>,${each(n, (at) => `\nV${at + 1}<3:0> := V${at}<3:0>,`)}`, `V${n} = A`)),
  shape('cmos', 'joins', (n) => nest(n, 'Join (Ntran a b y) (', 'Ptran a b y', ')')),
  shape('lib', 'groups', (n) => liberty(nest(n, 'group (g) {', '', '}'))),
];
