import { failExpected } from '@decksmith/parser-kit';
import type { DiagnosticList, Span } from '@decksmith/source';
import { strayHint } from './errors.ts';
import type { Token, TokenType } from './lexer.ts';
import { parse, type Results, type Start } from './parse.ts';

/** Whether a token divides a list, given the two after it and the parentheses and `begin`s that are open. */
export type Divider = (token: Token, ahead: readonly Token[], depth: number) => boolean;

const atCommas: Divider = ({ type }, _, depth) => type === 'comma' && depth <= 0;

/** Words that stand in no list, so that one which lacks its `end` does not swallow the next clause. */
const HEADS: ReadonlySet<TokenType> = new Set<TokenType>([
  ...(['MODULE', 'UNIT', 'CONST', 'STRUCTURE', 'ALIAS', 'CONNECTION', 'INITIALIZE', 'BEHAVIOR'] as const),
  ...(['MOD', 'VAR', 'ZEROBUS', 'ONEBUS'] as const),
]);

/** Walks over the tokens of a file, and hands each statement to the grammar. */
export class Cursor {
  private at = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly last: Span,
    readonly diagnostics: DiagnosticList,
  ) {}

  peek(ahead = 0): TokenType | undefined {
    return this.tokens[this.at + ahead]?.type;
  }

  take(type: TokenType): Token | undefined {
    return this.peek() === type ? this.tokens[this.at++] : undefined;
  }

  expect(type: TokenType, wanted: string, hint: string): Token {
    return this.take(type) ?? this.refuse(wanted, hint);
  }

  refuse(wanted: string, hint: string): never {
    const token = this.tokens[this.at];
    failExpected(wanted, token ?? { span: this.last }, (token && strayHint(token)) ?? hint);
  }

  /** Passes over tokens up to one of some types, and returns them. */
  skipTo(...types: TokenType[]): Token[] {
    const from = this.at;
    while (this.at < this.tokens.length && !types.includes(this.peek()!)) this.at++;
    return this.tokens.slice(from, this.at);
  }

  /** The next so many tokens, as one statement. */
  fixed<Name extends Start>(start: Name, count: number): Results[Name] {
    const tokens = this.tokens.slice(this.at, (this.at += count));
    return parse(start, tokens, this.place());
  }

  /** A statement up to a semicolon, which is taken too. Undefined if it is at fault. */
  heading<Name extends Start>(start: Name): Results[Name] | undefined {
    const tokens = [this.tokens[this.at++]!, ...this.skipTo('semicolon', 'MODULE', 'UNIT')];
    const result = this.diagnostics.attempt(() => parse(start, tokens, this.place()));
    this.expect('semicolon', 'a semicolon', 'a heading ends with one');
    return result;
  }

  /** Items up to an `end`, a clause, or a semicolon that divides none. Those at fault are reported and left out. */
  list<Name extends Start>(start: Name, divides = atCommas): Results[Name][] {
    const items: Results[Name][] = [];
    let [from, depth, blocks] = [this.at, 0, 0];
    for (; ; this.at++) {
      const token = this.tokens[this.at];
      const isDivider = token && divides(token, this.tokens.slice(this.at + 1, this.at + 3), depth + blocks);
      if (token && !isDivider && !this.endsList(token, blocks)) {
        depth += +(token.type === 'lparen') - +(token.type === 'rparen');
        blocks += +(token.type === 'BEGIN') - +(token.type === 'END');
        continue;
      }
      const item = this.diagnostics.attempt(() => parse(start, this.tokens.slice(from, this.at), this.place()));
      if (item) items.push(item);
      if (!isDivider) return items;
      [from, depth, blocks] = [this.at + 1, 0, 0];
      if (token.type === 'semicolon' && this.peek(1) === 'END' && this.take('semicolon')) return items;
    }
  }

  private endsList({ type }: Token, blocks: number): boolean {
    // Before such a sign the word is meant as a name, and the grammar has the better message for that.
    const isMisused = /^(?:bar|comma|becomes|equals|colon|semicolon|rparen)$/.test(this.peek(1) ?? '');
    return (
      type === 'semicolon' ||
      (type === 'END' && blocks === 0) ||
      (HEADS.has(type) && !(isMisused && type !== 'BEHAVIOR'))
    );
  }

  private place(): Span {
    return this.tokens[this.at]?.span ?? this.last;
  }
}
