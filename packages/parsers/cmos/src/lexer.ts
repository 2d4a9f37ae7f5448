import { lexerOf, scan, type Token as KitToken } from '@decksmith/parser-kit';
import type { SourceFile } from '@decksmith/source';
import type moo from 'moo';

const rules = {
  space: { match: /\s+/, lineBreaks: true },
  name: /[A-Za-z]\w*/,
  lparen: '(',
  rparen: ')',
  other: { match: /[^]/, lineBreaks: true },
} satisfies moo.Rules;

export const CONSTRUCTORS = ['Pwr', 'Gnd', 'Ntran', 'Ptran', 'Join', 'Hide'] as const;
export type Constructor = (typeof CONSTRUCTORS)[number];

export type Token = KitToken<keyof typeof rules | Constructor>;

const lexer = lexerOf(rules);

/** A constructor has any case. It is one only at the start of a term, so a wire may be called Gnd. */
export function tokenize(file: SourceFile): Token[] {
  return scan<Token['type']>(lexer, file.span(0, file.text.length)).map((token, at, all) => {
    const type = CONSTRUCTORS.find((name) => name.toUpperCase() === token.text.toUpperCase());
    return type && (at === 0 || all[at - 1]!.type === 'lparen') ? { ...token, type } : token;
  });
}
