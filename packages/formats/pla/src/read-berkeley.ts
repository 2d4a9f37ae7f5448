/** Reads the Berkeley PLA format, as the manual of Espresso defines it, for binary inputs. */
import { Cover, findOverlap, type Table } from '@decksmith/logic';
import { type Diagnostic, DiagnosticList, didYouMean, fail, limits, plural, type SourceFile } from '@decksmith/source';
import { columnCount, columnNames, compareCount, type Line, linesOf, stemOf, type Word, wordsOf } from './lines.ts';

const TYPES = ['f', 'fd', 'fr', 'fdr', 'r', 'dr'];
const MULTIPLE_VALUED = ['.mv', '.label', '.symbolic', '.symbolic-output', '.pair', '.kiss'];
const DIRECTIVES = ['.i', '.o', '.p', '.ilb', '.ob', '.type', '.phase', '.model', '.name'];

export function readBerkeley(file: SourceFile): { table: Table; diagnostics: Diagnostic[] } {
  const diagnostics = new DiagnosticList();
  const directives = new Map<string, Word[]>();
  let rows: RowReader | undefined;
  let previous = '';
  let isEnded = false;
  const startRows = (at: number): RowReader => {
    const [inputs, outputs] = [directives.get('.i'), directives.get('.o')];
    if (!inputs || !outputs)
      fail('syntax', file.span(at), `expected ${inputs ? '.o' : '.i'} before this`, {
        hint: 'a PLA file starts with its size, as in .i 4 and .o 2',
      });
    return new RowReader(file, columnCount(inputs, 0), columnCount(outputs, 1), typeOf(directives.get('.type')));
  };

  for (const line of linesOf(file)) {
    if (line.start === line.end) {
      if (/^\.phase\s+[01]+\s*$/.test(line.comment) && !isEnded)
        directives.set('#.phase', wordsOf(file, { start: line.end, end: line.end + 1 + line.comment.length }));
    } else if (isEnded) {
      diagnostics.warn('stray-text', file.span(line.start, line.end), 'the text after .e is not read');
      break;
    } else if (file.text[line.start] === '.') {
      const words = wordsOf(file, line);
      previous = words[0]!.text.toLowerCase();
      rows?.expectWhole();
      if (previous === '.e' || previous === '.end') isEnded = true;
      else directives.set(admitted(words[0]!, directives, rows !== undefined), words);
    } else if (!rows && continuesNames(file, line, previous, directives)) {
      for (const word of wordsOf(file, line)) directives.get(previous)!.push(word);
    } else (rows ??= startRows(line.start)).read(line);
  }
  (rows ??= startRows(file.text.trimEnd().length)).expectWhole();
  compareCount(directives.get('.p'), rows.count, 'cube', diagnostics);
  return { table: tableOf(file, rows, directives, diagnostics), diagnostics: diagnostics.all };
}

function admitted({ text, span }: Word, directives: ReadonlyMap<string, Word[]>, hasRows: boolean): string {
  const name = text.toLowerCase();
  if (MULTIPLE_VALUED.includes(name))
    fail('unsupported', span, `${text} is for multiple-valued variables, which are not supported`, {
      hint: 'give each such variable a binary code, or write a state table in KISS2',
    });
  if (!DIRECTIVES.includes(name))
    fail('unknown-declaration', span, `${text} is not a directive of the PLA format`, {
      hint: name === '.s' || name === '.r' ? 'for a state table, give --from kiss2' : didYouMean(name, DIRECTIVES),
    });
  if (directives.has(name))
    fail('duplicate-name', span, `${text} is given twice`, {
      related: [{ span: directives.get(name)![0]!.span, message: 'first here' }],
    });
  if (name === '.type' && hasRows) fail('misplaced', span, '.type must come before the cubes');
  return name;
}

function typeOf(words: readonly Word[] | undefined): string {
  const type = words ? words[1]?.text.toLowerCase() : 'fd';
  if (!type || !TYPES.includes(type) || words?.[2])
    fail('syntax', words!.at(-1)!.span, `.type takes one of ${TYPES.join(', ')}`);
  return type;
}

/** A long list of names may go on over several lines. It does while names are lacking and the line is no cube. */
function continuesNames(
  file: SourceFile,
  line: Line,
  previous: string,
  directives: ReadonlyMap<string, Word[]>,
): boolean {
  const size = previous === '.ilb' ? directives.get('.i') : previous === '.ob' ? directives.get('.o') : undefined;
  return (
    size !== undefined &&
    directives.get(previous)!.length <= columnCount(size, 0) &&
    /^[^\d\-~|]/.test(file.text[line.start]!)
  );
}

