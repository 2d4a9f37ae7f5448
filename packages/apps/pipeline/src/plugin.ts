/** `decksmith/plugin`: what it takes to write a language, a pass, a writer or a device. docs/plugins.md describes it. */
import { loadStage } from '@decksmith/format-saved';
import type { Plugin, Stage } from '@decksmith/plugin';
import { readText } from '@decksmith/source';
import type { Source } from './types/reading.ts';

export { readRow, writeRow } from '@decksmith/format-pla';
export { saveStage as save } from '@decksmith/format-saved';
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

/** Reads and validates a saved file. Throws a `DiagnosticError` that points into it. */
export const load = (source: Source): Stage => readText(source, loadStage);
