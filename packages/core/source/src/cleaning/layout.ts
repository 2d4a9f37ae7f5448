/** Sets aside what a listing or a deck of cards adds to the text: page headings, line numbers and sequence numbers. */
import { type Diagnostic, type DiagnosticList, fail } from '../diagnostic.ts';
import type { SourceFile, Span } from '../file.ts';
import { limits } from '../limits.ts';
import { plural } from '../text.ts';
import type { Conventions } from './conventions.ts';
import { Edits } from './edits.ts';
import { headingsAmong } from './headings.ts';
import { gapInListing, listingOf } from './line-numbers.ts';
import { type Line, linesOf } from './lines.ts';
import { sequenceOf } from './sequence.ts';

/** A long file that shows nothing in so many characters, and has no pages, is not looked at further. */
const SAMPLE = 1 << 14;
const IN_ORDER = 'see whether lines were lost, moved or misread';

function survey(text: string, conventions: Conventions) {
  const all = linesOf(text);
  const headings = headingsAmong(all, conventions);
  const listing = listingOf(
    all.filter((line) => !headings.has(line)),
    conventions,
  );
  for (const title of listing?.titles ?? []) headings.add(title);
  const marginOf = (line: Line): number => listing?.margins.get(line) ?? 0;
  const cards = all.filter((line) => !headings.has(line) && line.text.length > marginOf(line));
  const sequence = sequenceOf(
    cards.map((line) => line.text.slice(marginOf(line))),
    conventions,
    !!listing,
  );
  return headings.size || listing || sequence ? { all, headings, listing, marginOf, cards, sequence } : undefined;
}

export function withoutLayout(file: SourceFile, conventions: Conventions, notes: DiagnosticList): SourceFile {
  const { text } = file;
  if (text.length > SAMPLE) {
    if (!survey(sampleOf(text), conventions) && !(text.includes('\f') && /\bpage\b/i.test(text))) return file;
    checkLineCount(file);
  }
  const found = survey(text, conventions);
  if (!found) return file;
  const { all, headings, listing, marginOf, cards, sequence } = found;
  const warn = (line: Line, from: number, message: string, hint: string): void =>
    notes.warn('set-aside', spanOf(file, line, from), message, { hint });
  const fields = new Map(cards.map((line, at) => [line, sequence?.starts[at]]));

  const heading = all.find((line) => headings.has(line));
  if (heading) {
    const others = headings.size > 1 ? `, like ${plural(headings.size - 1, 'later line')}` : '';
    warn(
      heading,
      0,
      `this is set aside as a page heading${others}`,
      'if it is part of the text, join it to the line before or after',
    );
  }
  if (listing?.stray) warn(listing.stray, 0, "this line's number does not follow from the one before", IN_ORDER);
  if (sequence) {
    const [stray, bare] = [cards[sequence.stray ?? -1], cards.find((line) => fields.get(line) === undefined)];
    if (stray) warn(stray, marginOf(stray) + fields.get(stray)!, 'this sequence number is out of order', IN_ORDER);
    if (bare)
      warn(
        bare,
        marginOf(bare),
        'this line has no sequence number, and is read whole',
        'columns 73 to 80 of most lines are set aside as sequence numbers',
      );
    const [first] = cards;
    if (conventions.isData && /^[\s\dA-F]+$/i.test(first!.text))
      warn(
        first!,
        marginOf(first!) + fields.get(first!)!,
        'columns 73 to 80 are set aside as sequence numbers',
        'if they are data, move them to the left',
      );
  }

  const edits = new Edits(file);
  for (const line of all) {
    const [margin, field] = [marginOf(line), fields.get(line)];
    if (headings.has(line)) edits.replace(line.start, line.next);
    else edits.replace(line.start, line.start + margin);
    if (field !== undefined)
      edits.replace(line.start + margin + line.text.slice(margin, margin + field).trimEnd().length, line.end);
  }
  return edits.finish();
}

/** For a file that did not read: why its line numbers were left in. */
export function doubtOfLayout(file: SourceFile, conventions: Conventions): Diagnostic | undefined {
  const line = gapInListing(linesOf(sampleOf(file.text)), conventions);
  return (
    line && {
      severity: 'warning',
      code: 'set-aside',
      span: spanOf(file, line, 0),
      message: 'the file looks like a listing, but this line has no number, so the numbers are read as text',
      hint: 'give the line a number, join it to the one before, or remove it',
    }
  );
}

function checkLineCount(file: SourceFile): void {
  const end = /\r\n?|\n/g;
  for (let count = 1; end.test(file.text); count++) {
    if (count > limits.listingLines)
      fail(
        'limit',
        file.span(end.lastIndex),
        `a listing or a deck of cards may have at most ${limits.listingLines} lines`,
        { hint: 'take its numbers and headings out' },
      );
  }
}

function sampleOf(text: string): string {
  const sample = text.slice(0, SAMPLE);
  return text.length > SAMPLE
    ? sample.slice(0, Math.max(sample.lastIndexOf('\n'), sample.lastIndexOf('\r')) + 1)
    : text;
}

function spanOf(file: SourceFile, { start, text }: Line, from: number): Span {
  return file.span(start + text.length - text.slice(from).trimStart().length, start + text.length);
}
