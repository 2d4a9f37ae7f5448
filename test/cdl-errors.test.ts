/** Each fault of a CDL deck, with `§` where its diagnostic must point. */
import { cdlDesign, deckOf } from './support/cdl.ts';
import { refusal } from './support/decks.ts';
import { expectAtMark, unmarked } from './support/marks.ts';

const DEVICES = `REGISTER,A(1-4),B(1-4),W(1-8),F\nSWITCH,S(OFF,ON),T(OFF,ON)\nLIGHT,L(OFF,ON)\nCLOCK,P,Q(1)
MEMORY,M(A)=M(0-9,1-4)\n/S(ON)/A=0\n/T(ON)/B=0`;
const main = (text) => deckOf(`${DEVICES}\n${text}`);
const operator = (text, use = 'A.OP.') => deckOf(`${DEVICES}\n/P/A=${use}`, `*OPERATOR,X(1-4).OP.\n ${text}\n END`);
const cards = (text) => deckOf(DEVICES, `$SIMULATE\n${text}`);

test.each([
  ['no-system', '§C NOTHING BUT A REMARK'],
  ['syntax', ' §REGISTER,A\n END'],
  ['syntax', '*MAIN\n REGISTER,A§'],
  ['several-systems', '*MAIN\n END\n§*MAIN\n END'],
  ['misplaced', '*MAIN\n END\n §REGISTER,A\n CLOCK,P'],
  ['misplaced', '*MAIN\n END\n§*SIM 1,1'],
  ['card-column', '*MAIN\n§REGISTER,A\n END'],
  ['card-column', '*MAIN\n REGISTER,A,B\n /B/A=1,\n§1B=0\n END'],
  ['unknown-declaration', '§$TRNSLATE\n*MAIN\n END'],
  ['unknown-declaration', main('CLOCK,R\n§REGISTER C(1-4)\n/P/C=1')],
  ['syntax', main('REGISTER,C,§1B3D\n/P/C=1')],
  ['syntax', main('REGISTER,§ELSEWHERE')],
  ['syntax', main('/P/A=B§.ADD 1')],
  ['syntax', main('/P/A=(B§')],
  ['syntax', main('/P/F=A.LT.B§.LT.W')],
  ['syntax', main('/P/§CALL/X')],
  ['syntax', main('/P/§A')],
  ['syntax', main('/P/A=§IF(F)THEN(B)')],
  ['duplicate-name', main('BUS,§A')],
  ['duplicate-name', main('SUBREGISTER,A(OP)=A(1-2),B(§OP)=B(1-2)')],
  ['duplicate-name', main('TERMINAL,C(1-2)=0,§C(2)=1')],
  ['bad-declaration', main('REGISTER,§C(8)')],
  ['bad-declaration', main('REGISTER,§C(1-2,1-2)')],
  ['bad-declaration', main('MEMORY,§N(A)=M(0-3,1-2)')],
  ['bad-declaration', main('SWITCH,§U')],
  ['bad-declaration', main('DECODER,§K(0-3)')],
  ['not-constant', main('REGISTER,C(§A)')],
  ['undeclared', main('/P/A=§Z')],
  ['undeclared', main('/P/A=W(§HIGH)')],
  ['undeclared', main('/P/L=§RED')],
  ['undeclared', main('/P/A=A§.AD.B')],
  ['undeclared', main('MEMORY,N(§Z)=N(0-3,1-2)')],
  ['undeclared', main('BLOCK,IDLE(A=§Z)')],
  ['bad-constant', main('/P/A=§;2')],
  ['out-of-range', main('/P/A(1,2)=§10')],
  ['out-of-range', main('/P/F=A(§0)')],
  ['out-of-range', main('/P/A=M(§10)')],
  ['out-of-range', main('DECODER,§K(0-2)=F')],
  ['out-of-range', main('SUBREGISTER,A(OP)=A(§3-5)')],
  ['width-mismatch', main('/P/A=A*§F')],
  ['width-mismatch', main('/P/A=A+§16')],
  ['width-mismatch', main('/§A*P/F=1')],
  ['width-mismatch', main('/§Q/F=1')],
  ['argument-count', main('/P/A=A§.ADD.')],
  ['argument-count', main('/P/A=A§.COUNT.B')],
  ['bad-reference', main('/P/F=§L')],
  ['bad-reference', main('/P/DO/§A')],
  ['bad-reference', main('SUBREGISTER,A(OP)=A(1-2)\n/P/W=B(§OP)')],
  ['bad-target', main("/P/§A'=1")],
  ['bad-target', main('/P/§M(A,1)=1')],
  ['bad-target', main('/P/L=§1')],
  ['misplaced', main('/P/F=§P')],
  ['misplaced', main("/§P'/F=1")],
  ['misplaced', main('§//F=1')],
  ['misplaced', main('/P/§RETURN')],
  ['misplaced', main('BUS,D\n/P/D=1\n/S(OFF)/F=§D')],
  ['recursion', main('BLOCK,X(§DO/X)\n/P/DO/X')],
  ['combinational-loop', main("TERMINAL,X=Y,§Y=X'")],
  ['combinational-loop', main('BUS,D\n/D*P/§D=1')],
  ['limit', main('REGISTER,§C(1-5000)')],
  ['limit', main('MEMORY,N(§0-99999999,1-2)')],
  ['limit', main(`/P/A=§B${`${"'".repeat(60)}\n`.repeat(8)}`)],
  ['recursion', operator('//§X.OP.,RETURN')],
  ['bad-target', operator('//§A=X,X,RETURN')],
  ['misplaced', operator('§/F/X,RETURN')],
  ['misplaced', operator('CLOCK,§C\n //X,RETURN')],
  ['undeclared', operator('//§Y,RETURN', 'B')],
  ['syntax', operator('//X').replace('X(1-4).OP.', 'X(1-4)§.OP.')],
  ['syntax', operator('//RETURN').replace('X(1-4).OP.', 'X(1-4)§.OP.')],
  ['syntax', cards('*OUTPUT §TIME(1,1)=A')],
  ['out-of-range', cards('*OUTPUT CLOCK(1,§0)=A')],
  ['not-constant', cards('*LOAD\n §M(A)=1')],
  ['out-of-range', cards('*LOAD\n A=§16')],
  ['argument-count', cards('*LOAD\n §M(0-2)=1,2')],
  ['argument-count', cards('*LOAD\n M(8-)=1,2,§3')],
  ['syntax', cards('*LOAD\n M(0-)=1,2\n §3,4')],
  ['bad-target', cards('*LOAD\n §S=1')],
  ['bad-target', cards('*SWITCH 1,§L=ON')],
  ['out-of-range', cards('*SWITCH §0,S=ON')],
  ['duplicate-name', cards('*SWITCH 1,S=ON\n*SWITCH 1,§S=OFF')],
  ['syntax', cards('*SIM 1,1\n*RESET §ALL')],
  ['syntax', cards('*SIM§')],
  ['misplaced', cards('*SIM 1,1\n §A=1')],
])('error %s, case %#', (code, text) => {
  expectAtMark(
    refusal(() => cdlDesign(unmarked(text))),
    text,
    code,
  );
});

