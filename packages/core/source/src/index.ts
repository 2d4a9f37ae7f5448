export { shareAcrossCopies } from './brand.ts';
export { Budget } from './budget.ts';
export { bareCell, cellNumber, type CellRadix } from './cell.ts';
export { LIKENESS, lookalikesOf, skeletonOf, slipsBetween } from './confusable.ts';
export { type CsvCell, CsvReader, csvText, readCsv } from './csv.ts';
export { type Conventions, DATA, UNTOUCHED } from './cleaning/conventions.ts';
export { cleanText, readCleaned } from './cleaning/read.ts';
export { type Charset, CHARSETS, charsetNamed } from './decoding/charsets.ts';
export { decode, decodeFile, decodePlainly, type Encoded, textFile } from './decoding/decode.ts';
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
export { joinSpans, ownFile, ownSpan, placeOf, type Position, SourceFile, type Span, stemOf, textOf } from './file.ts';
export { limits } from './limits.ts';
export { checkFileSize, failTooLong, fileLimit } from './size.ts';
export { once } from './once.ts';
export { portableNames } from './portable.ts';
export { Random } from './random.ts';
export { excerpt, renderDiagnostic } from './render.ts';
export { columns, didYouMean, listOf, plural, printable } from './text.ts';
export { type NamedBytes, type NamedText, readText } from './readable.ts';
