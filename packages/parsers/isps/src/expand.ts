/** Replaces DEFINE, MACRO and REQUIRE.ISP by what they stand for. Every token keeps the place where it is written. */
import { failExpected, noteWork } from '@decksmith/parser-kit';
import { type DiagnosticList, fail, limits, plural, printable, type SourceFile, type Span } from '@decksmith/source';
import { failTooDeep } from './errors.ts';
import { type Token, tokenize } from './lexer.ts';

/** Finds the file that a deck asks for, or nothing. */
export type Includer = (name: string, from: SourceFile) => SourceFile | undefined;

interface Definition {
  readonly name: Token;
  readonly parameters: readonly string[];
  /** It has parentheses, even if they are empty. */
  readonly hasList: boolean;
  readonly body: readonly Token[];
  /** How many brackets were open around it. It ends with the innermost. */
  readonly level: number;
  readonly hides: Definition | undefined;
}

/** A list of tokens that is being read, and the definitions and files that it comes from. */
interface Reading {
  readonly tokens: readonly Token[];
  readonly origins: readonly (Definition | string)[];
  readonly output: Token[];
  at: number;
}

const FORMS = 'write DEFINE SIZE := 255, MACRO BUMP(X) := |X = X + 1| or REQUIRE.ISP |file.isp|';

const inside = ({ span }: Token): Span => span.file.span(span.start + 1, span.end - 1);
const opens = ({ type }: Token): boolean => ['BEGIN', 'lparen', 'lbracket', 'lbrace'].includes(type);
const closes = ({ type }: Token): boolean => ['END', 'rparen', 'rbracket', 'rbrace'].includes(type);

export function expand(file: SourceFile, include: Includer | undefined, diagnostics: DiagnosticList): Token[] {
  const tokens = tokenize(file.span(0, file.text.length), diagnostics);
  return new Expander(include, diagnostics).expanded(tokens, [file.name]);
}

class Expander {
  private readonly definitions = new Map<string, Definition>();
  private readonly inOrder: Definition[] = [];
  private readonly files = new Map<string, Token[]>();
  private level = 0;
  private depth = 0;
  private added = 0;

  constructor(
    private readonly include: Includer | undefined,
    private readonly diagnostics: DiagnosticList,
  ) {}

  expanded(tokens: readonly Token[], origins: Reading['origins'], output: Token[] = []): Token[] {
    if (++this.depth > limits.nesting && tokens[0]) failTooDeep(tokens[0].span);
    const reading = { tokens, origins, output, at: 0 };
    while (reading.at < tokens.length) this.step(reading, tokens[reading.at++]!);
    this.depth--;
    return output;
  }

  private step(reading: Reading, token: Token): void {
    const definition = token.type === 'name' ? this.definitions.get(token.text) : undefined;
    if (definition) return this.substitute(reading, token, definition);
    if (token.text === 'REQUIRE.ISP') return this.require(reading);
    if (/^(DEFINE|MACRO)$/.test(token.text) && reading.tokens[reading.at]?.type === 'name')
      return this.define(reading, token.text === 'MACRO');
    reading.output.push(token);
    if (opens(token)) this.level++;
    if (!closes(token)) return;
    for (this.level--; (this.inOrder.at(-1)?.level ?? -Infinity) > this.level;) {
      const { name, hides } = this.inOrder.pop()!;
      if (hides) this.definitions.set(name.text, hides);
      else this.definitions.delete(name.text);
    }
  }

  private define(reading: Reading, isMacro: boolean): void {
    const name = take(reading, 'a name', 'name');
    const hasList = isMacro && reading.tokens[reading.at]?.type === 'lparen';
    const parameters = (hasList ? listIn(reading) : []).map(([first = name, ...more]) =>
      first.type === 'name' && first !== name && !more.length
        ? first.text
        : failExpected('a name', more[0] ?? first, FORMS),
    );
    take(reading, ':=', 'is');
    const body = isMacro
      ? tokenize(inside(take(reading, 'text between two |', 'quoted')), this.diagnostics)
      : this.valueIn(reading);
    const after = reading.tokens[reading.at];
    if (after?.type === 'comma') reading.at++;
    else if (after?.type === 'sum' || after?.type === 'product') failExpected('a comma', after, FORMS);
    const hides = this.definitions.get(name.text);
    if (hides?.level === this.level && hides.name.span !== name.span) {
      this.diagnostics.error('duplicate-name', name.span, `${name.text} is defined twice`, {
        related: [{ span: hides.name.span, message: 'it is first defined here' }],
      });
    }
    const definition = { name, parameters, hasList, body, level: this.level, hides };
    this.definitions.set(name.text, definition);
    this.inOrder.push(definition);
  }

