import { type Cell, type FlipFlopCell, type Library, type PinTiming, UNIT_DELAY } from '@decksmith/logic';
import { DiagnosticList, fail, type SourceFile, type Span, textOf } from '@decksmith/source';
import { bind, type NamedFormula, type Notation, numbered, readFormula } from './formula.ts';
import { CELL_NAME, decimal, isName, PIN_NAME } from './words.ts';

const NOTATION: Notation = {
  precedence: ['or', 'xor', 'and'],
  constants: ['CONST0', 'CONST1'],
  ignored: /#.*/,
  example: 'Y=!(A*B+C);',
};

/** How many words follow each keyword. */
const FIELDS = {
  /** Name, phase, load, greatest load, then delay and slope for a rise and for a fall. */
  PIN: 8,
  /** The output, the name that the function has for the state or else ANY, and the kind of latch. */
  SEQ: 3,
  /** The clock, like a PIN without a phase. */
  CONTROL: 7,
  /** Name, setup and hold. */
  CONSTRAINT: 3,
};
type Keyword = keyof typeof FIELDS;

const NAME = new RegExp(`${CELL_NAME.source}(?=\\s)|"${CELL_NAME.source}"(?=\\s)`, 'y');
const OUTPUT = new RegExp(PIN_NAME, 'y');
const FORM = 'write GATE name area output=function; and then its PIN lines';

/** A GATE or a LATCH. */
interface Entry {
  readonly isGate: boolean;
  readonly head: Pick<Cell, 'name' | 'spelling' | 'area' | 'output'>;
  readonly logic: NamedFormula;
  /** The lines of each kind, by their first word. */
  readonly lines: Readonly<Record<Keyword, ReadonlyMap<string, readonly string[]>>>;
}

class Scanner {
  private at = 0;

  /** Keywords are capitals, so that `pin` can be a name; but in a file that has no GATE or LATCH, they are in lower case. */
  readonly isLower: boolean;

