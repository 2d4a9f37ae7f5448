import type { Formula } from '@decksmith/logic';
import { fail, limits, type Span, textOf } from '@decksmith/source';

const LEVELS = [
  { op: 'or', signs: '+|' },
  { op: 'xor', signs: '^' },
  { op: 'and', signs: '*&' },
] as const;

const isName = (text: string): boolean => /^[\w$]/.test(text);

/**
 * Reads a cell's function: `!a` or `a'`, `*` or `&` or nothing, `^`, `+` or `|`, CONST0 and CONST1.
 * @param pins The names of the pins. One that is not among them is added.
 */
export function readFormula(span: Span, pins: string[]): Formula {
  const tokens = [...textOf(span).matchAll(/#.*|[\w$][\w$.[\]<>]*|\S/g)].filter(([text]) => !text.startsWith('#'));
  let next = 0;
  const peek = (): string => tokens[next]?.[0] ?? ';';
  const here = (): Span => span.file.span(span.start + (tokens[next]?.index ?? span.end - span.start));
  const take = (signs: string): boolean => signs.includes(peek()) && ++next > 0;
  const expected = (what: string): never =>
    fail('syntax', here(), `expected ${what}, but found ${peek()}`, { hint: 'write a function such as Y=!(A*B+C);' });

  const operand = (depth: number): Formula => {
    if (depth > limits.nesting) fail('limit', here(), `a function is nested more than ${limits.nesting} deep`);
    if (take('!')) return { op: 'not', operand: operand(depth + 1) };
    const name = peek();
    let formula: Formula;
    if (take('(')) {
      formula = level(0, depth + 1);
      if (!take(')')) expected(')');
    } else if (!isName(name)) return expected('a pin');
    else if (take(name) && /^CONST[01]$/.test(name)) formula = { op: 'const', value: name === 'CONST1' };
    else formula = { op: 'pin', pin: pins.includes(name) ? pins.indexOf(name) : pins.push(name) - 1 };
    while (take("'")) formula = formula.op === 'not' ? formula.operand : { op: 'not', operand: formula };
    return formula;
  };
  const level = (index: number, depth: number): Formula => {
    if (index === LEVELS.length) return operand(depth);
    const { op, signs } = LEVELS[index]!;
    const operands = [level(index + 1, depth)];
    while (take(signs) || (op === 'and' && (isName(peek()) || '(!'.includes(peek()))))
      operands.push(level(index + 1, depth));
    return operands.length === 1 ? operands[0]! : { op, operands };
  };

  const formula = level(0, 0);
  return next < tokens.length ? expected('an operator') : formula;
}
