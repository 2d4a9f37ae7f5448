export { decode } from './decoding/decode.ts';
export { type Diagnostic, DiagnosticError, fail, UsageError } from './diagnostic.ts';
export { SourceFile, type Span } from './file.ts';
export { renderDiagnostic } from './render.ts';
