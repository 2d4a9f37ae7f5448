/** Reads pin files. */
import type { PinRequest } from '@decksmith/logic';
import { bareCell, cellNumber, type CsvCell, didYouMean, fail, readCsv, type SourceFile } from '@decksmith/source';
import { linesOf, wordsOf } from './lines.ts';

const SIGNAL_ROLES = ['input', 'output', 'register'];
const OTHER_ROLES = ['link input', 'link output', 'clock', 'tie low', 'ground', 'supply', 'leave open', 'unused'];

/** The headings of a pin file's columns. Remarks are for the reader. */
const COLUMNS = {
  signal: /^(?:(?:signal|wire)(?:[ _]name)?|name)$/i,
  pin: /^pin(?:[ _]?(?:number|no\.?|#))?$/i,
  array: /^(?:array|chip)$/i,
  role: /^role$/i,
  note: /^(?:(?:note|comment|remark)s?|description)$/i,
};
type Column = keyof typeof COLUMNS;

/** Rows of titles that may stand above the header. */
const MOST_TITLES = 10;
const LARGEST_NUMBER = 999_999n;

/** Either CSV with a header, or lines of a name and a pin in either order, as in `A[3] 7`, `A[3] = 7` or `PIN 7 = A[3];`. */
export function readPins(file: SourceFile): PinRequest[] {
  const hasHeader = linesOfText(file)
    .slice(0, MOST_TITLES + 1)
    .some(
      (line) =>
        /\bpin(?:\b|_)/i.test(line) &&
        /\b(?:signal|name|wire)(?:\b|_)/i.test(line) &&
        !/\d/.test(line.replace(/#\s.*/, '')),
    );
  const requests = hasHeader ? fromCsv(file) : fromLines(file);
  if (requests.length === 0)
    fail('syntax', file.span(0), 'the file assigns no pin', {
      hint: 'write a name and a pin on each line, as in START 2',
    });
  return requests;
}

const linesOfText = (file: SourceFile): string[] =>
  file.text.split(/[\r\n]+/).filter((line) => /\w/.test(line) && !/^\s*#/.test(line));

function numberIn({ text, span }: CsvCell, what: string): number {
  const value = cellNumber(text);
  if (typeof value === 'bigint' && value > 0n && value <= LARGEST_NUMBER && !/^'?true/i.test(text))
    return Number(value);
  if (typeof value === 'bigint' || !value.problem)
    fail('syntax', span, `expected the number of ${what}, but found ${text.slice(0, 40) || 'an empty cell'}`, {
      hint: 'write a whole number, from 1 up',
    });
  fail('syntax', span, `${text.slice(0, 40)} ${value.problem}`, { hint: value.hint });
}

const isNumber = ({ text }: CsvCell): boolean => /^'?\d/.test(text) && typeof cellNumber(text) === 'bigint';

function fromLines(file: SourceFile): PinRequest[] {
  return [...linesOf(file)].flatMap((line) => {
    const all = Array.from(file.text.slice(line.start, line.end).matchAll(/[^\s=,;:"]+/g)).flatMap(
      ({ 0: text, index }) => wordsOf(file, { start: line.start + index, end: line.start + index + text.length }),
    );
    const words = all.length === 3 && /^pin$/i.test(all[0]!.text) ? all.slice(1) : all;
    if (words.length === 0) return [];
    if (words.length !== 2)
      fail('syntax', file.span(line.start, line.end), 'expected a name and a pin', {
        hint: 'write START 2, or START = 2; a title needs # in front, or a header such as signal,pin below it',
      });
    const [name, pin] =
      isNumber(words[0]!) && !/^\d+$/.test(words[1]!.text) ? [words[1]!, words[0]!] : [words[0]!, words[1]!];
    return { name: name.text, pin: numberIn(pin, 'a pin'), span: name.span };
  });
}

/** Rows of a pinout that carry no signal of the design's own are passed over. */
function fromCsv(file: SourceFile): PinRequest[] {
  const rows = [...readCsv(file)];
  const has = (row: readonly CsvCell[], column: Column): boolean => row.some(({ text }) => COLUMNS[column].test(text));
  const head = rows.findIndex((row) => has(row, 'pin') && has(row, 'signal'));
  if (head < 0) fail('syntax', file.span(0), 'the header needs the columns signal and pin, with commas between them');
  const header = rows[head]!;
  const assignment = rows.slice(0, head).find((row) => isAssignment(row, header));
  if (assignment) fail('syntax', assignment[0]!.span, 'this row stands above the header', { hint: 'move it down' });
  const columns = columnsOf(header);
  const [name, pin, array, role] = [
    columns.indexOf('signal'),
    columns.indexOf('pin'),
    columns.indexOf('array'),
    columns.indexOf('role'),
  ];
  return rows.slice(head + 1).flatMap((row): PinRequest[] => {
    const extra = row.find(({ text }, at) => text !== '' && !columns[at]);
    if (extra)
      fail('syntax', extra.span, 'this value has no column in the header', {
        hint: 'for remarks, head the column note',
      });
    if (row.every(({ text }, at) => text === '' || columns[at] === 'note')) return [];
    const use = row[role]?.text.toLowerCase() ?? '';
    if (use && ![...SIGNAL_ROLES, ...OTHER_ROLES].includes(use))
      fail('syntax', row[role]!.span, `expected a role: ${SIGNAL_ROLES.join(', ')}, or one of the pinout's`);
    if (OTHER_ROLES.includes(use) || (row[name]?.text === '' && row[pin]?.text)) return [];
    if (!row[name] || !row[pin]) fail('syntax', row[0]!.span, 'this row lacks its signal or its pin');
    return [
      {
        name: bareCell(row[name].text),
        pin: numberIn(row[pin], 'a pin'),
        array: row[array]?.text ? numberIn(row[array], 'an array') : undefined,
        isInput: use ? use === 'input' : undefined,
        span: row[name].span,
      },
    ];
  });
}

/** A title may have a number too, but not as the pin of a name. */
function isAssignment(row: readonly CsvCell[], header: readonly CsvCell[]): boolean {
  const under = (column: Column): CsvCell | undefined =>
    row[header.findIndex(({ text }) => COLUMNS[column].test(text))];
  return /^\d{1,2}$/.test(under('pin')?.text ?? '') && /^[\w[\]().$]+$/.test(under('signal')?.text ?? '');
}

/** Undefined for a column with no heading. */
function columnsOf(header: readonly CsvCell[]): (Column | undefined)[] {
  const all = Object.keys(COLUMNS) as Column[];
  const seen = new Set<Column>();
  return header.map(({ text, span }) => {
    if (text === '') return undefined;
    const column = all.find((one) => COLUMNS[one].test(text));
    if (!column) {
      fail('unknown-column', span, `a pin file has no column ${text.slice(0, 40)}`, {
        hint:
          didYouMean(text.toLowerCase(), all) ??
          'its columns are signal, pin, array and role; for remarks, head the column note',
      });
    }
    if (seen.has(column) && column !== 'note')
      fail('duplicate-name', span, `this is a second column for the ${column}`, { hint: 'remove one of them' });
    seen.add(column);
    return column;
  });
}
