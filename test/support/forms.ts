/** The forms in which a file may come off cards, tape or paper. Each turns the lines of a clean file into bytes. */

const utf8 = (text) => Buffer.from(text);
const ended = (lines, end = '\n') => lines.map((line) => line + end).join('');
const padded = (number, width, fill = '0') => String(number).padStart(width, fill);

const hasOddParity = (byte) => [...byte.toString(2)].filter((bit) => bit === '1').length % 2 === 1;
const withParity = (isSet) => (lines) => utf8(ended(lines, '\r\n')).map((byte) => (isSet(byte) ? byte | 0x80 : byte));

export const cards = (lines, name = '') =>
  lines.map((line, at) => line.padEnd(72) + name + padded(10 * (at + 1), 8 - name.length));
const sos = (lines) => lines.map((line, at) => `${padded(100 * (at + 1), 5)}\t${line}`);
const paged = (lines, heading) => lines.flatMap((line, at) => (at % 10 ? [line] : [heading(at / 10 + 1), '', line]));
const heading = (page) => `\fDESIGN LISTING (V2)    14-MAR-79  10:32          PAGE ${page}`;
const tabbed = (line) => line.replace(/ {2,}(?=.{8}$)/, (_, at) => '\t'.repeat(9 - (at >> 3)));

export const ENCODINGS = {
  'UTF-8 with a mark': (lines) => utf8(`\ufeff${ended(lines)}`),
  'UTF-16 with a mark': (lines) => Buffer.from(`\ufeff${ended(lines, '\r\n')}`, 'utf16le'),
  'UTF-16, high byte first, with no mark': (lines) => Buffer.from(ended(lines), 'utf16le').swap16(),
  'Latin-1 with no-break spaces': (lines) => Buffer.from(ended(lines).replaceAll(' ', '\xa0'), 'latin1'),
  'mark parity': withParity(() => true),
  'even parity': withParity(hasOddParity),
  'odd parity': withParity((byte) => !hasOddParity(byte)),
};

const ofText = (forms) =>
  Object.fromEntries(Object.entries(forms).map(([name, form]) => [name, (lines) => utf8(form(lines))]));

export const LAYOUTS = ofText({
  CR: (lines) => ended(lines, '\r'),
  'CR CR LF': (lines) => ended(lines, '\r\r\n'),
  NEL: (lines) => ended(lines, '\x85'),
  'lines padded with blanks': (lines) => ended(lines.map((line) => line.padEnd(80))),
  records: (lines) =>
    ended(
      lines.map((line) => line.padEnd(80)),
      '',
    ),
  'records padded with NUL': (lines) =>
    ended(
      lines.map((line) => line.padEnd(80, '\0')),
      '',
    ),
  'a tape with a leader, fill and a trailer': (lines) =>
    `\0\0\0\0\0${ended(lines, '\r\n\0\0')}\x1a\x1a${'\0'.repeat(99)}`,
  'form feeds': (lines) => ended(lines.map((line, at) => (at % 4 ? line : `\f${line}`))),
  'sequence numbers': (lines) => ended(cards(lines)),
  'a deck name and sequence numbers': (lines) => ended(cards(lines, 'PDP8')),
  'sequence numbers after tabs': (lines) => ended(cards(lines).map(tabbed)),
  'records with sequence numbers': (lines) => ended(cards(lines, 'GCD'), ''),
  'page headings': (lines) => ended(paged(lines, heading)),
  'page headings with no form feed': (lines) =>
    ended(paged(lines, (page) => `1979-03-14 10:32      deck.txt      Page ${page}`)),
});

export const LISTINGS = ofText({
  'line numbers with colons': (lines) => ended(lines.map((line, at) => `${at + 1}: ${line}`)),
  'line numbers as grep gives them': (lines) => ended(lines.map((line, at) => `${at + 1}:${line}`)),
  'line numbers to the right': (lines) => ended(lines.map((line, at) => `${padded(at + 1, 4, ' ')}  ${line}`)),
  'line numbers to the left': (lines) => ended(lines.map((line, at) => `${at + 1}`.padEnd(5) + line)),
  "SOS's line numbers": (lines) => ended(sos(lines)),
  'a listing of cards, in pages': (lines) => ended(paged(sos(cards(lines, 'GCD')), heading), '\r\n'),
});

const typeset = (change) => (lines) => change(ended(lines));

export const TYPESETTINGS = ofText({
  'thin and zero-width spaces': typeset((text) =>
    text.replaceAll(' ', '\u2009').replace(/(?<=[a-z])(?=[a-y])/gi, '\u200b'),
  ),
  'soft hyphens and ligatures': typeset((text) =>
    text.replaceAll('fi', 'ﬁ').replace(/(?<=[a-y]{3})(?=[a-y]{2})/gi, '\xad'),
  ),
  'minus signs': typeset((text) => text.replaceAll('-', '−')),
});

/** For decks. In a netlist or a table a name may hold such a sign, and keeps it. */
export const PUNCTUATIONS = ofText({
  'curly quotes': typeset((text) =>
    text
      .replace(/(?<=^|\s)"(?=\S)/gm, '“')
      .replaceAll('"', '”')
      .replaceAll("'", '’'),
  ),
  'en dashes': typeset((text) => text.replace(/--?/g, '–')),
  'em dashes': typeset((text) => text.replace(/--?/g, '—')),
  arrows: typeset((text) =>
    text.replace(/<--?/g, '←').replace(/--?>/g, '→').replaceAll('=>', '⇒').replaceAll('<=', '≤'),
  ),
  ellipses: typeset((text) => text.replaceAll('...', '…')),
  'lower case': typeset((text) => text.toLowerCase()),
});
