/** The actions of the grammar. */
import { type Chain, toArray } from '@decksmith/parser-kit';
import { joinSpans } from '@decksmith/source';
import type { Token } from './lexer.ts';
import type { Group, Heading, Instance, Reference } from './syntax.ts';

export const whole = ([{ text, span }]: [Token]): Reference => ({ name: text, span });

export function element([name, , { text }, close]: [Token, Token, Token, Token]): Reference {
  const index = Number(text);
  return { name: name.text, range: { kind: 'one', from: index, to: index }, span: joinSpans(name.span, close.span) };
}

export function range([name, , from, sign, to, close]: [Token, Token, Token, Token, Token, Token]): Reference {
  return {
    name: name.text,
    range: { kind: sign.type === 'dots' ? 'bus' : 'copies', from: Number(from.text), to: Number(to.text) },
    span: joinSpans(name.span, close.span),
  };
}

export function group([signals, , direction]: [Chain<Reference>, Token, Token]): Group {
  return { signals: toArray(signals), direction };
}

export function heading([, name, , groups]: [Token, Token, Token, Chain<Group>]): Heading {
  return { name, ports: toArray(groups) };
}

export function instance([label, , module, , given, close]: [
  Reference,
  Token,
  Token,
  Token,
  Chain<Reference>,
  Token,
]): Instance {
  return { label, module, arguments: toArray(given), span: joinSpans(label.span, close.span) };
}
