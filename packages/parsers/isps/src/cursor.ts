/** The tokens of a deck with their brackets matched. The grammar gets one expression, head or selector at a time. */
import { failExpected, Grammar, spanOf } from '@decksmith/parser-kit';
import { type DiagnosticList, fail, limits, type Span } from '@decksmith/source';
import { failForeign, failSyntax, failTooDeep } from './errors.ts';
import compiled from './generated/grammar.ts';
import type { Token, TokenType } from './lexer.ts';
import type { Head, Node, Pair } from './syntax.ts';

interface Results {
  expression: Node;
  mapping: Node;
  head: Head;
  selector: Pair[];
}

const grammar = new Grammar<Results>(compiled);

/** The parser keeps some kilobytes for each token, and lowering would refuse a longer chain of operators anyway. */
const MOST_TOKENS = 20_000;

const CLOSERS: Partial<Record<TokenType, TokenType>> = { BEGIN: 'END', lparen: 'rparen', lbracket: 'rbracket' };
const CLOSING = new Set<TokenType>(['END', 'rparen', 'rbracket', 'end']);
const ENDINGS = new Set<TokenType>(['NEXT', 'semicolon', 'comma', 'then', 'is', 'stars', 'BEGIN']);

export class Cursor {
  at = 0;
  readonly tokens: readonly Token[];
  /** Where the bracket that opens at an index closes. */
  private readonly partners = new Map<number, number>();
  private depth = 0;

  constructor(
    tokens: readonly Token[],
    end: Span,
    readonly diagnostics: DiagnosticList,
  ) {
    this.tokens = [...withQualifiers(tokens), { type: 'end', text: '', span: end }];
    this.matchBrackets();
  }

  get next(): Token {
    return this.tokens[this.at]!;
  }

  /** The type of what follows the next token, or the bracket that it opens. */
  get typeAfter(): TokenType | undefined {
    return this.tokens[this.after(this.at)]?.type;
  }

  get isAtClose(): boolean {
    return CLOSING.has(this.next.type);
  }

  /** The token at which an expression that starts here would end. */
  get ending(): Token {
    return this.tokens[this.find(ENDINGS)]!;
  }

  /** Whether the header of a section comes before the end of the bracket that is open. */
  get hasSection(): boolean {
    return this.tokens[this.find(new Set(['stars']))]!.type === 'stars';
  }

  accept(type: TokenType): Token | undefined {
    return this.next.type === type ? this.tokens[this.at++] : undefined;
  }

  expect(type: TokenType, wanted: string, hint: string): Token {
    return this.accept(type) ?? failExpected(wanted, this.next, hint);
  }

  parse<Start extends keyof Results>(start: Start): Results[Start] {
    const tokens = this.tokens.slice(this.at, this.find(ENDINGS));
    if (tokens.length > MOST_TOKENS) {
      fail('limit', this.next.span, `this has more than ${MOST_TOKENS} names, constants and signs`, {
        hint: 'divide it into several',
      });
    }
    // Transfers group to the right, which takes the parser quadratic time.
    const excess = tokens.filter(({ type }) => type === 'transfer')[limits.nesting];
    if (excess) failTooDeep(excess.span);
    const outcome = grammar.parse(start, tokens, this.next.span);
    if ('mismatch' in outcome) {
      const { index } = outcome.mismatch;
      failSyntax(start, outcome.mismatch, this.tokens[this.at + index]!, tokens[index - 1]);
    }
    this.at += tokens.length;
    return outcome.result;
  }

  /** Reads one item of a list. After an error, it goes on at the next of the separators. */
  item<Item>(separators: ReadonlySet<TokenType>, read: () => Item): Item | undefined {
    const { at, depth } = this;
    const item = this.diagnostics.attempt(read);
    if (item !== undefined) return item;
    [this.at, this.depth] = [at, depth];
    this.at = this.find(separators);
    return undefined;
  }

  nested<Item>(read: () => Item): Item {
    if (++this.depth > limits.nesting) failTooDeep(this.next.span);
    const item = read();
    this.depth--;
    return item;
  }

  private after(index: number): number {
    return (this.partners.get(index) ?? index) + 1;
  }

  /** The next token of one of these types outside brackets, or else the end of the bracket that is open. */
  private find(types: ReadonlySet<TokenType>): number {
    let index = this.at;
    while (!types.has(this.tokens[index]!.type) && !CLOSING.has(this.tokens[index]!.type)) index = this.after(index);
    return index;
  }

  private matchBrackets(): void {
    const open: number[] = [];
    this.tokens.forEach((token, index) => {
      if (token.type === 'other') failForeign(token);
      if (CLOSERS[token.type] && open.push(index) > limits.nesting) failTooDeep(token.span);
      if (!CLOSING.has(token.type) || (token.type === 'end' && open.length === 0)) return;
      const hint = 'BEGIN is closed by END, ( by ) and [ by ]';
      const opening = this.tokens[open.at(-1) ?? -1];
      if (!opening) fail('syntax', token.span, `this ${token.text} closes nothing`, { hint });
      if (token.type === 'end') fail('syntax', opening.span, `this ${opening.text} is not closed`, { hint });
      if (CLOSERS[opening.type] !== token.type) {
        const related = [{ span: opening.span, message: 'it opens here' }];
        fail('syntax', token.span, `${token.text} cannot close ${opening.text}`, { hint, related });
      }
      this.partners.set(open.pop()!, index);
    });
  }
}

/** Makes one token of each set of qualifiers. A set within a set comes from DEFINE, and adds its attributes. */
function withQualifiers(tokens: readonly Token[]): Token[] {
  const result: Token[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const first = tokens[at]!;
    if (first.type !== 'lbrace') {
      result.push(first);
      continue;
    }
    const attributes: string[] = [];
    for (let depth = 1; depth > 0;) {
      const token = tokens[++at];
      if (!token || token.type === 'is')
        fail('syntax', first.span, 'this { is not closed', { hint: 'write qualifiers as {US} or {MAIN; SPEED: 40}' });
      depth += Number(token.type === 'lbrace') - Number(token.type === 'rbrace');
      if (token.type === 'name' && tokens[at - 1]!.type !== 'colon') attributes.push(token.text);
    }
    result.push({ type: 'qualifiers', text: '{', attributes, span: spanOf([first, tokens[at]!]) });
  }
  return result;
}
