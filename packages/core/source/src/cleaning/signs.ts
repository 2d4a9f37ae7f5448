/** Spells the signs of a word processor or a PDF as a language does. */
import type { DiagnosticList } from '../diagnostic.ts';
import type { SourceFile } from '../file.ts';
import { once } from '../once.ts';
import type { Conventions, Spellings } from './conventions.ts';
import { Edits } from './edits.ts';

const SOFT_HYPHEN = '\xad';

/** The shapes of one sign. Those from U+F000 are what Word's Symbol and Wingdings fonts leave in plain text. */
const SHAPES: Spellings = {
  "'": '‘’‚‛′ʼ´',
  '"': '“”„‟″',
  '-': '‐‑‒−',
  '*': '∗',
  '/': '⁄∕',
  '|': '∣│¦',
  '^': 'ˆ',
  '~': '˜∼',
  '<': '‹⟨\u2329\u3008',
  '>': '›⟩\u232a\u3009',
  ':': '∶',
  ':=': '≔',
  '..': '‥',
  '←': '⟵\uf0ac\uf0df',
  '→': '⟶➔\uf0ae\uf0e0',
  '↑': '\uf0ad',
  '⇐': '⟸\uf0dc\uf0e7',
  '⇒': '⟹\uf0de\uf0e8',
  '≤': '⩽',
  '≥': '⩾',
  '—': '―',
};

/** What holds unless a language spells the sign itself, or is in doubt about it. */
const COMMON: Spellings = { '–': '-', '—': '-' };

const shapes = once(() => new Map(Object.entries(SHAPES).flatMap(([sign, all]) => [...all].map((one) => [one, sign]))));

/** Ligatures, and ASCII in full width. */
const isLetterForm = (sign: string): boolean => /[\ufb00-\ufb06\uff01-\uff5e]/.test(sign);

export function respelled(
  file: SourceFile,
  conventions: Conventions,
  guess: Spellings,
  notes: DiagnosticList,
): SourceFile {
  const { text } = file;
  const inDoubt = new Set(conventions.guesses?.flatMap((one) => Object.keys(one)));
  const common = Object.entries(COMMON).filter(([sign]) => !inDoubt.has(sign));
  const sure = new Map([...common, ...Object.entries(conventions.signs ?? {})]);
  const long = [...sure.keys()]
    .filter((key) => key.length > 1)
    .map((key) => `${key.replace(/[!-/:-@[-^{-~]/g, '\\$&')}|`);
  const edits = new Edits(file);
  const warned = new Set<string>();
  const hasLines = /[\r\n]/.test(text);
  const doubt = (at: number, sign: string, message: string): void => {
    if (!warned.has(sign))
      notes.warn('typeset-sign', file.span(at, at + 1), message, {
        hint: 'write what is meant in plain characters, here and wherever else the sign stands',
      });
    warned.add(sign);
  };

  const stretches = conventions.verbatim && text.matchAll(conventions.verbatim);
  let [from, to] = [0, 0];
  for (const { 0: found, index } of text.matchAll(
    new RegExp(`${long.join('')}[\\f\\x80-\\uffff${stretches ? '"' : ''}]`, 'g'),
  )) {
    while (stretches && to <= index) {
      const { value } = stretches.next();
      [from, to] = value ? [value.index, value.index + value[0].length] : [Infinity, Infinity];
    }
    const sign = shapes().get(found) ?? found;
    const around = text.charAt(index - 1) + text.charAt(index + 1);
    const put = (spelling: string): void =>
      void (spelling === found || edits.replace(index, index + found.length, spelling));
    if (found === '\f') put(/^[\r\n\f]?$/.test(text.charAt(index - 1)) && hasLines ? '' : ' ');
    else if (found === SOFT_HYPHEN && /^[a-z]{2}$/i.test(around)) put('');
    else if (index >= from && index < to) {
      const isQuoted = /["']/.test(shapes().get(text[from]!) ?? '');
      // A straight quote within curly ones must not end the stretch.
      if (isQuoted && (index === from || index === to - 1)) put(/["']/.test(sign) ? sign : found);
      else if (isQuoted && found === '"') put("'");
      else if (/[\ufb00-\ufb06]/.test(found)) put(found.normalize('NFKC'));
    } else if (isLetterForm(found)) put(found.normalize('NFKC'));
    else if (found === SOFT_HYPHEN) {
      // A PDF may give one for any hyphen. Only within a word is it surely a place to break a line.
      const isWithin = /^\w\w$/.test(around);
      doubt(index, `${found}${isWithin}`, `this soft hyphen is ${isWithin ? 'left out' : 'read as -'}`);
      put(isWithin ? '' : '-');
    } else if (!sure.has(sign) && Object.hasOwn(guess, sign)) {
      doubt(index, sign, `${found} is read as ${guess[sign]!}`);
      put(guess[sign]!);
    } else put(sure.get(sign) ?? sign);
  }
  return edits.finish();
}
