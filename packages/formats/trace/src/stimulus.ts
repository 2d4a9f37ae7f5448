import {
  asRefs,
  bitLength,
  definiteCount,
  type Design,
  Directory,
  type Expr,
  labelOf,
  overlaps,
  type Ref,
  Rows,
  type StimulusStream,
  type Symbols,
  symbolsOf,
} from '@decksmith/ir';
import {
  type CsvCell,
  CsvReader,
  type Diagnostic,
  DiagnosticList,
  fail,
  listOf,
  plural,
  type SourceFile,
} from '@decksmith/source';
import { readSymbol, readValue } from './numbers.ts';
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
  const diagnostics = new DiagnosticList();
  const lines = new CsvReader(file);
  const inputs = design.facilities.flatMap((facility, id) =>
    facility.kind === 'input' ? [{ id, name: labelOf(facility) }] : [],
  );
  const hint = inputs.length
    ? `the inputs are ${listOf(inputs.map(({ name }) => name))}`
    : 'the design has no inputs; run it with --cycles';
  const header = lines.next();
  if (!header) fail('syntax', file.span(0), 'the stimulus has no header', { hint });

  const directory = new Directory(design);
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
  const symbols = targets.map((target) => target && symbolsOf(design, target));
  const first = lines.at;
  const readPlain = plainRowReader(
    file.text,
    header.map(({ text }, column) => targets[column]?.width ?? (text ? 'ignored' : 'empty')),
    symbols.map((own) => own && definiteCount(own)),
  );
  function* blocks(): Generator<Rows> {
    const reader = Object.assign(new CsvReader(file), { at: first });
    const block = Rows.of(widths, Rows.capacity(widths));
    const readAny = (row: number): boolean => {
      const cells = reader.next();
      if (cells)
        diagnostics
          .attempt(() => rowOf(cells, header!, targets, symbols))
          ?.forEach((value, at) => block.put(row, at, value));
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

function rowOf(
  cells: readonly CsvCell[],
  header: readonly CsvCell[],
  targets: readonly (Expr | undefined)[],
  symbols: readonly (Symbols | undefined)[],
): bigint[] {
  const extra = cells.find(({ text }, column) => text !== '' && !header[column]?.text);
  if (extra)
    fail('syntax', extra.span, 'this value has no column in the header', {
      hint: 'name its input in the first row, or remove it',
    });
  return targets.flatMap((target, column) => {
    if (!target) return [];
    const name = header[column]!.text;
    const { text, span } = cells[column] ?? { text: '', span: cells.at(-1)!.span };
    const own = symbols[column];
    const value = own ? readSymbol(text, own) : readValue(text);
    if (value === undefined) {
      fail(
        'bad-constant',
        span,
        text ? `${text.slice(0, 40)} is not a value for ${name}` : `this row has no value for ${name}`,
        {
          hint: own ? `write ${listOf(own, 'or')}` : 'write an unsigned number in each cell, such as 12, 0xC or 0b1100',
        },
      );
    }
    if (bitLength(value) > target.width) {
      fail(
        'out-of-range',
        span,
        `${text.slice(0, 40)} does not fit ${name}, which has ${plural(target.width, 'bit')}`,
        {
          hint: 'values are decimal unless they start with 0x, 0o or 0b',
        },
      );
    }
    return [value];
  });
}
