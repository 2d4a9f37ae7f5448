/** AIGER 1.9, ASCII and binary (Biere, Heljanko and Wieringa, "AIGER 1.9 and beyond", 2011). */
import { NameTable } from '@decksmith/ir';
import { HIGH, type Literal, LOW } from '@decksmith/logic';
import { decode, decodePlainly, fail, limits, plural, type SourceFile, type Span, stemOf } from '@decksmith/source';
import { Circuit, type Located, ONE_BIT } from './circuit.ts';

/** The numbers on one line. */
interface Row {
  readonly numbers: readonly number[];
  readonly span: Span;
}

type Section = 'i' | 'l' | 'o' | 'b';

export function readAiger(file: SourceFile, bytes: Uint8Array | undefined): Circuit {
  const scanner = new Scanner(file, bytes);
  const header = readHeader(scanner);
  const implied = (index: number, ...rest: number[]): number[] => [2 * (index + 1), ...rest];
  const rows = (count: number, read: (index: number) => Row): Row[] =>
    Array.from({ length: count }, (_, index) => read(index));
  const sections: Record<Section, Row[]> = {
    i: rows(header.inputs, (index) =>
      scanner.binary ? { numbers: implied(index), span: header.span } : scanner.row('an input', 1),
    ),
    l: rows(header.latches, (index) => {
      if (!scanner.binary) return scanner.row('a latch', 2, 3);
      const { numbers, span } = scanner.row('a latch', 1, 2);
      return { numbers: implied(header.inputs + index, ...numbers), span };
    }),
    o: rows(header.outputs, () => scanner.row('an output', 1)),
    b: rows(header.bad, () => scanner.row('a bad state', 1)),
  };

  const circuit = new Circuit(stemOf(file), true);
  const variables = new Variables(circuit, header.variables);
  const gates = scanner.binary ? scanner.binaryGates(header) : rows(header.gates, () => scanner.row('an AND gate', 3));
  const names = portNames(sections, scanner.symbols(sections));
  sections.i.forEach(({ numbers, span }, index) => {
    const terminal = names.i[index]!;
    circuit.input({ ...terminal, bits: [variables.define(numbers[0]!, span, terminal)] });
  });
  const states = sections.l.map(({ numbers, span }, index) => variables.define(numbers[0]!, span, names.l[index]));
  if (gates instanceof Int32Array) variables.addGates(gates);
  else
    for (const { numbers, span } of gates) {
      const [output, a, b] = numbers as [number, number, number];
      const value = circuit.aig.and(variables.use(a, span), variables.use(b, span));
      circuit.drive(variables.define(output, span), value, span);
    }
  sections.l.forEach(({ numbers: [own, next, reset = 0], span }, index) => {
    if (reset > 1 && reset !== own)
      fail('syntax', span, `a latch starts at ${reset}`, { hint: `write 0, 1, or ${own!} to leave it open` });
    const initial = reset > 1 ? undefined : reset === 1;
    circuit.flop({ net: states[index]!, data: variables.use(next!, span), initial, span: names.l[index]!.span });
  });
  for (const section of ['o', 'b'] as const)
    sections[section].forEach(({ numbers, span }, index) =>
      circuit.outputs.push({ ...names[section][index]!, bits: [variables.use(numbers[0]!, span)] }),
    );
  return circuit;
}

interface Header {
  readonly variables: number;
  readonly inputs: number;
  readonly latches: number;
  readonly outputs: number;
  readonly gates: number;
  readonly bad: number;
  readonly span: Span;
}

