import {
  asRefs,
  definiteCount,
  type Design,
  Directory,
  type Expr,
  labelOf,
  overlaps,
  type Ref,
  Rows,
  type StimulusStream,
  symbolsOf,
} from '@decksmith/ir';
import {
  type CsvCell,
  CsvReader,
  DATA,
  type Diagnostic,
  DiagnosticList,
  fail,
  listOf,
  readCleaned,
  type SourceFile,
} from '@decksmith/source';
import { CellReader } from './cells.ts';
import { findHeader } from './header.ts';
import { plainRowReader } from './plain-rows.ts';

/**
 * Reads stimulus: a header of inputs, then one row of values for each cycle. All of it is checked at once, but
 * no row is kept: a run reads the text again.
 * @param preset The inputs that have a value from elsewhere, and so need no column.
 */
export function readStimulus(
  file: SourceFile,
  design: Design,
  preset: ReadonlySet<number>,
): { stimulus: StimulusStream; diagnostics: readonly Diagnostic[] } {
  return readCleaned(file, DATA, (copy) => readRows(copy, design, preset));
}

function readRows(file: SourceFile, design: Design, preset: ReadonlySet<number>): ReturnType<typeof readStimulus> {
  const diagnostics = new DiagnosticList();
  const inputs = design.facilities.flatMap((facility, id) =>
    facility.kind === 'input' ? [{ id, name: labelOf(facility) }] : [],
  );
  const hint = inputs.length
    ? `the inputs are ${listOf(inputs.map(({ name }) => name))}`
    : 'the design has no inputs; run it with --cycles';
  const directory = new Directory(design);
  const { header, lines } =
    findHeader(file, directory) ?? fail('syntax', file.span(0), 'the stimulus has no header', { hint });
  const taken: Ref[] = [];
  const targets = header.map((cell) => diagnostics.attempt(() => columnOf(cell, design, directory, taken, hint)));
  diagnostics.stopOnErrors();
  const missing = inputs.filter(({ id }) => !preset.has(id) && !taken.some(({ facility }) => facility === id));
  if (missing.length) {
    diagnostics.warn(
      'missing-column',
      header[0]!.span,
      `the stimulus has no column for ${listOf(missing.map(({ name }) => name))}`,
      {
        hint: 'such an input stays 0, unless --set gives it a value',
      },
    );
  }

  const used = targets.filter((target) => target !== undefined);
  const widths = used.map(({ width }) => width);
  const columns = header.map((heading, at) => {
    const target = targets[at];
    return target && { ...heading, width: target.width, symbols: symbolsOf(design, target) };
  });
  const cellReader = new CellReader(header, columns, diagnostics);
  const first = lines.at;
  const readPlain = header.some(({ radix = 10 }) => radix !== 10)
    ? () => false
    : plainRowReader(
        file.text,
        header.map(({ text }, column) => targets[column]?.width ?? (text ? 'ignored' : 'empty')),
        columns.map((column) => column?.symbols && definiteCount(column.symbols)),
        cellReader.mayPad,
      );
  function* blocks(): Generator<Rows> {
    const reader = Object.assign(new CsvReader(file), { at: first });
    const block = Rows.of(widths, Rows.capacity(widths));
    const readAny = (row: number): boolean => {
      const cells = reader.next();
      if (cells)
        diagnostics.attempt(() => cellReader.valuesOf(cells))?.forEach((value, at) => block.put(row, at, value));
      return cells !== undefined;
    };
    for (let count = block.count; count === block.count;) {
      for (count = 0; count < block.count && (readPlain(reader, block, count) || readAny(count));) count++;
      if (count) yield block.slice(0, count);
    }
  }

  let length = 0;
  diagnostics.attempt(() => {
    for (const { count } of blocks()) length += count;
  });
  diagnostics.stopOnErrors();
  if (!length) fail('syntax', header[0]!.span, 'the stimulus has no rows', { hint: 'write one for each cycle' });
  return { stimulus: { targets: used, length, blocks }, diagnostics: diagnostics.all };
}

/** Undefined for a column that is ignored: a clock's, or one with no name. */
function columnOf(
  { text, span }: CsvCell,
  design: Design,
  directory: Directory,
  taken: Ref[],
  hint: string,
): Expr | undefined {
  const value = directory.select(text);
  if ('problem' in value) {
    if (text === '' || text.toLowerCase() === 'clk') return undefined;
    fail('unknown-column', span, value.problem, {
      hint: value.hint?.startsWith('did') ? value.hint : `the first row names the inputs; ${hint}`,
    });
  }
  const refs = asRefs(value) ?? [];
  const kinds = new Set(refs.map(({ facility }) => design.facilities[facility]!.kind));
  if (kinds.size === 1 && kinds.has('clock')) return undefined;
  if (kinds.size !== 1 || !kinds.has('input'))
    fail('unknown-column', span, `${text} is not an input, since the design drives it`, { hint });
  if (refs.some((part) => taken.some((other) => overlaps(part, other)))) {
    fail('duplicate-name', span, `${text} has another column already`, { hint: 'remove one of them' });
  }
  taken.push(...refs);
  return value;
}
