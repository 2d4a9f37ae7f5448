import type { MeterWording, Mismatch } from '@decksmith/parser-kit';
import { DiagnosticError, didYouMean, fail, listOf } from '@decksmith/source';
import type { Token } from './lexer.ts';
import { FUNCTIONS, WORDS, type WordType } from './words.ts';

const FORMS: Readonly<Partial<Record<WordType, string>>> = {
  device: 'BUS IBUS or 3.STATE REGISTER MA',
  sized: '4K 16.BIT.MEM RAM or 3.STATE 4 MUX M1',
  wire: '!! ALU1 PORTA << 0 :: 11 >> <-- IBUS << 0 :: 11 >>',
  equate: 'EQUATE SIGN <-- AC << 11 >>',
  label: 'LABEL FETCH',
  labels: '2 LABELS FETCH DONE',
  size: '32 MWORD.SIZE',
  field: 'FIELD ALUF << 8 :: 11 >>',
  at: 'AT LD AC SET BIT 20 or AT JMP SET SEQ TO 1 SET NEXT TO LBL.VALUE',
  ignore: 'IGNORE LD AC',
  encode: 'ENCODE.ALU.SEL ALU1 INTO ALUF F=0 F=A+B END.LIST',
  vector: 'LOAD.VCTR 0 MAP FETCH',
  vectors: '2 LOAD.VCTRS 0 MAP ADD SUB',
  write: '16 0 WT PC',
  store: '255 0 RAM LOAD.MEM.16',
  run: 'RUN FETCH',
  lbracket: '[ NAME ] ENB MA SEL ALU1 F=A LD AC JMP FETCH',
};

const EXPECTED = {
  name: 'a name',
  number: 'a number',
  alu: 'a function of an ALU',
  flow: 'a micro-operation',
  onward: 'a sequencing word',
  ...{ open: '<<', through: '::', close: '>>', arrow: '<--', rbracket: ']' },
  ...{ set: 'SET', bit: 'BIT', to: 'TO', into: 'INTO', endList: 'END.LIST', address: 'LBL.VALUE' },
};

/** A word, short enough for a message. */
export const quote = ({ text }: { readonly text: string }): string =>
  text.length > 40 ? `${text.slice(0, 37)}...` : text;

/** @param form The type of the word that tells what was meant. */
export function failSyntax({ token, expected }: Mismatch, form: WordType): never {
  const words = Object.entries(EXPECTED).flatMap(([type, word]) => (expected.has(type) ? [word] : []));
  const found = token.type === 'end' ? 'no more' : quote(token);
  let hint = FORMS[form] && `write it as in ${FORMS[form]}`;
  if (token.type === 'lbracket' && expected.has('flow'))
    hint = 'a label starts a microinstruction; end the one before with CONT or a jump';
  else if (token.type === 'end' && expected.has('onward'))
    hint = 'end each microinstruction with CONT, a jump or a return';
  else if (expected.has('name') && /^[A-Z]/.test(token.text) && token.type !== 'number')
    hint = `${token.text} is a word of the language; ${hint ?? 'choose another name'}`;
  fail('syntax', token.span, `expected ${listOf(words, 'or') || 'the end'}, but found ${found}`, { hint });
}

export function failForth(token: Token): never {
  const known = didYouMean(
    token.text,
    Object.values(WORDS)
      .flat()
      .filter((word) => word.length > 3),
  );
  if (token.type !== 'name') {
    fail('misplaced', token.span, `${quote(token)} belongs to no statement`, {
      hint: 'micro-operations stand between : NAME and ; and a number goes before the word that takes it',
    });
  }
  fail('unsupported', token.span, `${quote(token)} is no word of FMSIM, and other FORTH is not run`, {
    hint:
      known ?? 'screens are read in their order; fill a memory with LOAD.MEM.16 or --load, and put a comment in ( )',
  });
}

export function failFunction(token: Token): never {
  fail('undeclared', token.span, `an ALU has no function ${quote(token)}`, {
    hint: `write one of ${FUNCTIONS.join(' ')}`,
  });
}

/** Abandons a construct whose fault has been reported at another place. */
export function failQuietly(): never {
  throw new DiagnosticError([]);
}

/** A number that must lie within bounds. */
export function within(token: Token, least: number, most: number, what: string, hint?: string): number {
  if (token.value >= least && token.value <= most) return token.value;
  fail('out-of-range', token.span, `${what} must be from ${least} to ${most}, and not ${quote(token)}`, { hint });
}

export const TOO_MUCH: MeterWording = {
  nests: 'code groups are',
  nestingHint: 'write the inner ones out',
  grows: 'the microprogram expands to',
  growthHint: 'each micro-operation counts once for each connection that it uses',
};