function readHeader(scanner: Scanner): Header {
  const { numbers, span } = scanner.row('the header, with the counts M I L O A,', 5, 9);
  const [variables = 0, inputs = 0, latches = 0, outputs = 0, gates = 0, bad = 0, constraints, justice, fairness] =
    numbers;
  if (constraints)
    fail('unsupported', span, `the file has ${plural(constraints, 'constraint')}, which a circuit cannot keep`, {
      hint: "build them into the outputs with ABC's fold",
    });
  if (justice || fairness)
    fail('unsupported', span, 'the file has justice or fairness properties, which a circuit cannot keep', {
      hint: 'turn them into safety properties first',
    });
  const defined = inputs + latches + gates;
  if (scanner.binary ? variables !== defined : variables < defined)
    fail('syntax', span, `the header gives ${variables} variables for ${defined} inputs, latches and gates`);
  if (defined > limits.gates) fail('limit', span, `there are more than ${limits.gates} inputs, latches and gates`);
  // Each of them takes two bytes or more, except for a binary file's inputs, which take one when they are used.
  const size = scanner.remaining + 1;
  if (2 * (latches + outputs + gates + bad + (scanner.binary ? 0 : inputs)) > size)
    fail('syntax', span, 'the file is too short for the counts in its header', { hint: 'see whether it was cut off' });
  if (inputs > size + limits.width)
    fail('limit', span, `the header gives ${inputs} inputs, of which more than ${limits.width} must be unused`);
  return { variables, inputs, latches, outputs, gates, bad, span };
}

/** ABC's names for what has no symbol: by position if there are no symbols at all, and else by its own numbering. */
function portNames(sections: Record<Section, Row[]>, symbols: Map<Row, Located>): Record<Section, Located[]> {
  const taken = new NameTable(Array.from(symbols.values(), ({ name }) => name));
  const named = (rows: Row[], stem: string, id: (index: number) => number): Located[] =>
    rows.map((row, index) => {
      const position = String(index).padStart(String(rows.length - 1).length, '0');
      const name = (): string => taken.claim(symbols.size ? `n${id(index)}` : stem + position);
      return symbols.get(row) ?? { name: name(), shape: ONE_BIT, span: row.span };
    });
  const { i, l, o, b } = sections;
  const outputs = named([...o, ...b], 'po', (index) => i.length + index + 1);
  return {
    i: named(i, 'pi', (index) => index + 1),
    l: named(l, 'lo', (index) => i.length + outputs.length + 3 * index + 3),
    o: outputs.slice(0, o.length),
    b: outputs.slice(o.length),
  };
}

/** The draft's literal for each of the file's variables. */
class Variables {
  /** Sparse where an ASCII file leaves gaps. */
  private readonly literals: Literal[] = [LOW];

  constructor(
    private readonly circuit: Circuit,
    private readonly last: number,
  ) {}

  define(literal: number, span: Span, terminal?: Located): Literal {
    if (literal <= HIGH || literal % 2)
      fail('syntax', span, `${literal} cannot be defined`, { hint: 'a new variable has an even literal from 2 up' });
    return this.use(literal, span, terminal);
  }

  use(literal: number, span: Span, terminal?: Located): Literal {
    const variable = Math.floor(literal / 2);
    if (variable > this.last)
      fail('out-of-range', span, `the literal ${literal} is beyond the header's ${plural(this.last, 'variable')}`);
    this.literals[variable] ??= this.circuit.net(
      terminal ?? { name: `literal ${2 * variable}`, shape: ONE_BIT, span },
      0,
      !terminal,
    );
    return this.literals[variable] ^ (literal % 2);
  }

  /** The next variables, as pairs of earlier literals. They need no nets. */
  addGates(fanins: Int32Array): void {
    const { literals } = this;
    const { aig } = this.circuit;
    for (let at = 0; at < fanins.length; at += 2) {
      const a = fanins[at]!;
      const b = fanins[at + 1]!;
      literals.push(aig.and(literals[a >> 1]! ^ (a & 1), literals[b >> 1]! ^ (b & 1)));
    }
  }
}

class Scanner {
  readonly binary: boolean;
  /** In a binary file, a character for each byte, until the symbols start. */
  private text: string;
  private at: number;

