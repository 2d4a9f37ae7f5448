import type { Library } from '@decksmith/logic';
import { DiagnosticList, readCleaned, type SourceFile } from '@decksmith/source';
import { readGenlib } from './genlib.ts';
import { readLiberty } from './liberty/read.ts';

/**
 * Reads Liberty or genlib.
 * @param warnings Is told of each Liberty cell that is left out for a fault of its own.
 */
export function readLibrary(file: SourceFile, warnings?: DiagnosticList): Library {
  const { library, diagnostics } = readCleaned(file, { signs: { '×': '*' } }, (copy) => {
    const own = new DiagnosticList();
    return { library: isLiberty(copy) ? readLiberty(copy, own) : readGenlib(copy), diagnostics: own.all };
  });
  for (const { code, span, message, ...remarks } of diagnostics) warnings?.warn(code, span, message, remarks);
  return library;
}

/** SIS names its genlib files `.lib`, so the extension decides only where the first word does not. */
export function isLiberty({ name, text }: SourceFile): boolean {
  const first = /^[^\S\r\n]*([^\s#]+)/m.exec(text)?.[1] ?? '';
  if (/^(?:GATE|LATCH)$/i.test(first)) return false;
  return /^(?:\/[*/]|library\b)/i.test(first) || /\.lib(?:erty)?(?:\.gz)?$/i.test(name);
}
