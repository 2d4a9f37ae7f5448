import { failExpected, type Mismatch } from '@decksmith/parser-kit';
import { didYouMean, listOf } from '@decksmith/source';
import { type Constructor, CONSTRUCTORS, type Token } from './lexer.ts';

export const FORMS: Readonly<Record<Constructor, string>> = {
  Pwr: 'write Pwr WIRE',
  Gnd: 'write Gnd WIRE',
  Ntran: 'write Ntran GATE SOURCE DRAIN',
  Ptran: 'write Ptran GATE SOURCE DRAIN',
  Join: 'write Join (TERM) (TERM), and a further Join for each further term',
  Hide: 'write Hide WIRE (TERM), and a further Hide for each further wire',
};

export function failHead({ token, index, expected }: Mismatch, [first]: readonly Token[]): never {
  const stray =
    token.type === 'other' && 'a wire is a letter and then letters and digits; there are no comments or quotes';
  if (index === 0) {
    const capitalized = token.text.charAt(0).toUpperCase() + token.text.slice(1).toLowerCase();
    const hint = didYouMean(capitalized, CONSTRUCTORS) ?? `a term starts with ${listOf(CONSTRUCTORS, 'or')}`;
    failExpected('a term', token, stray || hint);
  }
  failExpected(expected.has('name') ? 'a wire' : 'a bracket', token, stray || FORMS[first!.type as Constructor]);
}
