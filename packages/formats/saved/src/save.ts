import type { Stage } from '@decksmith/plugin';
import { fileLimit, limits, UsageError } from '@decksmith/source';
import { Fault, pathText, Walk } from './codec/walk.ts';
import { toDocument } from './document.ts';
import { printJson } from './json/print.ts';

/** The same stage gives the same text, wherever its files lay. */
export function saveStage(stage: Stage): string {
  const walk = new Walk();
  try {
    const text = printJson(toDocument(stage, walk), walk.tall);
    // A character takes at most three bytes.
    if (3 * text.length <= limits.fileBytes || new TextEncoder().encode(text).length <= limits.fileBytes) return text;
    throw new UsageError(
      `this cannot be saved: the file would be larger than ${fileLimit()}, and could not be read again`,
      'save an earlier form, which is smaller, or write BLIF or Verilog',
    );
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new UsageError(`this cannot be saved: at ${pathText(error.path)}, ${error.message}`);
  }
}
