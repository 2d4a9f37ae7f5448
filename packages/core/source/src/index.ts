export { shareAcrossCopies } from './brand.ts';
export { Budget } from './budget.ts';
export { type CsvCell, CsvReader, csvText, readCsv } from './csv.ts';
export { decode } from './decode.ts';
export {
  type Diagnostic,
  DiagnosticError,
  DiagnosticList,
  fail,
  type Label,
  type PassResult,
  type Remarks,
  UsageError,
} from './diagnostic.ts';
export { joinSpans, placeOf, type Position, SourceFile, type Span, stemOf, textOf } from './file.ts';
export { limits } from './limits.ts';
export { once } from './once.ts';
export { portableNames } from './portable.ts';
export { Random } from './random.ts';
export { excerpt, renderDiagnostic } from './render.ts';
export { columns, didYouMean, listOf, plural, printable } from './text.ts';
export { type NamedText, readText } from './readable.ts';
