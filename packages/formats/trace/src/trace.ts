import {
  type BulkEvent,
  type Column,
  type Radix,
  type Rows,
  type Symbols,
  symbolText,
  type TraceEvent,
} from '@decksmith/ir';
import { csvText } from '@decksmith/source';
import { digitsFor, valueText } from './numbers.ts';
import { TextBuffer } from './text-buffer.ts';

export type TraceFormat = 'table' | 'csv';

export interface TraceLayout {
  readonly columns: readonly Column[];
  /** What the rows are: cycles, instants of a command deck, or the one state after the last of either. */
  readonly rows: 'cycles' | 'instants' | 'final';
  /** For a table. CSV is always decimal. */
  readonly radix: Radix;
}

type EventOf<Kind> = Extract<TraceEvent, { kind: Kind }>;

const WORDS_IN_A_ROW = 8;

const [COMMA, NEWLINE] = [44, 10];

/** Takes blocks apart into their rows. */
export function* singleEvents(events: Iterable<BulkEvent>): Generator<TraceEvent> {
  for (const event of events) {
    if (event.kind !== 'rows') yield event;
    else
      for (let at = 0; at < event.rows.count; at++)
        yield { kind: 'row', time: event.time + at, values: event.rows.values(at) };
  }
}

/** The lines of a trace, made as its events come. Those of a block may be one text, with line ends between them. */
export function traceLines(layout: TraceLayout, events: Iterable<BulkEvent>, format: TraceFormat): Iterable<string> {
  return format === 'csv' ? csvLines(layout, events) : tableLines(layout, singleEvents(events));
}

/** Dumps follow the rows as a table of their own, after an empty line. */
function* csvLines({ columns, rows }: TraceLayout, events: Iterable<BulkEvent>): Generator<string> {
  const timed = rows === 'instants';
  const dumps: EventOf<'dump'>[] = [];
  const text = new TextBuffer();
  const symbols = columns.map((column) => column.symbols);
  const cellsOf = (values: EventOf<'row'>['values']) =>
    values.map((value, at) => (value === undefined ? '' : symbolText(value, symbols[at])));
  yield [...(timed ? ['TIME'] : []), ...columns.map(({ label }) => csvText(label))].join();
  for (const event of events) {
    if (event.kind === 'row') yield [...(timed ? [event.time] : []), ...cellsOf(event.values)].join();
    if (event.kind === 'rows') yield csvBlock(event.rows, symbols, text).slice(0, -1);
    if (event.kind === 'dump') dumps.push(event);
  }
  if (dumps.length) yield* ['', 'TIME,MEMORY,ADDRESS,VALUE'];
  for (const { time, name, from, words } of dumps)
    for (const [index, word] of words.entries()) yield `${time},${name},${from + index},${word}`;
}

const longestOf = (symbols: Symbols = []): number => symbols.reduce((most, { length }) => Math.max(most, length), 0);

function csvBlock(
  { words, widths, offsets, stride, count }: Rows,
  symbols: readonly (Symbols | undefined)[],
  text: TextBuffer,
): string {
  text.reserve(count * widths.reduce((sum, width, at) => sum + Math.ceil(width / 3) + longestOf(symbols[at]) + 1, 1));
  for (let row = 0; row < count; row++) {
    for (let column = 0; column < widths.length; column++) {
      if (column) text.letter(COMMA);
      const at = row * stride + offsets[column]!;
      const symbol = symbols[column]?.[words[at]!];
      if (symbol === undefined) text.packedDecimal(words, at, widths[column]!);
      else text.add(symbol);
    }
    text.letter(NEWLINE);
  }
  return text.take();
}

function* tableLines({ columns, rows, radix }: TraceLayout, events: Iterable<TraceEvent>): Generator<string> {
  const digits = columns.map(({ width, symbols }) => (symbols ? longestOf(symbols) : digitsFor(width, radix)));
  const line = (first: string, cells: readonly string[]): string =>
    [
      first.padStart(6),
      ...cells.map((cell, index) => cell.padStart(Math.max(digits[index]!, columns[index]!.label.length))),
    ]
      .slice(rows === 'final' ? 1 : 0)
      .join('  ')
      .trimEnd();

  if (columns.length)
    yield line(
      rows === 'instants' ? 'TIME' : 'CYCLE',
      columns.map(({ label }) => label),
    );
  for (const event of events) {
    if (event.kind === 'row') {
      yield line(
        `${event.time}`,
        event.values.map((value, index) =>
          value === undefined
            ? ''
            : (columns[index]!.symbols?.[Number(value)] ?? valueText(value, digits[index]!, radix)),
        ),
      );
    } else if (event.kind === 'dump') yield* dumpLines(event, radix);
    else if (rows === 'instants') {
      yield '';
      if (event.reason === 'input') yield 'END OF FILE REACHED ON INPUT';
      yield `SIMULATION TERMINATED AT TIME = ${event.time}`;
    }
  }
}

function* dumpLines({ time, name, width, from, words }: EventOf<'dump'>, radix: Radix): Generator<string> {
  const digits = digitsFor(width, radix);
  for (let at = 0; at < words.length; at += WORDS_IN_A_ROW) {
    const texts = words.slice(at, at + WORDS_IN_A_ROW).map((word) => valueText(word, digits, radix).padStart(digits));
    yield `${(at ? '' : `${time}`).padStart(6)}  ${`${name}(${from + at}):`.padEnd(name.length + `${from + words.length}`.length + 3)} ${texts.join(' ')}`;
  }
}
