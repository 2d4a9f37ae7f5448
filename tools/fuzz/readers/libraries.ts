import { readGenlib, writeGenlib } from '@decksmith/format-library';
import { cellLibraryOf } from '@decksmith/pipeline/internal';
import { SourceFile } from '@decksmith/source';
import { fileOf, type Reading, type Sample } from './reader.ts';

export function cellLibrary(sample: Sample): Reading {
  const { library, diagnostics } = cellLibraryOf(fileOf(sample));
  return { diagnostics, onward: [() => readGenlib(new SourceFile('again.genlib', writeGenlib(library)))] };
}
