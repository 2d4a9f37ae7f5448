/** HPSIM's communication section, which goes line by line. */
import { quote, spanOf } from '@decksmith/parser-kit';
import { type DiagnosticList, fail, limits, plural, type Span } from '@decksmith/source';
import { failTwice } from '../errors.ts';
import { lineOf, phraseAt, type Token } from '../lexer.ts';

/** The values of one external line, a character for each clock period. */
export interface DataSet {
  readonly bits: string;
  readonly span: Span;
}

export interface Cards {
  readonly limit: number | undefined;
  readonly data: readonly DataSet[];
  /** The tokens of each request under OUTPUTS, and under SUPPRESS. */
  readonly outputs: readonly (readonly Token[])[];
  readonly suppressed: readonly (readonly Token[])[];
}

const COMMANDS = ['CLOCK LIMIT', 'EX LINES', 'BUS EFFECT', 'OUTPUTS', 'SUPPRESS'];

interface Command {
  readonly name: string;
  readonly head: Token;
  /** What follows it, line by line. */
  readonly lines: Token[][];
}

export function readCards(tokens: readonly Token[], diagnostics: DiagnosticList): Cards {
  let limit: { value: number; head: Token } | undefined;
  const data: DataSet[] = [];
  const requests = { OUTPUTS: [] as Token[][], SUPPRESS: [] as Token[][] };
  for (const command of commandsOf(tokens)) {
    const { name, head, lines } = command;
    diagnostics.attempt(() => {
      if (name === 'OUTPUTS' || name === 'SUPPRESS')
        for (const item of lines.flatMap(itemsOf)) requests[name].push(item);
      else if (name === 'BUSEFFECT') data.push(dataSetOf(command, diagnostics));
      else if (name === 'EXLINES') refuseMore(lines[0]?.[0]);
      else {
        if (limit) failTwice(head, limit.head, name);
        const [count, more] = lines.flat();
        limit = { value: countOf(count, command), head };
        refuseMore(more);
      }
    });
  }
  return { limit: limit?.value, data, outputs: requests.OUTPUTS, suppressed: requests.SUPPRESS };
}

/** The first token begins a command. A colon or dashes after a command, and a period at a line's end, mean nothing. */
function commandsOf(tokens: readonly Token[]): Command[] {
  const commands: Command[] = [];
  for (let at = 0, end = 0; at < tokens.length; at = end) {
    const head = tokens[at]!;
    const line = lineOf(head);
    while (end < tokens.length && lineOf(tokens[end]!) === line) end++;
    const words = tokens.slice(at, tokens[end - 1]!.type === 'period' ? end - 1 : end);
    let length = phraseAt(words, 0, ...COMMANDS);
    const name = words.slice(0, length).map(({ text }) => text);
    if (length > 0 || at === 0) commands.push({ name: name.join(''), head, lines: [] });
    while (length > 0 && /^[:-]$/.test(words[length]?.text ?? '')) length++;
    if (length < words.length) commands.at(-1)!.lines.push(words.slice(length));
  }
  return commands;
}

/** Commas or semicolons put several requests on a line. */
function itemsOf(line: readonly Token[]): Token[][] {
  const items: Token[][] = [[]];
  for (const token of line) {
    if (token.type === 'comma' || token.type === 'semicolon') items.push([]);
    else items.at(-1)!.push(token);
  }
  return items.filter(({ length }) => length > 0);
}

function refuseMore(token: Token | undefined): void {
  if (!token) return;
  fail('syntax', token.span, `expected a card for HPSIM, but found ${quote(token)}`, {
    hint: 'the cards are CLOCKLIMIT, EXLINES:, BUSEFFECT, OUTPUTS: and SUPPRESS:, each on its own line after all modules',
  });
}

function countOf(token: Token | undefined, { name, head }: Command): number {
  if (token?.type !== 'number')
    fail('syntax', (token ?? head).span, `${name} needs a number of clock periods`, { hint: `write ${name} 0030` });
  const count = Number(token.text);
  if (!Number.isSafeInteger(count)) fail('limit', token.span, `${quote(token)} is too large`);
  return count;
}

/** Each octal digit is three periods, the earliest on the left. */
function dataSetOf(command: Command, diagnostics: DiagnosticList): DataSet {
  const [count, ...cards] = command.lines.flat();
  const periods = countOf(count, command);
  if (periods > limits.expansion)
    fail('limit', count!.span, `a line has data for more than ${limits.expansion} periods`);
  refuseMore(cards.find(({ type }) => type !== 'number'));
  const wrong = cards.find(({ text }) => /[89]/.test(text));
  const hint = 'each octal digit gives three periods, from the left';
  if (wrong) fail('bad-constant', wrong.span, `${quote(wrong)} is not octal`, { hint });
  const digits = cards.map(({ text }) => text).join('');
  const needed = Math.ceil(periods / 3);
  const span = spanOf([command.head, count!]);
  const message = `the data for ${plural(periods, 'period')} needs ${plural(needed, 'digit')}, but has ${digits.length}`;
  if (digits.length < needed) fail('argument-count', span, message, { hint });
  if (/[^0]/.test(digits.slice(needed))) diagnostics.warn('wrong-count', span, message, { hint });
  const bits = digits.slice(0, needed).replace(/./g, (digit) => Number(digit).toString(2).padStart(3, '0'));
  return { bits: bits.slice(0, periods), span };
}