function tableOf(
  file: SourceFile,
  rows: RowReader,
  directives: ReadonlyMap<string, Word[]>,
  diagnostics: DiagnosticList,
): Table {
  const { ones, zeros, dashes, type } = rows;
  const labels = [directives.get('.ilb'), directives.get('.ob')];
  const [inputs, outputs] = columnNames([ones.inputs, ones.outputs], labels, diagnostics);
  const overlap = type.includes('f') && findOverlap(ones, zeros);
  if (overlap) {
    fail(
      'contradiction',
      file.span(rows.zeroStarts[overlap.second]!),
      `this cube makes ${outputs[overlap.output]!} 0 where another makes it 1`,
      {
        related: [{ span: file.span(rows.oneStarts[overlap.first]!), message: 'it is 1 here' }],
        hint: `in type ${type}, an output of 0 is in the OFF-set; write ~ where a cube says nothing`,
      },
    );
  }
  const [held, asked] = ['#.phase', '.phase'].map((name) => phasesOf(directives.get(name), outputs.length));
  if (held?.includes(true))
    diagnostics.warn(
      'inverted-outputs',
      directives.get('#.phase')![1]!.span,
      'the cubes are read as the complement of each output marked 0',
    );
  return {
    name: stemOf(file),
    span: directives.get('.o')![0]!.span,
    inputs,
    outputs,
    named: { inputs: labels[0] !== undefined, outputs: labels[1] !== undefined },
    logic: !type.includes('f')
      ? { on: zeros, dontCare: dashes }
      : type.includes('r')
        ? { on: ones, off: zeros }
        : { on: ones, dontCare: dashes },
    inverted: outputs.map((_, output) => (held?.[output] ?? false) === type.includes('f')),
    phases: asked ?? held,
    registers: [],
  };
}

function phasesOf(words: readonly Word[] | undefined, outputs: number): boolean[] | undefined {
  if (!words) return undefined;
  const digits = words
    .slice(1)
    .map(({ text }) => text)
    .join('');
  if (!/^[01]*$/.test(digits) || digits.length !== outputs)
    fail('syntax', words.at(-1)!.span, `.phase takes a 0 or a 1 for each of the ${plural(outputs, 'output')}`);
  return Array.from(digits, (digit) => digit === '0');
}

/** Gathers cubes sign by sign, since one may be spread over several lines. A line holds no more than one. */
class RowReader {
  /** The cubes that have a 1, a 0 and a - among their outputs, as far as the type gives these a meaning. */
  readonly ones: Cover;
  readonly zeros: Cover;
  readonly dashes: Cover;
  /** Where the cubes start in the file. */
  readonly oneStarts: number[] = [];
  readonly zeroStarts: number[] = [];
  count = 0;
  /** The cube at hand: its inputs, with its outputs of 0, of 1 and of -. */
  private readonly row: Cover;
  private column = 0;
  private start = 0;
  /** Whether there was a gap between its inputs and its outputs. */
  private isDivided = false;

  constructor(
    private readonly file: SourceFile,
    inputs: number,
    outputs: number,
    readonly type: string,
  ) {
    this.row = new Cover(inputs, outputs);
    [this.ones, this.zeros, this.dashes] = [this.row.like(), this.row.like(), this.row.like()];
  }

  read({ start, end }: Line): void {
    const { row, file } = this;
    const { inputs, outputs } = row;
    if (this.column === 0) {
      [this.start, row.size] = [start, 0];
      for (let kind = 0; kind < 3; kind++) row.addFree();
    }
    let lastGap = -1;
    for (let at = start; at < end; at++) {
      const sign = SIGNS[file.text.charCodeAt(at)] ?? -1;
      if (sign < 0 && /[\s|]/.test(file.text[at]!)) {
        lastGap = this.column;
        if (this.column === inputs) this.isDivided = true;
        continue;
      }
      if (sign < 0 || (sign === NOTHING && this.column < inputs))
        fail(
          'syntax',
          file.span(at, at + 1),
          `expected ${this.column < inputs ? '0, 1 or - for an input' : '0, 1, - or ~ for an output'}`,
        );
      if (this.column === inputs + outputs) this.refuse(this.start === start ? 'has more than' : 'lacks some of', at);
      if (this.column < inputs) row.setInput(0, this.column, sign + 1);
      else if (sign !== NOTHING) row.setOutput(sign, this.column - inputs, true);
      this.column++;
    }
    if (this.column < inputs + outputs) return;
    // One gap in the wrong place means that the sizes are wrong, though they add up.
    if (
      this.start === start &&
      !this.isDivided &&
      lastGap > 0 &&
      lastGap < this.column &&
      wordsOf(file, { start, end }).length === 2
    )
      this.refuse('is not divided into', start);
    this.finish();
  }

  expectWhole(): void {
    if (this.column > 0) this.refuse('lacks some of', this.start);
  }

  private refuse(fault: string, at: number): never {
    const place = fault === 'has more than' ? at : this.start;
    fail(
      'width-mismatch',
      this.file.span(place, place + 1),
      `this cube ${fault} its ${plural(this.row.inputs, 'input')} and ${plural(this.row.outputs, 'output')}`,
      {
        hint: 'compare it with .i and .o',
      },
    );
  }

  private finish(): void {
    const { row, type } = this;
    if (++this.count > limits.cubes)
      fail('limit', this.file.span(this.start), `a file may have at most ${limits.cubes} cubes`);
    for (let kind = 0; kind < 3; kind++) {
      if (row.connections(kind) === 0 || !type.includes('rfd'[kind]!)) continue;
      row.words.copyWithin(kind * row.stride, 0, row.inputWords);
      (kind === 0 ? this.zeros : kind === 1 ? this.ones : this.dashes).add(row.words, kind * row.stride);
      if (kind < 2) (kind === 0 ? this.zeroStarts : this.oneStarts).push(this.start);
    }
    this.column = 0;
    this.isDivided = false;
  }
}

const NOTHING = 3;
/** By character code: 0 for 0, 1 for 1, 2 for a dash, and NOTHING. The digits 2, 3 and 4 are old names of -, ~ and 1. */
const SIGNS = new Int8Array(128).fill(-1);
for (const [meaning, signs] of ['0', '14', '-2xX', '~3'].entries())
  for (const sign of signs) SIGNS[sign.charCodeAt(0)] = meaning;
