import { fail, limits, type SourceFile, type Span } from '@decksmith/source';
import { refuseHighImpedance } from '../refusals.ts';

export interface Token {
  /** A `sign` is an operator, a mark or a keyword. */
  readonly kind: 'name' | 'sign' | 'number' | 'string' | 'end';
  /** An escaped name has lost its backslash. */
  readonly text: string;
  readonly span: Span;
}

/** Those that a netlist may have, and those that would otherwise pass for the name of a net or of a module. */
const KEYWORDS = new Set(
  `always and assign begin buf bufif0 bufif1 case casex casez cmos defparam else end endmodule endspecify for function
  generate genvar if initial inout input integer localparam module nand negedge nmos nor not notif0 notif1 or output
  parameter pmos posedge primitive pulldown pullup real reg signed specify supply0 supply1 task tran tranif0 tranif1 tri
  tri0 tri1 triand trior trireg wand while wire wor xnor xor`.split(/\s+/),
);

const FILLER =
  /\s+|\/\/[^\r\n]*|`timescale[^\r\n]*|`default_nettype\s+(?:none|wire)\b|`(?:resetall|(?:end)?celldefine)\b/y;
const TOKEN =
  /([A-Za-z_][\w$]*)|\\(\S+)|((?:\d[\d_]*[ \t]*)?'[sS]?[bodhBODH][ \t]*[\da-fA-FxXzZ?_]+|\d[\d_]*(?:\.\d+)?)|"((?:[^"\\\r\n]|\\.){0,65536})"|\(\*(?!\))|\*\)|[=!]==?|<<<?|>>>?|[<>]=|&&|\|\||~[&|^]|\^~|[+-]:|[`$]\w+|[^]/y;

export function refuseBehaviour(span: Span, what: string): never {
  fail('unsupported', span, `${what} is beyond structural Verilog`, { hint: yosysHint(span) });
}

const yosysHint = ({ file }: Span): string =>
  `let Yosys read it, and give its JSON here: yosys -p 'read_verilog ${file.name}; prep -auto-top; write_json design.json'`;

/** The tokens of a file, with one of lookahead. */
export class Tokens {
  next: Token;
  private at = 0;

  constructor(readonly file: SourceFile) {
    this.next = this.scan();
  }

  take(): Token {
    const token = this.next;
    this.next = this.scan();
    return token;
  }

  sees(sign: string): boolean {
    return this.next.kind === 'sign' && this.next.text === sign;
  }

  accept(sign: string): boolean {
    return this.sees(sign) && !!this.take();
  }

  expect(sign: string): Token {
    return this.sees(sign) ? this.take() : this.expected(sign);
  }

  name(what: string): Token {
    return this.next.kind === 'name' ? this.take() : this.expected(what);
  }

  /** One item or more, with commas between. */
  list<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.accept(',')) items.push(item());
    return items;
  }

  /** Passes over everything up to a sign, and over that. */
  skipPast(sign: string): void {
    while (!this.accept(sign)) if (this.take().kind === 'end') this.expected(sign);
  }

  expected(what: string): never {
    const { kind, text, span } = this.next;
    if (kind === 'sign' && /^[`$]\w/.test(text)) refuseBehaviour(span, text);
    fail('syntax', span, `expected ${what}, but ${kind === 'end' ? 'the file ends' : `found ${text}`}`, {
      hint: `if this is more than a netlist, ${yosysHint(span)}`,
    });
  }

  private scan(): Token {
    const { file } = this;
    const { text } = file;
    for (;;) {
      FILLER.lastIndex = this.at;
      if (FILLER.test(text)) this.at = FILLER.lastIndex;
      else if (!text.startsWith('/*', this.at)) break;
      else {
        const end = text.indexOf('*/', this.at + 2);
        if (end < 0) fail('syntax', file.span(this.at, this.at + 2), 'this comment is not closed');
        this.at = end + 2;
      }
    }
    TOKEN.lastIndex = this.at;
    const match = TOKEN.exec(text);
    if (!match) return { kind: 'end', text: '', span: file.span(this.at) };
    const span = file.span(this.at, (this.at = TOKEN.lastIndex));
    const [whole, plain, escaped, number, string] = match;
    if (plain) return { kind: KEYWORDS.has(plain) ? 'sign' : 'name', text: plain, span };
    if (escaped) return { kind: 'name', text: escaped, span };
    if (string !== undefined) return { kind: 'string', text: string, span };
    return { kind: number ? 'number' : 'sign', text: whole, span };
  }
}

const BITS_PER_DIGIT: Readonly<Record<string, number>> = { b: 1, o: 3, h: 4 };

/** A number's binary digits, as many as its width. All are unsigned, so one with a sign to extend is refused. */
export function digitsOf({ text, span }: Token): string {
  const [, size, signed, base = 'd', value = ''] = /^(?:(\d*)'(s?)(.))?(.*)$/.exec(
    text.toLowerCase().replace(/[\s_]/g, ''),
  )!;
  const width = size ? Number(size) : 32;
  if (width > limits.width || value.length > limits.width)
    fail('limit', span, `a number may have at most ${limits.width} bits`);
  if (/[z?]/.test(value)) refuseHighImpedance(span);
  const bits = BITS_PER_DIGIT[base];
  const isWellFormed = bits
    ? [...value].every((digit) => digit === 'x' || parseInt(digit, 16) < 2 ** bits)
    : /^(\d+|x)$/.test(value);
  if (!width || !value || !isWellFormed) fail('bad-constant', span, `${text} is no whole number of one bit or more`);

  const given = bits
    ? value.replace(/./g, (digit) =>
        digit === 'x' ? 'x'.repeat(bits) : parseInt(digit, 16).toString(2).padStart(bits, '0'),
      )
    : value === 'x'
      ? value
      : BigInt(value).toString(2);
  const digits = given.padStart(width, given[0] === 'x' ? 'x' : '0').slice(-width);
  if (!size && given.slice(0, -width).includes('1')) fail('bad-constant', span, `${text} needs a width, as in 64'd1`);
  if ((signed || !text.includes("'")) && digits[0] === '1') refuseBehaviour(span, 'a negative number');
  return digits;
}
