import type { Library } from '@decksmith/logic';
import type { DiagnosticList, SourceFile } from '@decksmith/source';
import { readGenlib } from './genlib.ts';
import { readLiberty } from './liberty/read.ts';

/**
 * Reads Liberty or genlib.
 * @param warnings Is told of each Liberty cell that is left out for a fault of its own.
 */
export function readLibrary(file: SourceFile, warnings?: DiagnosticList): Library {
  return isLiberty(file) ? readLiberty(file, warnings) : readGenlib(file);
}

/** SIS names its genlib files `.lib`, so the extension decides only where the first word does not. */
export function isLiberty({ name, text }: SourceFile): boolean {
  const first = /^[^\S\r\n]*([^\s#]+)/m.exec(text)?.[1] ?? '';
  if (first === 'GATE' || first === 'LATCH') return false;
  return /^(?:\/[*/]|library\b)/i.test(first) || /\.lib(?:erty)?(?:\.gz)?$/i.test(name);
}
