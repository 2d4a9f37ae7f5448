export { connect, transfer } from '@decksmith/ir';
export { DiagnosticList, SourceFile } from '@decksmith/source';
export { DesignBuilder } from './builder.ts';