test.each([
  ['long-name', main('REGISTER,LEFT\n/P/F=§LEFTMOST')],
  ['ignored-character', main('/P/F=F§!')],
  ['ignored-character', main('/P/A=§;12101')],
  ['card-column', main(`${'/P/A=B'.padEnd(71)}§,F=1`)],
  ['stray-text', '*MAIN\n REGISTER,A,CT\n /A/A=0\n§CT=1\n END'],
  ['width-mismatch', main('/P/A=§W')],
  ['width-mismatch', main('/P/A=B(1-2)-§00')],
  ['redefined-operator', deckOf(DEVICES, '*OPERATOR,X§.ADD.Y\n //X,RETURN\n END')],
  ['ignored-card', cards('*SWITCH 1,§A=ON')],
  ['ignored-card', cards('*SIM 1\n§*LOAD\n A=1')],
  ['switch-order', cards('*SWITCH 1,T=ON\n*SWITCH 1,§S=ON')],
])('warning %s, case %#', (code, text) => {
  expectAtMark(cdlDesign(unmarked(text)).warnings, text, code);
});

test('blocks that double at each level reach a limit', () => {
  const blocks = Array.from({ length: 40 }, (_, at) => `BLOCK,B${at}(DO/B${at + 1},DO/B${at + 1})`);
  expect(refusal(() => cdlDesign(main(`${blocks.join('\n')}\nBLOCK,B40(F=1)\n/P/DO/B0`)))).toMatchObject([
    { code: 'limit' },
  ]);
});
