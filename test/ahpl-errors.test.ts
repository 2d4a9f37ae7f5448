/** Faulty AHPL gets one diagnostic, at the fault, with a hint. */
import { join } from 'node:path';
import { readDesign } from '@decksmith/pipeline';
import { refusal, source } from './support/decks.ts';
import { lines, read } from './support/files.ts';
import { expectAtMark, unmarked } from './support/marks.ts';
import { root } from './support/needs.ts';

const fixture = (name) => read(join(root, 'fixtures/ahpl', `${name}.ahpl`));
const designOf = (text) => readDesign(source(unmarked(text), 'deck.ahpl'), { from: 'ahpl' });

const deck = (steps, declarations = '', after = '') =>
  `MODULE: M.\nMEMORY: A[4]; B[4]; R<4>[4].\nEXINPUTS: F.\n${declarations}\n${steps}\nENDSEQUENCE CONTROLRESET(1). ${after}\nEND.\n`;
const step = (operations, declarations = '') => deck(`1 ${operations}; => (1).`, declarations);
const declaring = (declarations) => step('NULL', declarations);
const unit = (text, use = 'NULL') => `UNIT: ${text} END.\n${step(use)}`;
const NOT = 'U(X). INPUTS: X. OUTPUTS: Y.';
const cards = (text) => step('NULL') + text;

test.each([
  ['no-system', '§"nothing"'],
  ['syntax', `§A <= B. B <= A.\n${step('NULL')}`],
  ['syntax', step('A <= B §"open')],
  ['syntax', step('A <- B§')],
  ['syntax', step('A <= B §| A')],
  ['syntax', step('A <= A * F + B §* F')],
  ['syntax', step('A <= (B§')],
  ['syntax', deck('1 A <= B. §B <= A.')],
  ['syntax', 'MODULE: §7. END.'],
  ['missing-period', deck('1 A <= B§\n2 => (1).')],
  ['missing-period', declaring('BUSES: X§ OUTPUTS: Y.')],
  ['missing-period', '§MODULE: M. 1 => (1). ENDSEQUENCE CONTROLRESET(1).\nCLOCKLIMIT 3\nOUTPUTS:\nA'],
  ['unknown-declaration', declaring('§MEMROY: X.')],
  ['bad-declaration', declaring('BUSES: X§[0].')],
  ['bad-declaration', declaring('BUSES: §X(4).')],
  ['bad-declaration', declaring('ONESHOTS: §X(0).')],
  ['bad-declaration', unit('§U(X). INPUTS: X.')],
  ['duplicate-name', declaring('BUSES: §A.')],
  ['duplicate-name', declaring('OUTPUTS: §F.')],
  ['duplicate-name', deck('1 NULL. §01 => (1).')],
  ['duplicate-name', deck('1 => (1).', '', '§CONTROLRESET(1).')],
  ['duplicate-name', `${step('NULL')}MODULE: §M. END.`],
  ['duplicate-name', cards('CLOCKLIMIT 1\n§CLOCKLIMIT 2')],
  ['undeclared', step('A <= §C')],
  ['undeclared', step('§C <= A')],
  ['undeclared', step('=> (F)/(§2)')],
  ['undeclared', declaring('CLUNITS: §MUL[8](A; B).')],
  ['undeclared', `${step('NULL', 'INPUTS: X.')}MODULE: N. OUTPUTS: Y. ENDSEQUENCE Y = §X. END.`],
  ['undeclared', unit(`${NOT} Y = §F.`, 'A[0] <= U(F)')],
  ['undeclared', unit('U(§Z). INPUTS: X. OUTPUTS: Y. Y = X.')],
  ['undeclared', cards('OUTPUTS:\n§Z')],
  ['undeclared', cards('SUPPRESS §2')],
  ['width-mismatch', step('A <= §F')],
  ['width-mismatch', step('A <= A & §B[0:1]')],
  ['width-mismatch', step('A * §B <= B')],
  ['width-mismatch', step('(A ! §B[0]) * (F, F) <= B')],
  ['width-mismatch', step('=> §(A)/(1)')],
  ['width-mismatch', step('A <= ADD[1:4](A; §F)')],
  ['width-mismatch', step('A <= §INC(A)', 'CLUNITS: INC[2].')],
  ['width-mismatch', `${step('NULL')}MODULE: N. INPUTS: §F[2]. END.`],
  ['width-mismatch', unit(`${NOT} Y = X.`, 'A[0] <= U(§A)')],
  ['out-of-range', step('A <= R§<4>')],
  ['out-of-range', step('A <= ADD§[2:5](A; B)')],
  ['out-of-range', cards('OUTPUTS:\n§R 4')],
  ['bad-constant', step('A <= §16')],
  ['bad-constant', step('A <= F, §5')],
  ['bad-constant', step('A <= \\1,§2\\')],
  ['bad-constant', step('A <= §0$0')],
  ['bad-constant', step('A <= B[§1/0]')],
  ['bad-constant', unit(`${NOT} FOR I = 0 TO 1 STEP §0 CONSTRUCT Y = X ROF.`)],
  ['bad-constant', cards('BUSEFFECT 3\n§8')],
  ['not-constant', step('A <= R<§B>')],
  ['bad-reference', step('A <= §B(1)')],
  ['bad-reference', `${step('NULL')}MODULE: N. 1 => (1). CONTROLRESET(1). END.\nSUPPRESS §1`],
  ['bad-target', step('§A = B')],
  ['bad-target', step('§F <= 1')],
  ['bad-target', step('§Y <= 1', 'BUSES: Y.')],
  ['bad-target', step('§^A <= B')],
  ['bad-target', unit(`${NOT} §X = 1.`)],
  ['argument-count', step('A <= §ADD(A, B)')],
  ['argument-count', step('=> §EQ(A, B, F)(1)')],
  ['argument-count', unit('U(X) {N}. INPUTS: X. OUTPUTS: Y. Y = X.', 'A[0] <= §U(F)')],
  ['argument-count', cards('§BUSEFFECT 7\n12')],
  ['argument-count', cards('BUSEFFECT 0\n§BUSEFFECT 0')],
  ['misplaced', step('A <= §A ! B')],
  ['misplaced', deck('§1 NODELAY A <= B. 2 => (2).')],
  ['misplaced', deck('1 => (1).', '', '§=> (1).')],
  ['misplaced', deck('1 => (1).', '', '§2 NULL.')],
  ['misplaced', unit(`${NOT} §Y <= X.`)],
  ['misplaced', unit(`${NOT} MEMORY: §Z.`)],
  ['recursion', unit(`${NOT} Y = §U(X).`)],
  ['combinational-loop', deck('1 NULL. §2 NODELAY => (F)/(2). 3 => (1).')],
  ['unsupported', step('§WAIT (F)')],
  ['unsupported', step('A[0] <= §SYN(F)')],
  ['unsupported', declaring('§LABELS: X = A[0].')],
  ['unsupported', declaring('CLUNITS: INC§<2>[4].')],
  ['unsupported', declaring('BODY SEQUENCE: §A.')],
  ['syntax', cards('CLOCKLIMIT 3\n§RUN')],
  ['syntax', cards('§CLOCKLIMIT')],
  ['limit', declaring('BUSES: §X[5000].')],
  ['limit', declaring('MEMORY: §X<99999999>.')],
  ['limit', step('A <= §DCD(A, A, A, A)')],
  ['limit', step(`A <= ${'('.repeat(400)}§(B`)],
  ['limit', step(`A <= ${'^'.repeat(400)}§^B`)],
])('%s %#', (code, text) =>
  expectAtMark(
    refusal(() => designOf(text)),
    text,
    code,
  ),
);