  constructor(
    private readonly file: SourceFile,
    private readonly bytes: Uint8Array | undefined,
  ) {
    this.binary = bytes !== undefined && String.fromCharCode(...bytes.subarray(0, 4)) === 'aig ';
    this.text = this.binary ? new TextDecoder('windows-1252').decode(bytes) : file.text || (bytes ? decode(bytes) : '');
    const magic = /^\s*aag[ \t]/.exec(this.text);
    if (!this.binary && !magic)
      fail('syntax', file.span(0), 'an AIGER file starts with aag, or with aig if it is binary', {
        hint: this.text.startsWith('aig ') ? 'a binary file must be given as bytes, not as text' : undefined,
      });
    this.at = magic?.[0].length ?? 4;
  }

  get remaining(): number {
    return this.text.length - this.at;
  }

  row(what: string, least: number, most = least): Row {
    const { text, span } = this.line();
    const words = text.trim().split(/[ \t]+/);
    if (words.length < least || words.length > most || !words.every((word) => /^\d{1,15}$/.test(word)))
      fail('syntax', span, `${what} needs a line of ${least < most ? `${least} to ` : ''}${plural(most, 'number')}`);
    return { numbers: words.map(Number), span };
  }

  /** Two literals for each gate. The file has their distances from the gate's, seven bits to a byte. */
  binaryGates({ inputs, latches, gates, span }: Header): Int32Array {
    const bytes = this.bytes!;
    const fanins = new Int32Array(2 * gates);
    let at = this.at;
    for (let index = 0; index < fanins.length; index++) {
      let distance = 0;
      for (let scale = 1, byte = 0x80; byte & 0x80; scale *= 0x80) {
        if (at >= bytes.length) fail('syntax', span, `the file ends within AND gate ${(index >> 1) + 1} of ${gates}`);
        distance += ((byte = bytes[at++]!) & 0x7f) * scale;
      }
      const from = index & 1 ? fanins[index - 1]! : 2 * (inputs + latches + 1) + index;
      if (!(distance <= from && distance >= 1 - (index & 1)))
        fail('syntax', span, `AND gate ${(index >> 1) + 1} is damaged, at byte ${at}`, {
          hint: 'see whether the file was copied as text',
        });
      fanins[index] = from - distance;
    }
    // What follows a comment's `c` may be binary, and must not decide how the symbols are decoded.
    const comment = this.text.slice(at).search(/^c/m);
    this.text = decodePlainly(bytes.subarray(at, comment < 0 ? undefined : at + comment));
    this.at = 0;
    return fanins;
  }

  symbols(sections: Record<Section, Row[]>): Map<Row, Located> {
    const symbols = new Map<Row, Located>();
    while (this.remaining > 0 && this.text[this.at] !== 'c') {
      const { text, span } = this.line();
      if (!text.trim()) continue;
      const [, section, index, name] = /^([ilob])(\d+)[ \t]+(\S.*)$/s.exec(text.trim()) ?? [];
      if (!name)
        fail('syntax', span, 'expected a symbol such as i0 NAME, or c to start the comments', {
          hint: "see whether the header's counts are right",
        });
      const row = sections[section as Section][Number(index)];
      if (!row) fail('out-of-range', span, `the header leaves no ${section!}${index!} to be named ${name}`);
      if (symbols.has(row)) fail('duplicate-name', span, `${section!}${index!} is named twice`);
      symbols.set(row, { name, shape: ONE_BIT, span });
    }
    return symbols;
  }

  private line(): { text: string; span: Span } {
    const line = this.binary ? BINARY_LINE : LINE;
    const start = (line.lastIndex = Math.min(this.at, this.text.length));
    const text = line.exec(this.text)![1]!;
    this.at = line.lastIndex;
    return {
      text,
      span: this.text === this.file.text ? this.file.span(start, start + text.length) : this.file.span(0),
    };
  }
}

const LINE = /([^\r\n]*)\r?\n?/y;
const BINARY_LINE = /([^\n]*)\n?/y;
