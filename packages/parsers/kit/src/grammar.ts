import type { Span } from '@decksmith/source';
import nearley from 'nearley';
import type { Token } from './token.ts';
import { noteWork } from './work.ts';

/** What a grammar names in `@lexer`. It makes `%name` match tokens of that type. */
export const tokenTypes = { has: (): boolean => true };

/** Where a parse failed. At the end of the tokens, `token` has the type `end`. */
export interface Mismatch {
  readonly token: Token;
  readonly index: number;
  /** The token types that could have stood there. */
  readonly expected: ReadonlySet<string>;
}

interface Column {
  readonly scannable: readonly { readonly rule: nearley.Rule; readonly dot: number }[];
}

class QuietParser extends nearley.Parser {
  /** nearley's own message lists every derivation, which can take seconds. */
  reportError(): string {
    return '';
  }
}

/**
 * Parses one statement at a time, which is fast and lets a parser carry on after an error.
 * `Results` maps each start symbol to what its rule yields. A start rule ends with `%end`.
 */
export class Grammar<Results> {
  private grammar: nearley.Grammar | undefined;

  constructor(private readonly compiled: unknown) {}

  parse<Start extends keyof Results & string>(
    start: Start,
    tokens: readonly Token[],
    end: Span,
  ): { result: Results[Start] } | { mismatch: Mismatch } {
    const all: Token[] = [...tokens, { type: 'end', text: '', span: end }];
    noteWork('tokens', all.length);
    let next = 0;
    const lexer = { reset: () => undefined, save: () => ({}), next: () => all[next++] } as unknown as nearley.Lexer;
    this.grammar ??= nearley.Grammar.fromCompiled(this.compiled as nearley.CompiledRules);
    this.grammar.start = start;
    const parser = new QuietParser(this.grammar, { lexer });
    try {
      parser.feed('');
    } catch (error) {
      if (!(error instanceof Object && 'token' in error)) throw error;
      const { scannable } = (parser as unknown as { table: Column[] }).table[parser.current]!;
      const expected = new Set(scannable.map(({ rule, dot }) => (rule.symbols[dot] as { type: string }).type));
      return { mismatch: { token: all[next - 1]!, index: next - 1, expected } };
    }
    if (parser.results.length !== 1) throw new Error(`the grammar gave ${parser.results.length} parses of ${start}`);
    return { result: parser.results[0] as Results[Start] };
  }
}
