export * from './arithmetic.ts';
export { DesignBuilder, type FacilityDraft } from './builder.ts';
export { append, type Chain, single, toArray } from './chain.ts';
export { designOfCircuit, transistorInTheWay } from './circuit.ts';
export { Grammar, type Mismatch, tokenTypes } from './grammar.ts';
export { checkDepth, failNesting, Meter, type MeterWording } from './meter.ts';
export { lexerOf, scan, spanOf, type Token, withKeywords } from './token.ts';
