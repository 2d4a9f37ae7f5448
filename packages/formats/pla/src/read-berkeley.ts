/** Reads the Berkeley PLA format, as the manual of Espresso defines it, for binary inputs. */
import { findOverlap, type Table } from '@decksmith/logic';
import {
  type Diagnostic,
  DiagnosticList,
  didYouMean,
  fail,
  plural,
  readCleaned,
  type SourceFile,
  stemOf,
} from '@decksmith/source';
import { TABLE } from './conventions.ts';
import { RowReader } from './berkeley-rows.ts';
import { columnCount, columnNames, compareCount, type Line, linesOf, type Word, wordsOf } from './lines.ts';

const TYPES = ['f', 'fd', 'fr', 'fdr', 'r', 'dr'];
const MULTIPLE_VALUED = ['.mv', '.label', '.symbolic', '.symbolic-output', '.pair', '.kiss'];
const DIRECTIVES = ['.i', '.o', '.p', '.ilb', '.ob', '.type', '.phase', '.model', '.name'];

export function readBerkeley(file: SourceFile): { table: Table; diagnostics: Diagnostic[] } {
  return readCleaned(file, TABLE, (copy) => readCover(copy));
}

function readCover(file: SourceFile): ReturnType<typeof readBerkeley> {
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
