import type { DiagnosticList } from '@decksmith/source';
import { tagWord, type Token } from './lexer.ts';

/** The year of the report whose signs a deck uses. */
export type Notation = '1978' | '1983';

function notationOf({ type, text }: Token): Notation | undefined {
  if (type !== 'ifOpen' && type !== 'ifClose' && type !== 'concat') return undefined;
  return text === '?' || text === '"' ? '1978' : '1983';
}

/** The first condition or concatenation decides. `^` shows nothing, since it is also how ASCII writes `↑`. */
export function detectNotation(tokens: readonly Token[], diagnostics: DiagnosticList): Notation {
  const first = tokens.find(notationOf);
  if (!first) return tokens.some(({ text }) => text.startsWith('↑')) ? '1983' : '1978';
  const notation = notationOf(first)!;
  const stray = tokens.find((token) => (notationOf(token) ?? notation) !== notation);
  if (stray) {
    diagnostics.warn('mixed-notation', stray.span, `${stray.text} belongs to the ${notationOf(stray)!} notation`, {
      related: [{ span: first.span, message: `the deck began in the ${notation} notation` }],
      hint: 'write conditions and concatenation as ?C? and ", or as ]C] and [',
    });
  }
  return notation;
}

/** Fujitsu's DDL looks alike but numbers bits from 0 and adds with `+`, so it must not be read as either notation. */
export function refuseOtherDialects(tokens: readonly Token[], diagnostics: DiagnosticList): void {
  const sign = tokens.find((token) => token.type === 'tag' && ['END', 'ENTRANCE', 'STORAGE'].includes(tagWord(token)));
  if (!sign) return;
  diagnostics.abort('unsupported', sign.span, `${sign.text} belongs to Fujitsu's notation, which is not supported`, {
    hint: 'in the 1978 and 1983 notations a block ends with a period, an input is a <TE> and a memory is an <ME>',
  });
}