  constructor(private readonly file: SourceFile) {
    this.isLower = !/(?<!\S)(?:GATE|LATCH)\s/.test(file.text.replace(/#.*/g, ''));
  }

  /** The next piece that matches a sticky pattern, after white space and comments. */
  take(given: RegExp): Span | undefined {
    const pattern = this.isLower ? new RegExp(given, 'iy') : given;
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

/** Reads the gates and the rising-edge flip-flops of a genlib file. Cells with several outputs are passed over. */
export function readGenlib(file: SourceFile): Library {
  const diagnostics = new DiagnosticList();
  const scanner = new Scanner(file);
  const entries: Entry[] = [];
  while (scanner.take(/(?=\S)/y)) {
    const entry = diagnostics.attempt(() => readEntry(scanner));
    if (entry) entries.push(entry);
    else scanner.skipToNextCell();
  }
  diagnostics.stopOnErrors();
  const cells = withOneOutput(entries.filter(({ isGate }) => isGate)).map(gateOf);
  const taken = new Set(cells.map(({ name }) => name));
  const latches = withOneOutput(entries.filter(({ isGate, head }) => !isGate && !taken.has(head.name)));
  return {
    name: file.name.replace(/^.*[\\/]|\.(?:gen)?lib$/gi, ''),
    cells,
    flipFlops: latches.flatMap((latch) => flipFlopOf(latch) ?? []),
    span: file.span(0),
  };
}

function readEntry(scanner: Scanner): Entry {
  const isGate = textOf(scanner.expect(/(?:GATE|LATCH)(?=\s)/y, 'GATE')).toUpperCase() === 'GATE';
  const spelling = textOf(scanner.expect(NAME, "the cell's name, in ASCII"));
  const area = scanner.expect(/(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,2})?(?=\s)/iy, 'an area of 0 or more');
  const outputSpan = scanner.expect(OUTPUT, "the output's name");
  scanner.expect(/=/y, '=');
  const text = scanner.expect(/(?:(?!\s(?:PIN|GATE)\s)[^;]){1,20000}/y, 'a function');
  scanner.expect(/;/y, 'a semicolon');

  const lines: Record<Keyword, Map<string, string[]>> = {
    PIN: new Map(),
    SEQ: new Map(),
    CONTROL: new Map(),
    CONSTRAINT: new Map(),
  };
  for (let key; (key = scanner.take(/(?:PIN|SEQ|CONTROL|CONSTRAINT)(?=\s)/y));) {
    const keyword = textOf(key).toUpperCase() as Keyword;
    const count = FIELDS[keyword];
    const [first, ...rest] = Array.from({ length: count }, () =>
      textOf(scanner.expect(/(?!(?:PIN|GATE|LATCH)\s)\S+/y, `${count} fields after ${keyword}`)),
    );
    lines[keyword].set(first!, rest);
  }
  const logic = readFormula(text, scanner.isLower ? { ...NOTATION, constants: ['const0', 'const1'] } : NOTATION);
  const output = textOf(outputSpan);
  if (isGate && logic.names.includes(output))
    fail('syntax', outputSpan, `${output} is both the output and an input`, { hint: FORM });
  const head = { name: spelling.replace(/^"|"$/g, ''), spelling, area: Number(textOf(area)), output };
  return { isGate, head, logic, lines };
}

/** A name is repeated for another output of its cell, or for another way to write the same function. */
function withOneOutput(entries: readonly Entry[]): Entry[] {
  const firsts = new Map<string, Entry | null>();
  for (const entry of entries) {
    const { name, output } = entry.head;
    const earlier = firsts.get(name);
    if (earlier === undefined) firsts.set(name, entry);
    else if (earlier?.head.output !== output) firsts.set(name, null);
  }
  return [...firsts.values()].filter((entry) => entry !== null);
}

function gateOf(entry: Entry): Cell {
  const inputs = pinsOf(entry);
  const timing = inputs.map((pin) => timingOf(lineFor(pin, entry.lines.PIN)));
  return { ...entry.head, inputs, formula: bind(entry.logic, numbered(inputs)), timing };
}

function flipFlopOf(entry: Entry): FlipFlopCell | undefined {
  const { head, logic, lines } = entry;
  const [state, kind] = lines.SEQ.get(head.output) ?? [];
  const [clock] = lines.CONTROL.keys();
  if (kind?.toUpperCase() !== 'RISING_EDGE' || clock === undefined || lines.CONTROL.size > 1) return undefined;
  if (!isName(PIN_NAME, clock) || [head.output, ...logic.names].includes(clock)) return undefined;
  const states = state === 'ANY' || state === 'any' ? [head.output] : [head.output, state!];
  const inputs = pinsOf(entry).filter((pin) => !states.includes(pin));
  const meanings = numbered(inputs);
  for (const name of states) meanings.set(name, { op: 'pin', pin: inputs.length });
  const timing = inputs.map((pin) => ({
    load: timingOf(lineFor(pin, lines.PIN)).load,
    delay: worstOf(lineFor(pin, lines.CONSTRAINT).slice(0, 1)) ?? 0,
    slope: 0,
  }));
  return {
    ...head,
    inputs,
    timing,
    clock,
    clockTiming: timingOf(lines.CONTROL.get(clock)!),
    next: bind(logic, meanings),
  };
}

/** In the order of the PIN lines, and then of the function. */
function pinsOf({ logic, lines }: Entry): string[] {
  const used = new Set(logic.names);
  return [...new Set([...lines.PIN.keys(), ...used])].filter((pin) => used.has(pin));
}

function lineFor(pin: string, lines: Entry['lines'][Keyword]): readonly string[] {
  return lines.get(pin) ?? lines.get('*') ?? [];
}

/** From the last six fields of a PIN or CONTROL line. One that is no number counts as absent. */
function timingOf(fields: readonly string[]): PinTiming {
  const [load, , riseDelay, riseSlope, fallDelay, fallSlope] = fields.slice(-6);
  return {
    load: worstOf([load]) ?? UNIT_DELAY.load,
    delay: worstOf([riseDelay, fallDelay]) ?? UNIT_DELAY.delay,
    slope: worstOf([riseSlope, fallSlope]) ?? UNIT_DELAY.slope,
  };
}

function worstOf(fields: readonly (string | undefined)[]): number | undefined {
  const values = fields.flatMap((field) => decimal(field ?? '') ?? []);
  return values.length ? Math.max(0, ...values) : undefined;
}
