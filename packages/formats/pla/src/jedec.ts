/** JEDEC fuse files (JESD3): STX, a title and fields that each end in `*`, then ETX and the sum of all those bytes. */
import { type DiagnosticList, fail, ownSpan, type SourceFile, type Span, textOf } from '@decksmith/source';

const [STX, ETX] = ['\x02', '\x03'];
const MOST_FUSES = 1 << 20;

export interface FuseFile {
  /** 0 for an intact link and 1 for a blown one. */
  readonly fuses: Uint8Array;
  /** The title and the notes. */
  readonly remarks: string;
  /** The field that gives the number of fuses, or else the file's start. */
  readonly span: Span;
}

const hex = (sum: number): string => (sum & 0xffff).toString(16).toUpperCase().padStart(4, '0');

/** The fuses are added as bytes, with the first of each eight in the lowest bit. */
const fuseSum = (fuses: Uint8Array): string => hex(fuses.reduce((sum, fuse, at) => sum + (fuse << (at & 7)), 0));

function byteSum(text: string): string {
  let sum = 0;
  for (let at = 0; at < text.length; at++) sum += text.charCodeAt(at);
  return hex(sum);
}

export interface JedecHead {
  readonly title: string;
  readonly notes: readonly string[];
  readonly pins: number;
  /** The first fuse of each line. */
  readonly rows: readonly number[];
}

/** Every fuse is listed, since programmers disagree on the default. */
export function writeJedec(fuses: Uint8Array, { title, notes, pins, rows }: JedecHead): string {
  const plain = (text: string): string => text.replace(/[^ -)+-~]/g, '_');
  const fields = [
    plain(title),
    ...notes.map((note) => `N ${plain(note)}`),
    `QP${pins}`,
    `QF${fuses.length}`,
    'G0',
    'F0',
    ...rows.map((from, row) => `L${String(from).padStart(5, '0')} ${fuses.subarray(from, rows[row + 1]).join('')}`),
    `C${fuseSum(fuses)}`,
  ];
  const body = `${STX}${fields.map((field) => `${field}*\r\n`).join('')}${ETX}`;
  return `${body}${byteSum(body)}\r\n`;
}

export function readJedec(file: SourceFile, diagnostics: DiagnosticList): FuseFile {
  const { text } = file;
  const [stx, title] = [text.indexOf(STX), text.indexOf('*', text.indexOf(STX) + 1)];
  const etx = text.indexOf(ETX, stx + 1);
  if (title < 0 || (etx >= 0 && etx < title))
    fail('syntax', file.span(stx + 1), 'this is no JEDEC file: it has no field that ends in *');
  const end = etx < 0 ? text.length : etx;
  // A file may leave its title out, and start with a field.
  const hasTitle = !/^\s*(?:Q[FPV]\d+|[FG][01]|L\d+\s[01\s]+)\s*$/.test(text.slice(stx + 1, title));
  const remarks = hasTitle ? [text.slice(stx + 1, title)] : [];
  const lists: { from: number; bits: string; span: Span }[] = [];
  const single = new Map<string, { value: string; span: Span }>();

  for (let at = hasTitle ? title + 1 : stx + 1; at < end;) {
    const star = text.indexOf('*', at);
    const raw = text.slice(at, star < 0 || star > end ? end : star);
    const field = raw.trim();
    const start = at + raw.length - raw.trimStart().length;
    const span = file.span(start, start + field.length);
    at += raw.length + 1;
    if (field === '' || (at > end && etx < 0 && /^[\dA-F]{4}$/i.test(field) && single.has('C'))) continue;
    if (at > end) fail('syntax', span, 'this field does not end in *', { hint: 'see whether the file was cut short' });
    const key = /^Q?[A-Z]/i.exec(field)?.[0].toUpperCase() ?? fail('syntax', span, 'a field starts with a letter');
    if (key === 'L') {
      const [, from, bits] =
        /^.(\d{1,9})\s([01\s]*)$/.exec(field) ??
        fail('syntax', span, "expected a fuse's number, a space, and only 0 and 1");
      lists.push({ from: Number(from), bits: bits!.replace(/\s/g, ''), span });
    } else if (key in SINGLE_FIELDS) {
      const value = field.slice(key.length).trim().toUpperCase();
      if (!SINGLE_FIELDS[key]!.test(value)) fail('syntax', span, `this ${key} field is malformed`);
      single.set(key, { value, span });
    } else if (key === 'K')
      fail('unsupported', span, 'fuses in hexadecimal are not supported', { hint: 'save the file with L fields' });
    else if (key === 'N' || key === 'D') remarks.push(field);
  }

  const span = single.get('QF')?.span ?? file.span(stx + 1);
  const count = Number(
    single.get('QF')?.value ?? lists.reduce((most, { from, bits }) => Math.max(most, from + bits.length), 0),
  );
  if (lists.length === 0) fail('no-system', span, 'the file lists no fuses');
  if (count > MOST_FUSES) fail('limit', span, `a file may have at most ${MOST_FUSES} fuses`);
  const fuses = new Uint8Array(count).fill(Number(single.get('F')?.value ?? 2));
  for (const { from, bits, span: place } of lists) {
    if (from + bits.length > count)
      fail('out-of-range', place, `this list runs to fuse ${from + bits.length - 1}, but the last is ${count - 1}`);
    for (let at = 0; at < bits.length; at++) fuses[from + at] = bits.charCodeAt(at) & 1;
  }
  if (fuses.includes(2)) fail('syntax', span, `fuse ${fuses.indexOf(2)} is not listed, and no F field gives a default`);
  verifySums(file, fuses, single.get('C'), stx, etx, diagnostics);
  return { fuses, remarks: remarks.join('\n'), span };
}

const SINGLE_FIELDS: Readonly<Record<string, RegExp>> = { QF: /^\d{1,9}$/, F: /^[01]$/, C: /^[\dA-F]{4}$/ };

/** A transfer in text mode spoils the sum of the bytes and nothing else, so that sum only decides where the fuses have none. */
function verifySums(
  file: SourceFile,
  fuses: Uint8Array,
  stated: { value: string; span: Span } | undefined,
  stx: number,
  etx: number,
  diagnostics: DiagnosticList,
): void {
  const hint = 'the file is damaged; read the part again, or remove the checksum to go on all the same';
  if (stated && stated.value !== fuseSum(fuses))
    fail('checksum', stated.span, `the fuses add up to ${fuseSum(fuses)}, not ${stated.value}`, { hint });
  const sent =
    stx < 0 || etx < 0 ? undefined : /^[\dA-F]{4}/i.exec(file.text.slice(etx + 1, etx + 5))?.[0].toUpperCase();
  if (sent === undefined || sent === '0000') {
    if (!stated)
      diagnostics.warn(
        'checksum',
        file.span(etx < 0 ? file.text.trimEnd().length : etx),
        'the file has no checksum, so lost lines would not show',
      );
    return;
  }
  const body = file.text.slice(stx, etx + 1);
  const own = textOf(ownSpan(file.span(stx, etx + 1)));
  if (
    [own, body, body.replace(/\r?\n|\r/g, '\r\n'), body.replace(/\r\n?/g, '\n')].some((form) => byteSum(form) === sent)
  )
    return;
  const [span, message] = [file.span(etx + 1, etx + 5), `the file's bytes add up to ${byteSum(body)}, not ${sent}`];
  if (!stated) fail('checksum', span, message, { hint });
  diagnostics.warn('checksum', span, message, { hint: "its text was changed, but the fuses' own checksum holds" });
}
