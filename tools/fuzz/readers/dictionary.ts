/** The tokens of a reader's seeds, and which can stand in for which. */

/** Our seeds have short names, so a word of one or two letters is taken for a name and not for a keyword. */
export type Kind = 'number' | 'name' | 'word' | 'sign';

export interface Token {
  readonly text: string;
  /** The white space after it. */
  readonly space: string;
  readonly kind: Kind;
}

const TOKEN = /(\d+|[A-Za-z_]\w*|[\x80-\xff]+|<-+|[-=]>|[<>:=!]=|::|<<|>>|[^])([ \t\r\n]*)/g;

const kindOf = (text: string): Kind =>
  /^\d/.test(text) ? 'number' : !/^\w/.test(text) ? 'sign' : text.length < 3 ? 'name' : 'word';

export const tokenOf = (text: string, space = ''): Token => ({ text, space, kind: kindOf(text) });

export const tokensOf = (text: string): Token[] =>
  Array.from(text.matchAll(TOKEN), ([, token, space]) => tokenOf(token!, space));

/** Signs tell most about a place in a grammar, so names and numbers count only by their kind. */
function contextOf(tokens: readonly Token[], at: number): string {
  const shapeOf = (token: Token | undefined): string => (token?.kind === 'sign' ? token.text : (token?.kind ?? ''));
  return `${shapeOf(tokens[at - 1])} ${tokens[at]!.kind} ${shapeOf(tokens[at + 1])}`;
}

export class Dictionary {
  /** Each once, so that a rare keyword is as likely as a comma. */
  readonly tokens: readonly Token[];
  private readonly byContext = new Map<string, Token[]>();

  constructor(seeds: readonly (readonly Token[])[]) {
    this.tokens = [...new Map(seeds.flat().map((token) => [token.text, token])).values()];
    for (const tokens of seeds) {
      tokens.forEach((token, at) => {
        const context = contextOf(tokens, at);
        const alike = this.byContext.get(context) ?? [];
        if (!alike.some(({ text }) => text === token.text)) this.byContext.set(context, [...alike, token]);
      });
    }
  }

  /** Those that some seed has between such neighbours. */
  fitting(tokens: readonly Token[], at: number): readonly Token[] {
    const alike = this.byContext.get(contextOf(tokens, at));
    return alike && alike.length > 1 ? alike : this.tokens;
  }
}
