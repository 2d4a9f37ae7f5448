import type { Stage } from '@decksmith/plugin';
import { UsageError } from '@decksmith/source';
import { Fault, pathText, Walk } from './codec/walk.ts';
import { toDocument } from './document.ts';
import { printJson } from './json/print.ts';

/** The same stage gives the same text, wherever its files lay. */
export function saveStage(stage: Stage): string {
  const walk = new Walk();
  try {
    return printJson(toDocument(stage, walk), walk.tall);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new UsageError(`this cannot be saved: at ${pathText(error.path)}, ${error.message}`);
  }
}
