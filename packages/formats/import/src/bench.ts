/** The ISCAS bench format, with ABC's additions. */
import { HIGH, type Literal, LOW } from '@decksmith/logic';
import { didYouMean, fail, plural, type SourceFile, type Span, stemOf } from '@decksmith/source';
import { Circuit, ONE_BIT } from './circuit.ts';
import { choose, GATES } from './gates.ts';
import { NetNames, type Word } from './words.ts';

const CONSTANTS = new Map([
  ['gnd', LOW],
  ['vdd', HIGH],
]);
/** The number of inputs, where it is fixed. */
const ARITY = new Map(
  Object.entries({ not: 1, buf: 1, buff: 1, mux: 3, gnd: 0, vdd: 0, dff: 1, dff0: 1, dff1: 1, dffrse: 5 }),
);
const LUT_INPUTS = 16;

export function readBench(file: SourceFile): Circuit {
  const circuit = new Circuit(stemOf(file), true);
  const nets = new NetNames(circuit, '');
  const scanner = new Scanner(file);
  while (scanner.next) {
    const first = scanner.name('INPUT, OUTPUT or the name of a net');
    if (scanner.accept('=')) {
      const type = scanner.name('a type of gate');
      const table = type.text.toLowerCase() === 'lut' ? scanner.name('a truth table') : undefined;
      const output = nets.get(first);
      addGate(circuit, output, first.span, type, table, scanner.list(), nets);
      continue;
    }
    const direction = first.text.toLowerCase();
    if (direction !== 'input' && direction !== 'output') scanner.expected('=');
    const words = scanner.list();
    if (!words.length) scanner.expected('a name in parentheses');
    for (const word of words) {
      const port = { name: word.text, shape: ONE_BIT, span: word.span, bits: [nets.get(word)] };
      if (direction === 'input') circuit.input(port);
      else circuit.outputs.push(port);
    }
  }
  nets.supply(CONSTANTS);
  if (!circuit.inputs.length && !circuit.outputs.length) fail('no-system', file.span(0), 'the file has no ports');
  return circuit;
}

function addGate(
  circuit: Circuit,
  net: Literal,
  span: Span,
  type: Word,
  table: Word | undefined,
  operands: readonly Word[],
  nets: NetNames,
): void {
  const { aig } = circuit;
  const kind = type.text.toLowerCase();
  const [gate, arity] = [GATES.get(kind), ARITY.get(kind)];
  if (!gate && !table && arity === undefined)
    fail('unknown-cell', type.span, `${type.text} is no gate of the bench format`, {
      hint: didYouMean(
        type.text.toUpperCase(),
        [...GATES.keys(), ...ARITY.keys(), 'lut'].map((known) => known.toUpperCase()),
      ),
    });
  if (gate ? !operands.length : !table && operands.length !== arity)
    fail('argument-count', type.span, `${type.text} takes ${gate ? 'at least 1 input' : plural(arity!, 'input')}`);

  if (kind.startsWith('dff')) {
    const control = operands.slice(1).find(({ text }) => text.toLowerCase() !== 'gnd');
    if (control) fail('unsupported', control.span, `the controls of ${type.text} must be gnd`);
    return circuit.flop({ net, data: nets.get(operands[0]!), initial: kind === 'dff1', span });
  }
  const inputs = operands.map((word) => nets.get(word));
  let value: Literal;
  if (gate) value = aig.all(gate[0], inputs) ^ gate[1];
  else if (table) value = choose(aig, inputs, tableBits(table, inputs.length));
  else if (kind === 'mux') value = aig.mux(inputs[0]!, inputs[1]!, inputs[2]!);
  else value = CONSTANTS.get(kind) ?? inputs[0]! ^ +(kind === 'not');
  circuit.drive(net, value, span);
}

function tableBits({ text, span }: Word, inputs: number): Literal[] {
  if (!/^0x[\da-f]+$/i.test(text)) fail('bad-constant', span, 'a truth table is a hexadecimal number such as 0x8');
  if (inputs > LUT_INPUTS) fail('limit', span, `a LUT may have at most ${LUT_INPUTS} inputs`);
  const digits = BigInt(text).toString(2);
  // One hexadecimal digit has room for copies of a smaller table.
  if (digits.length > Math.max(4, 2 ** inputs))
    fail('bad-constant', span, `the truth table is too long for ${plural(inputs, 'input')}`);
  return Array.from({ length: 2 ** inputs }, (_, row) => +(digits.at(-1 - row) === '1'));
}

class Scanner {
  next: Word | undefined;
  private last: Span;
  private readonly tokens = /#[^\r\n]*|[(),=]|[^\s(),=#]+/g;

  constructor(private readonly file: SourceFile) {
    this.last = file.span(0);
    this.advance();
  }

  accept(sign: string): boolean {
    if (this.next?.text !== sign) return false;
    this.advance();
    return true;
  }

  name(what: string): Word {
    const word = this.next;
    if (!word || '(),='.includes(word.text[0]!)) this.expected(what);
    this.advance();
    return word;
  }

  /** The names in parentheses, if there are any. */
  list(): Word[] {
    const words: Word[] = [];
    if (!this.accept('(') || this.accept(')')) return words;
    do words.push(this.name('the name of a net'));
    while (this.accept(','));
    if (!this.accept(')')) this.expected('a comma or )');
    return words;
  }

  expected(what: string): never {
    fail(
      'syntax',
      this.next?.span ?? this.last,
      `expected ${what}, but ${this.next ? `found ${this.next.text}` : 'the file ends'}`,
      {
        hint: 'a line is INPUT(a), OUTPUT(y) or y = AND(a, b)',
      },
    );
  }

  private advance(): void {
    this.last = this.next?.span ?? this.last;
    let match = this.tokens.exec(this.file.text);
    while (match?.[0][0] === '#') match = this.tokens.exec(this.file.text);
    this.next = match ? { text: match[0], span: this.file.span(match.index, this.tokens.lastIndex) } : undefined;
  }
}
