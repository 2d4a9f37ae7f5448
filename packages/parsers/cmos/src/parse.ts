import { failExpected, Grammar } from '@decksmith/parser-kit';
import { type DiagnosticList, fail, type SourceFile, type Span } from '@decksmith/source';
import { failHead, FORMS } from './errors.ts';
import compiled from './generated/grammar.ts';
import { type Token, tokenize } from './lexer.ts';
import type { Head, Item } from './syntax.ts';

const grammar = new Grammar<{ head: Head }>(compiled);

/** What must come next, with the nearest last. */
type Goal =
  | { readonly kind: 'term' }
  | { readonly kind: 'operand'; readonly of: Head }
  | { readonly kind: 'close'; readonly opening: Token }
  | Extract<Item, { kind: 'unhide' }>;

const isBracket = ({ type }: Token): boolean => type === 'lparen' || type === 'rparen';

/** An error in a device is confined to it. One among the brackets ends the reading. */
export function parseTerm(file: SourceFile, diagnostics: DiagnosticList): Item[] {
  const tokens = tokenize(file);
  const items: Item[] = [];
  const goals: Goal[] = [{ kind: 'term' }];
  let next = 0;
  const here = (): Span => tokens[next]?.span ?? file.span(tokens.at(-1)?.span.end ?? 0);
  const open = (): void => void goals.push({ kind: 'close', opening: tokens[next++]! }, { kind: 'term' });

  const readHead = (): Head | undefined => {
    const start = next;
    while (next < tokens.length && !isBracket(tokens[next]!)) next++;
    const own = tokens.slice(start, next);
    const outcome = grammar.parse('head', own, here());
    return 'result' in outcome ? outcome.result : diagnostics.attempt(() => failHead(outcome.mismatch, own));
  };

  for (let goal = goals.pop(); goal; goal = goals.pop()) {
    const type = tokens[next]?.type;
    if (goal.kind === 'unhide') items.push(goal);
    else if (goal.kind === 'operand') {
      if (type !== 'lparen') failExpected(`( and a term for ${goal.of.kind}`, { span: here() }, FORMS[goal.of.kind]);
      open();
    } else if (goal.kind === 'close') {
      if (!type) fail('syntax', goal.opening.span, 'this bracket is not closed', { hint: 'add ) after its term' });
      if (type !== 'rparen') failExpected(')', { span: here() }, FORMS.Join);
      next++;
    } else if (type === 'lparen') open();
    else {
      const head = readHead();
      if (head) items.push(head);
      else if (tokens[next]?.type !== 'rparen') return items;
      if (head?.kind === 'Join') goals.push({ kind: 'operand', of: head }, { kind: 'operand', of: head });
      if (head?.kind === 'Hide') goals.push({ kind: 'unhide', wire: head.wires[0]! }, { kind: 'operand', of: head });
    }
  }
  if (next < tokens.length)
    failExpected('the end of the file', { span: here() }, 'a file holds one term; Join (TERM) (TERM) makes one of two');
  return items;
}