  private valueIn(reading: Reading): Token[] {
    const from = reading.at;
    const first = take(reading, 'a constant, quoted text or qualifiers', 'number', 'quoted', 'name', 'lbrace');
    if (first.type === 'lbrace') {
      reading.at = from;
      listIn(reading, 'lbrace');
    }
    return reading.tokens.slice(from, reading.at);
  }

  private substitute(reading: Reading, use: Token, definition: Definition): void {
    const { parameters, body, name } = definition;
    const related = [{ span: name.span, message: 'it is defined here' }];
    if (reading.origins.includes(definition)) fail('recursion', use.span, `${name.text} contains itself`, { related });
    const actuals = definition.hasList ? listIn(reading) : [];
    if (actuals.length !== parameters.length) {
      const message = `${name.text} takes ${plural(parameters.length, 'parameter')}, but has ${actuals.length} here`;
      fail('argument-count', use.span, message, { related });
    }
    const values = new Map(actuals.map((actual, at) => [parameters[at]!, this.expanded(actual, reading.origins)]));
    const tokens = body.flatMap((token) => {
      const value = values.get(token.text) ?? [token];
      this.spend(value.length + 1, use);
      // A single token is best shown where it is used.
      return body.length === 1 && value[0] === token ? [{ ...token, span: use.span }] : value;
    });
    this.expanded(tokens, [...reading.origins, definition], reading.output);
  }

  private require(reading: Reading): void {
    const given = take(reading, "a file's name between two |", 'quoted', 'name');
    const quoted = given.type === 'name' ? this.definitions.get(given.text)?.body[0] : given;
    if (quoted?.type !== 'quoted') failExpected("a file's name between two |", given, FORMS);
    // What follows in brackets is an account on a PDP-10.
    const name = quoted.text.slice(1, -1).split('[')[0]!.trim();
    const file = this.include?.(name, given.span.file);
    if (!file) {
      fail('unknown-file', given.span, `the file ${printable(name.slice(0, 200))} is not found`, {
        hint: "it must lie within the deck's folder, or on the module path",
      });
    }
    if (reading.origins.includes(file.name))
      fail('recursion', given.span, `${file.name} requires itself`, { hint: 'remove one REQUIRE.ISP of the circle' });
    const known = this.files.get(file.name);
    const tokens = known ?? tokenize(file.span(0, file.text.length), this.diagnostics);
    this.files.set(file.name, tokens);
    // A file that is read again counts for the search too.
    if (known) this.spend(tokens.length + 100, given);
    this.expanded(tokens, [...reading.origins, file.name], reading.output);
  }

  private spend(count: number, { span }: Token): void {
    noteWork('constructs', count);
    if ((this.added += count) <= limits.expansion) return;
    fail('limit', span, `macros and required files add more than ${limits.expansion} names and signs`, {
      hint: 'write a procedure for what is used often',
    });
  }
}

function take(reading: Reading, wanted: string, ...types: Token['type'][]): Token {
  const { span } = reading.tokens.at(-1)!;
  const token = reading.tokens[reading.at++] ?? { type: 'end', text: '', span: span.file.span(span.end) };
  return types.includes(token.type) ? token : failExpected(wanted, token, FORMS);
}

/** Reads the items of a bracketed list, if one comes next. */
function listIn(reading: Reading, bracket: Token['type'] = 'lparen'): Token[][] {
  const opening = reading.tokens[reading.at];
  if (opening?.type !== bracket) return [];
  const items: Token[][] = [[]];
  for (let depth = 1; ;) {
    const token = reading.tokens[++reading.at];
    if (!token) fail('syntax', opening.span, `this ${opening.text} is not closed`, { hint: FORMS });
    depth += Number(opens(token)) - Number(closes(token));
    if (depth === 0) break;
    if (depth === 1 && token.type === 'comma') items.push([]);
    else items.at(-1)!.push(token);
  }
  reading.at++;
  return items.length === 1 && items[0]!.length === 0 ? [] : items;
}
