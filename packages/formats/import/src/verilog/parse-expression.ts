import type { Range } from '@decksmith/ir';
import { fail, joinSpans, limits } from '@decksmith/source';
import { digitsOf, refuseBehaviour, type Tokens } from './lexer.ts';
import type { Expression } from './syntax.ts';

/** The binary operators, from the loosest. */
const PRECEDENCE = new Map(
  ['||', '&&', '|', '^ ~^ ^~', '&', '== !=', '<< >>'].flatMap((signs, level) =>
    signs.split(' ').map((sign) => [sign, level] as const),
  ),
);
const UNARY = new Set('~ ! & | ^ ~& ~| ~^ ^~'.split(' '));
const ARITHMETIC = new Set('+ - * / % < > <= >= === !== <<< >>>'.split(' '));

export function checkDepth(tokens: Tokens, depth: number): void {
  if (depth > limits.nesting) fail('limit', tokens.next.span, `this is nested more than ${limits.nesting} deep`);
}

export function parseExpression(tokens: Tokens, depth = 0): Expression {
  const condition = parseChain(tokens, 0, depth);
  refuseArithmetic(tokens);
  if (!tokens.accept('?')) return condition;
  const then = parseExpression(tokens, depth + 1);
  tokens.expect(':');
  const otherwise = parseExpression(tokens, depth + 1);
  return { kind: 'choice', condition, then, otherwise, span: joinSpans(condition.span, otherwise.span) };
}

function refuseArithmetic({ next: { kind, text, span } }: Tokens): void {
  if (kind === 'sign' && ARITHMETIC.has(text)) refuseBehaviour(span, `the operator ${text}`);
}

function parseChain(tokens: Tokens, loosest: number, depth: number): Expression {
  const nextLevel = (): number => (tokens.next.kind === 'sign' ? (PRECEDENCE.get(tokens.next.text) ?? -1) : -1);
  let left = parseOperand(tokens, depth);
  for (let level = nextLevel(); level >= loosest; level = nextLevel()) {
    const [operators, operands]: [string[], Expression[]] = [[], [left]];
    while (nextLevel() === level) {
      operators.push(tokens.take().text);
      operands.push(parseChain(tokens, level + 1, depth + 1));
    }
    left = { kind: 'chain', operators, operands, span: joinSpans(left.span, operands.at(-1)!.span) };
  }
  return left;
}

function parseOperand(tokens: Tokens, depth: number): Expression {
  checkDepth(tokens, depth);
  refuseArithmetic(tokens);
  const { kind, text, span } = tokens.next;
  if (kind === 'name') return parseName(tokens);
  if (kind === 'number') return { kind, digits: digitsOf(tokens.take()), isSized: /^\d.*'/.test(text), span };
  if (kind === 'string') return { kind, text: tokens.take().text, span };
  if (UNARY.has(text))
    return { kind: 'unary', operator: tokens.take().text, operand: parseOperand(tokens, depth + 1), span };
  if (tokens.accept('(')) {
    const inner = parseExpression(tokens, depth + 1);
    tokens.expect(')');
    return inner;
  }
  if (!tokens.accept('{')) tokens.expected('a net or a number');
  let parts = tokens.list(() => parseExpression(tokens, depth + 1));
  let count = 1;
  if (parts.length === 1 && tokens.sees('{')) {
    const [times] = parts as [Expression];
    count = times.kind === 'number' ? parseInt(times.digits.replace(/.*x.*/, '0'), 2) : 0;
    if (!count) refuseBehaviour(times.span, 'a repetition by anything but a number from 1 up');
    parts = [parseOperand(tokens, depth + 1)];
  }
  return { kind: 'concat', count, parts, span: joinSpans(span, tokens.expect('}').span) };
}

function parseName(tokens: Tokens): Expression {
  const { text: name, span } = tokens.name('a net');
  if (tokens.sees('(')) refuseBehaviour(span, 'a call');
  return { kind: 'name', name, select: parseRange(tokens), span };
}

/** What may be assigned to. */
export function parseTarget(tokens: Tokens, depth = 0): Expression {
  checkDepth(tokens, depth);
  const { span } = tokens.next;
  if (!tokens.accept('{')) return parseName(tokens);
  const parts = tokens.list(() => parseTarget(tokens, depth + 1));
  return { kind: 'concat', count: 1, parts, span: joinSpans(span, tokens.expect('}').span) };
}

/** `[3]` or `[7:0]`, if a bracket is next. */
export function parseRange(tokens: Tokens): Range | undefined {
  if (!tokens.accept('[')) return undefined;
  const subscript = (): number => {
    const sign = tokens.accept('-') ? -1 : 1;
    const token = tokens.take();
    const digits = token.kind === 'number' ? digitsOf(token) : 'x';
    if (digits.includes('x') || !(tokens.sees(':') || tokens.sees(']') || tokens.next.kind === 'end'))
      refuseBehaviour(token.span, 'a subscript that is more than a number');
    const value = parseInt(digits, 2);
    if (value >= 2 ** 31) fail('limit', token.span, 'a subscript may have at most 31 bits');
    return value && sign * value;
  };
  const left = subscript();
  const right = tokens.accept(':') ? subscript() : left;
  tokens.expect(']');
  return { left, right };
}
