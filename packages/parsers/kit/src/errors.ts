import { fail, printable, type Span, textOf } from '@decksmith/source';

/** A piece of the deck, short enough for a message. */
export function quote({ span }: { readonly span: Span }): string {
  const text = printable(textOf(span).slice(0, 200).replace(/\s+/g, ' '));
  return text.length > 40 ? `${text.slice(0, 37)}...` : text;
}

/** @param found Its span is empty at the end of the file. */
export function failExpected(wanted: string, found: { readonly span: Span }, hint: string): never {
  fail('syntax', found.span, `expected ${wanted}, but found ${quote(found) || 'the end of the file'}`, { hint });
}
