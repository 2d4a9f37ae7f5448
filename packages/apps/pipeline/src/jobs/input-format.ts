import { importFormatOf } from '@decksmith/format-import';
import { SourceFile } from '@decksmith/source';
import { DEFAULT_LANGUAGE } from './languages.ts';
import { logicFormatOf } from './read-logic.ts';
import { BUILT_IN } from './registry.ts';

/** By the extension, or else by the text. */
export function inputFormatOf(file: SourceFile, { languages } = BUILT_IN): string {
  const bare = new SourceFile(file.name, '');
  const name = file.name.toLowerCase();
  const named = languages.find(({ extensions }) => extensions.some((one) => name.endsWith(one)))?.name;
  if (named ?? importFormatOf(bare)) return named ?? importFormatOf(bare)!;
  if (logicFormatOf(bare)) return logicFormatOf(file) ?? DEFAULT_LANGUAGE.name;
  const start = file.text.slice(0, 1 << 16);
  const language = languages.find(({ recognizes }) => recognizes?.(start));
  return language?.name ?? importFormatOf(file) ?? logicFormatOf(file) ?? DEFAULT_LANGUAGE.name;
}
