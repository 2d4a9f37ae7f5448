import { foldFormula, type Formula } from '@decksmith/logic';
import { fail, limits, type Span, textOf } from '@decksmith/source';
import { PIN_NAME } from './words.ts';

const SIGNS = { or: '+|', xor: '^', and: '*&' } as const;

/** What differs between the formats' functions. */
export interface Notation {
  /** From the loosest to the tightest. */
  readonly precedence: readonly (keyof typeof SIGNS)[];
  readonly constants: readonly [zero: string, one: string];
  /** Text that counts as white space. */
  readonly ignored: RegExp;
  readonly example: string;
}

/** The pins of the formula are numbered in the order in which they first appear. */
export interface NamedFormula {
  readonly formula: Formula;
  readonly names: readonly string[];
}

const startsName = (text: string): boolean => /^[\w$]/.test(text);

/** Reads a cell's function: `!a` or `a'`, `*` or `&` or nothing, `^`, `+` or `|`, and constants. */
export function readFormula(span: Span, { precedence, constants, ignored, example }: Notation): NamedFormula {
  const token = new RegExp(`(${ignored.source})|${PIN_NAME.source}|\\S`, 'g');
  const tokens = [...textOf(span).matchAll(token)].filter(([, blank]) => blank === undefined);
  const pins = new Map<string, number>();
  let next = 0;
  const peek = (): string => tokens[next]?.[0] ?? 'the end of the function';
  const here = (): Span => span.file.span(span.start + (tokens[next]?.index ?? span.end - span.start));
  const take = (signs: string): boolean => signs.includes(peek()) && ++next > 0;
  const atName = (): boolean => next < tokens.length && startsName(peek());
  const expected = (what: string): never =>
    fail('syntax', here(), `expected ${what}, but found ${peek()}`, { hint: `write a function such as ${example}` });

  const leaf = (name: string): Formula => {
    if (constants.includes(name)) return { op: 'const', value: name === constants[1] };
    if (!pins.has(name)) pins.set(name, pins.size);
    return { op: 'pin', pin: pins.get(name)! };
  };
  const operand = (depth: number): Formula => {
    if (depth > limits.nesting) fail('limit', here(), `a function is nested more than ${limits.nesting} deep`);
    if (take('!')) return complement(operand(depth + 1));
    let formula: Formula;
    if (take('(')) {
      formula = level(0, depth + 1);
      if (!take(')')) expected(')');
    } else formula = atName() ? leaf(tokens[next++]![0]) : expected('a pin');
    while (take("'")) formula = complement(formula);
    return formula;
  };
  const level = (index: number, depth: number): Formula => {
    const op = precedence[index];
    if (!op) return operand(depth);
    const operands = [level(index + 1, depth)];
    while (take(SIGNS[op]) || (op === 'and' && (atName() || '(!'.includes(peek()))))
      operands.push(level(index + 1, depth));
    return operands.length === 1 ? operands[0]! : { op, operands };
  };

  const formula = level(0, 0);
  return next < tokens.length ? expected('an operator') : { formula, names: [...pins.keys()] };
}

export function complement(formula: Formula): Formula {
  return formula.op === 'not' ? formula.operand : { op: 'not', operand: formula };
}

/** Puts its meaning in the place of each name. */
export function bind({ formula, names }: NamedFormula, meanings: ReadonlyMap<string, Formula>): Formula {
  return foldFormula<Formula>(formula, {
    pin: (pin) => meanings.get(names[pin]!)!,
    constant: (value) => ({ op: 'const', value }),
    not: complement,
    gate: (op, operands) => ({ op, operands }),
  });
}

/** Meanings for `bind`, by which each name is the pin of its index. */
export function numbered(names: readonly string[]): Map<string, Formula> {
  return new Map(names.map((name, pin) => [name, { op: 'pin', pin }]));
}
