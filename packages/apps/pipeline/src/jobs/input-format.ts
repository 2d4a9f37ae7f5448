import { type ImportFormat, importFormatOf } from '@decksmith/format-import';
import { SourceFile } from '@decksmith/source';
import { type LogicFormat, logicFormatOf } from './read-logic.ts';

/** By the extension, or else by the text. */
export function inputFormatOf(file: SourceFile): 'ddl' | LogicFormat | ImportFormat {
  const bare = new SourceFile(file.name, '');
  if (/\.ddl$/i.test(file.name)) return 'ddl';
  return (
    importFormatOf(bare) ?? (logicFormatOf(bare) ? undefined : importFormatOf(file)) ?? logicFormatOf(file) ?? 'ddl'
  );
}
