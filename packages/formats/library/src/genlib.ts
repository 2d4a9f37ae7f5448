import { type Cell, foldFormula, type Library, UNIT_DELAY } from '@decksmith/logic';
import { DiagnosticList, fail, type SourceFile, type Span, textOf } from '@decksmith/source';
import { readFormula } from './formula.ts';

/** The words that follow each keyword. Only the name in a PIN matters for area. */
const FIELDS = new Map([
  ['PIN', 8],
  ['SEQ', 3],
  ['CONTROL', 7],
  ['CONSTRAINT', 3],
]);
const FORM = 'write GATE name area output=function; and then its PIN lines';

class Scanner {
  private at = 0;

  constructor(private readonly file: SourceFile) {}

  /** The next piece that matches a sticky pattern, after white space and comments. */
  take(pattern: RegExp): Span | undefined {
    const { text } = this.file;
    for (const blank = /\s+|#.*/y; (blank.lastIndex = this.at) >= 0 && blank.test(text);) this.at = blank.lastIndex;
    pattern.lastIndex = this.at;
    return pattern.test(text) ? this.file.span(this.at, (this.at = pattern.lastIndex)) : undefined;
  }

  expect(pattern: RegExp, what: string): Span {
    return this.take(pattern) ?? fail('syntax', this.file.span(this.at), `expected ${what}`, { hint: FORM });
  }

  skipToNextCell(): void {
    while (this.take(/(?!(?:GATE|LATCH)\s)\S+/y));
  }
}

/**
 * Reads the combinational cells of a genlib file. Latches, and cells with several outputs, are passed over.
 * @param sortPins Number the pins by name, not in the order of the PIN lines or the function.
 */
export function readGenlib(file: SourceFile, sortPins = false): Library {
  const diagnostics = new DiagnosticList();
  const scanner = new Scanner(file);
  const cells = new Map<string, Cell | null>();
  while (scanner.take(/(?=\S)/y)) {
    const entry = diagnostics.attempt(() => readCell(scanner, sortPins));
    if (!entry) scanner.skipToNextCell();
    else if (entry.isGate) {
      const { cell } = entry;
      const earlier = cells.get(cell.name);
      if (earlier !== null) cells.set(cell.name, !earlier ? cell : earlier.output === cell.output ? earlier : null);
    }
  }
  diagnostics.stopOnErrors();
  const name = file.name.replace(/^.*[\\/]|\.genlib$/gi, '');
  return { name, cells: [...cells.values()].filter((cell) => cell !== null), flipFlops: [], span: file.span(0) };
}

function readCell(scanner: Scanner, sortPins: boolean): { cell: Cell; isGate: boolean } {
  const isGate = textOf(scanner.expect(/(?:GATE|LATCH)(?=\s)/y, 'GATE')) === 'GATE';
  const name = textOf(scanner.expect(/(?:"[!$-[\]-~]+"|[!$-[\]-~]+)(?=\s)/y, "the cell's name, in ASCII"));
  const areaSpan = scanner.expect(/(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,2})?(?=\s)/iy, 'an area of 0 or more');
  const outputSpan = scanner.expect(/[\w$][\w$.[\]<>]*/y, "the output's name");
  scanner.expect(/=/y, '=');
  const text = scanner.expect(/(?:(?!\s(?:PIN|GATE)\s)[^;]){1,20000}/y, 'a function');
  scanner.expect(/;/y, 'a semicolon');

  const listed: string[] = [];
  for (let key; (key = scanner.take(/(?:PIN|SEQ|CONTROL|CONSTRAINT)(?=\s)/y));) {
    const keyword = textOf(key);
    const count = FIELDS.get(keyword)!;
    const [pin] = Array.from({ length: count }, () =>
      textOf(scanner.expect(/(?!(?:PIN|GATE|LATCH)\s)\S+/y, `${count} fields after ${keyword}`)),
    );
    if (keyword === 'PIN') listed.push(pin!);
  }
  const used: string[] = [];
  readFormula(text, used);
  const output = textOf(outputSpan);
  if (isGate && used.includes(output))
    fail('syntax', outputSpan, `${output} is both the output and an input`, { hint: FORM });
  const inputs = sortPins ? used.sort() : [...new Set(listed.filter((pin) => used.includes(pin)))];
  const formula = readFormula(text, inputs);
  return {
    cell: {
      name: name.replace(/^"|"$/g, ''),
      spelling: name,
      area: Number(textOf(areaSpan)),
      inputs,
      output,
      formula,
      timing: inputs.map(() => UNIT_DELAY),
    },
    isGate,
  };
}

/** A library as genlib, with unit delays, so that other tools can read a BLIF netlist that uses it. */
export function writeGenlib({ cells }: Library): string {
  const lines = cells.map(({ spelling, area, inputs, output, formula }) => {
    const text = foldFormula<string>(formula, {
      pin: (pin) => inputs[pin]!,
      constant: (value) => `CONST${+value}`,
      not: (operand) => `!${operand}`,
      gate: (op, operands) => `(${operands.join({ and: '*', or: '+', xor: '^' }[op])})`,
    });
    const pins = inputs.map((pin) => `\n  PIN ${pin} UNKNOWN 1 999 1 0 1 0`).join('');
    return `GATE ${spelling} ${area} ${output}=${text};${pins}\n`;
  });
  return lines.join('');
}
