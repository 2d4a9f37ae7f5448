import type { Stage } from '@decksmith/plugin';
import { fail, type SourceFile } from '@decksmith/source';
import { Fault, pathText } from './codec/walk.ts';
import { fromDocument } from './document.ts';
import { parseJson, placeIn } from './json/scan.ts';

/** Throws a `DiagnosticError` at the first value whose structure or meaning is wrong. */
export function loadStage(file: SourceFile): Stage {
  const json = parseJson(file);
  try {
    return fromDocument(json);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const { path, message, hint } = error;
    fail('bad-saved-file', placeIn(file, path), `at ${pathText(path)}, ${message}`, { hint });
  }
}

/** The key may be anywhere, so give the whole text. Within a string its quotes would be escaped. */
export const looksSaved = (text: string): boolean =>
  /^\s*\{/.test(text) && /[{,]\s*"format"\s*:\s*"decksmith"/.test(text);
