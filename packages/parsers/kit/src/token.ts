import { failTooLong, joinSpans, limits, once, type Span } from '@decksmith/source';
import moo from 'moo';

export interface Token<Type extends string = string> {
  readonly type: Type;
  readonly text: string;
  readonly span: Span;
}

type Lexer = Pick<moo.Lexer, 'reset'>;

/** It is compiled when it is first used, since a run needs few of the languages. */
export function lexerOf(rules: moo.Rules): Lexer {
  const lexer = once(() => moo.compile(rules));
  return { reset: (text) => lexer().reset(text) };
}

/** Counts the tokens of a long text before any is kept, so that one with too many is refused in little time and memory. */
export function checkLength(lexer: Lexer, { file, start, end }: Span, text = file.text.slice(start, end)): void {
  if (text.length <= limits.tokens) return;
  const reader = lexer.reset(text);
  for (let count = 0, token; (token = reader.next());)
    if (token.type !== 'space' && ++count > limits.tokens) failTooLong(file.span(start + token.offset));
}

/** The tokens of a stretch of a file, without those of type `space`. The lexer must match any character. */
export function scan<Type extends string>(lexer: Lexer, { file, start, end }: Span): Token<Type>[] {
  checkLength(lexer, file.span(start, end));
  const tokens: Token<Type>[] = [];
  for (const { type, text, offset } of lexer.reset(file.text.slice(start, end))) {
    if (type === 'space') continue;
    tokens.push({ type: type as Type, text, span: file.span(start + offset, start + offset + text.length) });
  }
  return tokens;
}

/** Makes each keyword its own type. They are capitals, so `in` can be a name; but where none is in capitals, they have any case. */
export function withKeywords<Type extends string>(
  tokens: readonly Token<Type>[],
  isKeyword: (text: string) => text is NoInfer<Type>,
): Token<Type>[] {
  const hasCapitals = tokens.some(({ text }) => isKeyword(text));
  return tokens.map((token) => {
    const word = hasCapitals ? token.text : token.text.toUpperCase();
    return isKeyword(word) ? { ...token, type: word } : token;
  });
}

/** From the first of some tokens or nodes to the last. */
export function spanOf(items: readonly { readonly span: Span }[]): Span {
  return joinSpans(items[0]!.span, items.at(-1)!.span);
}
