import type { Spelling } from '@decksmith/parser-kit';

export const spelling = (): Spelling => ({
  keywords: [
    'AHPL MODULE UNIT CLUNIT BODY END SEQUENCE ENDSEQUENCE CONTROL RESET CONTROLRESET DEAD NULL',
    'MEMORY INPUTS OUTPUTS BUSES EXINPUTS EXBUSES ONESHOTS CLUNITS CTERMS',
    'FOR TO STEP CONSTRUCT ROF IF THEN ELSE FI CLOCKLIMIT EXLINES BUSEFFECT SUPPRESS',
    'INC DEC ADD DCD',
  ],
  arrows: ['<=', '=>', '='],
  terminators: ['.', ';', ','],
  comments: /"[^"]*"|“[^“”]*”/g,
});