test.each([
  ['precedence', step('A <= A + §B @ A')],
  ['long-name', step('§MULTIPLICAND <= F', 'MEMORY: MULTIPLICATOR.')],
  ['no-next-state', deck('§1 A <= B.')],
  ['no-start-state', 'MODULE: §M. 1 => (1). END.'],
  ['undriven-bits', declaring('OUTPUTS: §Y.')],
  ['undriven-bits', unit('U(X). INPUTS: X. OUTPUTS: §Y.')],
  ['wrong-count', cards('§BUSEFFECT 3\n12')],
  ['wrong-count', `${step('NULL', 'EXINPUTS: G.')}§BUSEFFECT 0`],
])('the warning %s %#', (code, text) => expectAtMark(designOf(text).warnings, text, code));

test('one run reports every error that the fixture names', () => {
  const text = fixture('errors');
  const expected = lines(text).flatMap(
    (line, at) => line.match(/(?<= ")[a-z-]+(?="$)/)?.map((code) => [at + 1, code]) ?? [],
  );
  expect(refusal(() => designOf(text)).map(({ line, code }) => [line, code])).toEqual(expected);
});

test('a loop without end meets the limit', () => {
  const text = unit(`${NOT} FOR I = 0 TO 99999999999 CONSTRUCT ROF.`);
  expect(refusal(() => designOf(text))).toMatchObject([{ code: 'limit' }]);
});
