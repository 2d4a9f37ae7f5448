/** The lines of a file as punched cards: column 1 says what a card is, and only columns 2 to 72 hold text. */
import {
  type DiagnosticList,
  failTooLong,
  limits,
  printable,
  type SourceFile,
  type Span,
  textOf,
} from '@decksmith/source';

/** Text in upper case and without blanks, with the place in the file of each character. */
export interface Punched {
  readonly text: string;
  readonly offsets: readonly number[];
  readonly span: Span;
}

export interface Card extends Punched {
  /** A control card has `$` or `*` in column 1, and a continuation has `1`. */
  readonly kind: 'control' | 'continuation' | 'plain';
  /** Of a control card, with its sign. The text is what follows it. */
  readonly keyword: string;
}

const LAST_COLUMN = 72;
const MEANINGFUL = /[\w+\-,*/.'$=():;]/;
const SILENT = /[\s#@\p{Cf}]/u;

/** All cards but comments and blank ones. */
export function readCards(file: SourceFile, diagnostics: DiagnosticList): Card[] {
  const cards: Card[] = [];
  checkLength(file);
  for (const { 0: line, index: start } of file.text.matchAll(/[^\r\n]+/g)) {
    if (/^c/i.test(line)) {
      warnOfHiddenStatement(file.span(start, start + line.length), diagnostics);
      continue;
    }
    const end = start + line.slice(0, LAST_COLUMN).trimEnd().length;
    warnOfLostText(line, start, file, diagnostics);
    const keyword = /^[$*][a-z]*/i.exec(line.slice(0, LAST_COLUMN))?.[0].toUpperCase() ?? '';
    const kind = keyword ? 'control' : line.startsWith('1') ? 'continuation' : 'plain';
    const punched = punch(file.span(start + (kind === 'continuation' ? 1 : keyword.length), end), diagnostics);
    const first = kind === 'plain' ? punched.offsets[0] : start;
    if (first === undefined) continue;
    if (kind === 'plain' && first === start) {
      diagnostics.error('card-column', file.span(start, start + 1), 'this card starts in column 1', {
        hint: 'put a blank in front; column 1 is for C (a comment), 1 (a continuation), $ and *',
      });
    }
    cards.push({ ...punched, kind, keyword, span: file.span(first, end) });
  }
  return cards;
}

/** Each run of letters and digits counts as a token, and each other sign, since cards are only later cut into tokens. */
function checkLength(file: SourceFile): void {
  if (file.text.length <= limits.tokens) return;
  const token = /(?<=^|[\r\n])c.*|\w+|\S/gi;
  for (let count = 0; token.test(file.text);) if (++count > limits.tokens) failTooLong(file.span(token.lastIndex - 1));
}

function punch(span: Span, diagnostics: DiagnosticList): Punched {
  const { file, start, end } = span;
  const offsets: number[] = [];
  let text = '';
  let hasWarned = false;
  for (let at = start; at < end; at++) {
    const character = file.text[at]!;
    if (MEANINGFUL.test(character)) {
      text += character.toUpperCase();
      offsets.push(at);
    } else if (!SILENT.test(character) && !hasWarned) {
      hasWarned = true;
      const whole = String.fromCodePoint(file.text.codePointAt(at)!);
      diagnostics.warn('ignored-character', file.span(at, at + whole.length), `${printable(whole)} is ignored`, {
        hint: "CDL's signs are + (OR), * (AND), ' (complement), - (concatenation) and operators such as .EQ.",
      });
    }
  }
  return { text, offsets, span };
}

function warnOfHiddenStatement(span: Span, diagnostics: DiagnosticList): void {
  if (!/^(CLOC[A-Z]* *,|C\w*(\([\w, -]*\))? *= *[\w(;:])/i.test(textOf(span))) return;
  diagnostics.warn('stray-text', span, 'this card is a comment, since it has C in column 1', {
    hint: 'if it is a statement, put a blank in front',
  });
}

/** A sequence number is expected there: it stands apart, or fills columns 73 to 80. */
function warnOfLostText(line: string, start: number, file: SourceFile, diagnostics: DiagnosticList): void {
  const rest = line.slice(LAST_COLUMN).trimEnd();
  const standsApart = /\s/.test(line.slice(LAST_COLUMN - 1, LAST_COLUMN + 1));
  if (!rest || (/^[\w ]{0,7}\d$/.test(rest) && (standsApart || rest.length === 8))) return;
  const from = start + LAST_COLUMN;
  diagnostics.warn('card-column', file.span(from, from + rest.length), `text after column ${LAST_COLUMN} is ignored`, {
    hint: 'continue on another card: with 1 in column 1 for a declaration, and with a blank for anything else',
  });
}

/** The text of several cards as one. @param needsComma Whether the break before a card stands for a comma. */
export function joinCards(cards: readonly Card[], needsComma: (before: string, next: string) => boolean): Punched {
  const pieces: string[] = [];
  const offsets: number[] = [];
  for (const card of cards) {
    if (!card.text) continue;
    if (pieces.length && needsComma(pieces.at(-1)!, card.text)) {
      pieces.push(',');
      offsets.push(offsets.at(-1)!);
    }
    pieces.push(card.text);
    offsets.push(...card.offsets);
  }
  return { text: pieces.join(''), offsets, span: { ...cards[0]!.span, end: cards.at(-1)!.span.end } };
}
