/** Words what the search has found. */
import {
  type Diagnostic,
  type Label,
  listOf,
  printable,
  type Remarks,
  type SourceFile,
  type Span,
  textOf,
} from '@decksmith/source';
import { isError } from './judge.ts';
import type { Page } from './page.ts';
import type { Finding } from './search.ts';

const NAMES: Readonly<Record<string, string>> = { '.': 'a period', ',': 'a comma', ';': 'a semicolon', ':': 'a colon' };
const nameOf = (sign: string): string => NAMES[sign] ?? printable(sign);

/** Further uses of an unknown name that its one error shows. */
const USES_SHOWN = 2;

/** One diagnostic for a piece of damage: its own error with the fix, or a new one if the errors all lie elsewhere. */
export function reportOf(found: Finding, page: Page, file: SourceFile): Diagnostic {
  // What stands for an error has to be one.
  const finding = found.cured.some(isError) ? { ...found, cured: found.cured.filter(isError) } : found;
  const { repair, cured } = finding;
  const span = file.span(repair.start, repair.end);
  const { line } = file.position(span.start);
  const onLine = cured.filter((one) => one.span.file === file && file.position(one.span.start).line === line);
  const here = onLine.find((one) => one.span.start <= span.end && span.start <= one.span.end) ?? onLine[0];
  if (!here) return moved(finding, span, page);

  const shown = { ...here, ...rivalOf(finding, here, page) };
  const { code, hint } = here;
  const question = questionOf(finding, span, here.span, page);
  const saysIt =
    repair.start === repair.end
      ? code === 'missing-period' && here.span.start === span.start
      : finding.alternatives.length === 0 && namesAlready(hint, repair.text);
  if (saysIt) return shown;
  return {
    ...shown,
    hint:
      !hint || hint.startsWith('did you mean') || hint.endsWith(` written ${repair.text}`)
        ? question
        : `${question} (${hint})`,
  };
}

/** A reader's own suggestion may have more around the word, as `<BO>` and `CPU$RUN` do. */
function namesAlready(hint: string | undefined, text: string): boolean {
  const meant = /^did you mean (\S+)\?/.exec(hint ?? '')?.[1]!.toUpperCase();
  return meant !== undefined && [meant, ...(meant.match(/\w+/g) ?? [])].includes(text.toUpperCase());
}

/** Where two spellings occur once each and neither looks odd, the deck reads with either. */
function rivalOf({ repair }: Finding, { span, related = [] }: Diagnostic, page: Page): Remarks {
  const [rival] = page.words.get(repair.text) ?? [];
  const found = page.text.slice(repair.start, repair.end);
  const isOpen = page.uses(repair.text) === 1 && page.oddnessOf(repair.text) >= page.oddnessOf(found);
  if (!rival || !isOpen || !/^[a-z]\w*$/i.test(found) || page.isKeyword(rival.text) || related.length > 0) return {};
  return { related: [{ span: span.file.span(rival.start, rival.end), message: `or this is meant to be ${found}` }] };
}

function moved(finding: Finding, span: Span, page: Page): Diagnostic {
  const { repair, alternatives, cured } = finding;
  const { severity, code, message, span: place } = cured[0]!;
  const echoes = cured.length - 1;
  const more = echoes > 0 ? `, and ${echoes} more` : '';
  const lost = listOf([repair.text, ...alternatives].map(nameOf), 'or');
  return {
    severity,
    code,
    span,
    message:
      span.start === span.end ? `${lost} seems to be missing here` : `${nameOf(textOf(span))} seems to be damaged`,
    related: [{ span: place, message: `it leads to this ${severity}${more}: ${message}` }],
    hint: questionOf(finding, span, span, page),
  };
}

function questionOf({ repair: { text }, alternatives }: Finding, span: Span, shown: Span, page: Page): string {
  const found = nameOf(textOf(span));
  if (span.start === span.end) {
    const before = /\S{1,16}$/.exec(page.text.slice(Math.max(0, span.start - 16), span.start))?.[0] ?? '';
    return `is ${listOf([text, ...alternatives].map(nameOf), 'or')} missing after ${printable(before)}?`;
  }
  if (text === '') return `is ${found} too many, in column ${span.file.position(span.start).column}?`;
  const isShown = shown.start === span.start && shown.end === span.end;
  return `did you mean ${listOf([text, ...alternatives].map(nameOf), 'or')}${isShown ? '' : ` in place of ${found}`}?`;
}

/** A name that nothing declares is one fault, however often it is used. */
export function withoutRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const repeats = new Map<string, Label[]>();
  const firsts = diagnostics.filter(({ code, message, span }) => {
    if (code !== 'undeclared') return true;
    const earlier = repeats.get(message);
    if (earlier) earlier.push({ span, message: 'it is used here too' });
    else repeats.set(message, []);
    return !earlier;
  });
  return firsts.map((first) => {
    const uses = (first.code === 'undeclared' && repeats.get(first.message)) || [];
    if (uses.length === 0) return first;
    const shown = uses.slice(0, USES_SHOWN);
    const hidden = uses.length - shown.length;
    if (hidden)
      shown.push({
        ...shown.pop()!,
        message: `it is used here too, and in ${hidden} more ${hidden > 1 ? 'places' : 'place'}`,
      });
    return { ...first, related: [...(first.related ?? []), ...shown] };
  });
}
