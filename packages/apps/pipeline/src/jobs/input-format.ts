import { importFormatOf } from '@decksmith/format-import';
import { looksSaved } from '@decksmith/format-saved';
import { cleanText, SourceFile } from '@decksmith/source';
import { DEFAULT_LANGUAGE } from './languages.ts';
import { logicFormatOf } from './read-logic.ts';
import { BUILT_IN, type Registry } from './registry.ts';

/** How much of a text a language is shown, to recognize it. */
export const OPENING = 1 << 16;

/** What an extension says, if anything. */
export function formatNamedBy(path: string, { languages }: Pick<Registry, 'languages'> = BUILT_IN): string | undefined {
  const [name, bare] = [path.toLowerCase(), new SourceFile(path, '')];
  const language = languages.find(({ extensions }) => extensions.some((one) => name.endsWith(one)));
  return language?.name ?? (name.endsWith('.dsir') ? 'saved' : (importFormatOf(bare) ?? logicFormatOf(bare)));
}

/** By the extension, or else by the text. */
export function inputFormatOf(file: SourceFile, registry = BUILT_IN): string {
  if (looksSaved(file.text)) return 'saved';
  const named = formatNamedBy(file.name, registry);
  // A deck may have the extension of a dump.
  if (named) return named === 'dump' ? (logicFormatOf(file) ?? DEFAULT_LANGUAGE.name) : named;
  const cleaned = cleanText(file);
  const start = cleaned.text.slice(0, OPENING);
  const language = registry.languages.find(({ recognizes }) => recognizes?.(start));
  return language?.name ?? importFormatOf(cleaned) ?? logicFormatOf(cleaned) ?? DEFAULT_LANGUAGE.name;
}
