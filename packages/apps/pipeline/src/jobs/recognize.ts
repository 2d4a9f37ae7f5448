/** Reads a file as what it plainly is, when it does not read as its name says. */
import { importFormatOf } from '@decksmith/format-import';
import { cleanText, type Diagnostic, DiagnosticError, SourceFile, UsageError } from '@decksmith/source';
import { formatNamedBy, OPENING } from './input-format.ts';
import { DEFAULT_LANGUAGE } from './languages.ts';
import { logicFormatOf } from './read-logic.ts';
import type { Registry } from './registry.ts';

const DDL_TAG = /^[ \t]*<[ \t]*(?:SY|AU|DM|RE|TE|ME|TI|BO)[A-Z]*[ \t]*>/im;
const STATE_ROW = /^[ \t]*[01-]+[ \t]+\S+[ \t]+\S+[ \t]+[01-]+[ \t]*$/m;

/** The languages and formats that a text looks like, whatever its name. */
export function formatsShownBy(file: SourceFile, { languages }: Pick<Registry, 'languages'>): string[] {
  const nameless = new SourceFile('', cleanText(file).text);
  const start = nameless.text.slice(0, OPENING);
  // eslint-disable-next-line no-control-regex -- binary data may hold anything by chance
  if (/[\x01\x04-\x08\x0e-\x19]/.test(start)) return [];
  const table = logicFormatOf(nameless);
  return [
    ...languages.filter(({ recognizes }) => recognizes?.(start)).map(({ name }) => name),
    DDL_TAG.test(start) ? DEFAULT_LANGUAGE.name : undefined,
    importFormatOf(nameless),
    table,
    // Where states have numbers, a faulty state table may pass for a PLA file.
    table === 'pla' && STATE_ROW.test(start) ? 'kiss2' : undefined,
  ].filter((format) => format !== undefined);
}

/**
 * What reads in the expected format keeps its meaning, and what looks like that format keeps its errors.
 * @param expected What the name suggests, or else the text.
 */
export function readRecognized<Input extends { readonly diagnostics: readonly Diagnostic[] }>(
  file: SourceFile,
  expected: string,
  registry: Pick<Registry, 'languages'>,
  read: (format: string) => Input,
): Input {
  try {
    return read(expected);
  } catch (error) {
    if (!(error instanceof DiagnosticError || error instanceof UsageError) || expected === 'saved') throw error;
    const isNamed = formatNamedBy(file.name, registry) === expected;
    const shown = formatsShownBy(file, registry);
    const format = shown.find((one) => one !== expected);
    if (format === undefined || (isNamed && shown.includes(expected))) throw error;
    const warnings = isNamed ? [warningOf(file, expected, format)] : [];
    try {
      const input = read(format);
      return { ...input, diagnostics: [...warnings, ...input.diagnostics] };
    } catch (other) {
      if (!(other instanceof DiagnosticError || other instanceof UsageError)) throw other;
      // The signs of a table or a netlist are too few to outweigh a name, unless it reads as one.
      if (!isNamed || !registry.languages.some(({ name }) => name === format)) throw error;
      throw other instanceof UsageError ? other : new DiagnosticError([...warnings, ...other.diagnostics]);
    }
  }
}

const warningOf = (file: SourceFile, named: string, format: string): Diagnostic => ({
  severity: 'warning',
  code: 'wrong-extension',
  span: file.span(Math.max(0, file.text.search(/\S/))),
  message: `the file is read as ${format}, though its extension says ${named}`,
  hint: `rename it, or give --from ${format}`,
});
