/** `decksmith/plugin`: what it takes to write a language, a pass, a writer or a device. docs/plugins.md describes it. */
import type { Plugin } from '@decksmith/plugin';

export { readRow, writeRow } from '@decksmith/format-pla';
export {
  add,
  concat,
  connect,
  constant,
  equal,
  gate,
  mapOperands,
  mux,
  not,
  operandsOf,
  ref,
  slice,
  transfer,
} from '@decksmith/ir';
export type { Design, Equations, Expr, Facility, ParsedDeck, Ref, Statement } from '@decksmith/ir';
export { Aig, Cover, mapShell } from '@decksmith/logic';
export type {
  Cell,
  Chip,
  Device,
  FuseLayout,
  Instance,
  Library,
  Mode,
  Netlist,
  Network,
  Shell,
} from '@decksmith/logic';
export { DesignBuilder } from '@decksmith/parser-kit';
export type * from '@decksmith/plugin';
export { DiagnosticError, DiagnosticList, fail } from '@decksmith/source';
export type { Diagnostic, SourceFile, Span } from '@decksmith/source';

/** Gives a plug-in that is written in JavaScript its types. */
export const definePlugin = (plugin: Plugin): Plugin => plugin;
