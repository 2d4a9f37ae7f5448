/** `$` has four meanings: it starts a symbolic parameter, opens and closes an operator's arguments, and extends. */
import { spanOf } from '@decksmith/parser-kit';
import { endsOperand, type Token, type TokenType, upper } from './lexer.ts';

const STARTS_OPERAND = new Set<TokenType | undefined>(['name', 'number', 'lparen', 'not', 'reduce', 'ifOpen', 'bang']);

/**
 * Tells argument lists from extensions. `NAME$` opens arguments unless a count follows, and always after an operator.
 * @param operators The names of the operators that take arguments.
 */
export function assignDollars(tokens: readonly Token[], operators: ReadonlySet<string>): Token[] {
  const loopVariables = new Set(tokens.filter((_, index) => tokens[index - 1]?.type === 'forOpen').map(upper));
  const parentheses: number[] = [];
  let lastOpened = 0;
  return tokens.map((token, index): Token => {
    if (token.type === 'lparen') parentheses.push(index);
    if (token.type === 'rparen') lastOpened = parentheses.pop() ?? 0;
    if (token.type !== 'dollar') return token;

    const next = tokens[index + 1];
    if (!next || !STARTS_OPERAND.has(next.type)) return { ...token, type: 'argsClose' };
    const callee = tokens[tokens[index - 1]?.type === 'rparen' ? lastOpened - 1 : index - 1];
    const isCount = next.type === 'number' || next.type === 'lparen' || loopVariables.has(upper(next));
    const opens = callee?.type === 'name' && (operators.has(upper(callee)) || !isCount);
    return { ...token, type: opens ? 'argsOpen' : 'extend' };
  });
}

/**
 * Replaces each `$NAME` that stands where an operand could start. The new tokens point to the place of the parameter.
 * @param depth The depth of the module whose text this is.
 */
export function substitute(
  tokens: readonly Token[],
  depth: number,
  valueOf: (name: Token) => readonly Token[],
): Token[] {
  const result: Token[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index]!;
    const name = tokens[index + 1];
    const afterOperand = endsOperand(result.at(-1)) && result.at(-2)?.type !== 'hash';
    if (token.type === 'dollar' && name?.type === 'name' && !afterOperand) {
      const span = spanOf([token, name]);
      for (const part of valueOf({ ...name, span })) result.push({ ...part, span });
      index++;
    } else result.push({ ...token, depth });
  }
  return result;
}

export interface Parameter {
  readonly name: Token;
  readonly value: Token[];
}

/** Divides the tokens of an `<MO>` into its head and its `$NAME=value, NAME=value$`; undefined if the list is open. */
export function splitParameters(tokens: readonly Token[]): { head: Token[]; parameters: Parameter[] } | undefined {
  const isItem = (at: number): boolean => tokens[at]?.type === 'name' && tokens[at + 1]?.type === 'equals';
  const start = tokens.findLastIndex(
    ({ type }, at) => type === 'dollar' && isItem(at + 1) && tokens[at - 1]?.type !== 'comma',
  );
  if (start < 0) return { head: [...tokens], parameters: [] };
  if (tokens.at(-1)!.type !== 'dollar') return undefined;

  const parameters: Parameter[] = [];
  let parentheses = 0;
  for (let at = start; at < tokens.length - 1; at++) {
    const token = tokens[at]!;
    const name = at > start && tokens[at + 1]?.type === 'dollar' ? at + 2 : at + 1;
    if (at === start || (token.type === 'comma' && parentheses === 0 && isItem(name))) {
      parameters.push({ name: tokens[name]!, value: [] });
      at = name + 1;
    } else {
      parentheses += +(token.type === 'lparen') - +(token.type === 'rparen');
      parameters.at(-1)!.value.push(token);
    }
  }
  return { head: tokens.slice(0, start), parameters };
}
