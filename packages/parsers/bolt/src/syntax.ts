import { type Chain, spanOf, toArray } from '@decksmith/parser-kit';
import type { Span } from '@decksmith/source';
import type { Token } from './lexer.ts';

export interface Setting {
  readonly name: Token;
  readonly value: Token;
}

/** `outputs .TYPE inputs (settings)`, which is also the form of a module's heading. */
export interface Invocation {
  readonly outputs: readonly Token[];
  /** Its text lacks the period. */
  readonly type: Token;
  readonly inputs: readonly Token[];
  readonly settings: readonly Setting[];
  readonly span: Span;
}

export interface Scope {
  readonly modules: Map<string, ModuleText>;
  readonly outer?: Scope;
}

export interface ModuleText extends Scope {
  readonly heading: Invocation;
  readonly body: Invocation[];
}

export const second = ([, item]: readonly unknown[]): unknown => item;

export const setting = ([name, , value]: [Token, Token, Token]): Setting => ({ name, value });

type Nodes = Chain<Token> | null;

export function invocation([before, type, after, given]: [Nodes, Token, Nodes, Chain<Setting> | null]): Invocation {
  const [outputs, inputs] = [toArray(before), toArray(after)];
  const span = spanOf([outputs[0] ?? type, inputs.at(-1) ?? type]);
  return { outputs, type: { ...type, text: type.text.slice(1) }, inputs, settings: toArray(given), span };
}
