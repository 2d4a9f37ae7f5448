import type { Column, Design } from '@decksmith/ir';
import type { Netlist, PlaProgram, StateTable } from '@decksmith/logic';
import type { Span } from '@decksmith/source';
import type { Drawing, DrawOptions, SchematicOptions, Sheet, StateOptions, WaveOptions, WaveRow } from './drawing.ts';

export type { Drawing, DrawOptions, SchematicOptions, Sheet, StateOptions, WaveOptions, WaveRow } from './drawing.ts';

export const drawStates = (_design: Design, _options: StateOptions): Drawing[] => [];
export const drawStateTable = (_table: StateTable, _options: DrawOptions = {}): Drawing[] => [];
export const drawSchematic = (_netlist: Netlist, _options: SchematicOptions = {}): Sheet[] => [];
export const drawArrays = (_program: PlaProgram, _options: DrawOptions = {}): Drawing[] => [];
export const drawPinouts = (_program: PlaProgram, _options: DrawOptions = {}): Drawing[] => [];
export const drawWaves = (
  _columns: readonly (Column & { readonly span?: Span | undefined })[],
  _rows: readonly WaveRow[],
  _options: WaveOptions = {},
): Drawing => ({ title: 'Waveforms', name: 'waves', svg: '' });
