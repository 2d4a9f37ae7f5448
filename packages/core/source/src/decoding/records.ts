/** Gives a text the line endings that `SourceFile` knows, where it has others or none. */

const CARD = 80;
/** FORTH's screens, and other records, which may fill a file whose length is also a multiple of 80. */
const OTHER_WIDTHS = [64, 72, 132, 133];

export function withLineEndings(text: string): string {
  const firstEnd = text.search(/[\r\n]/);
  // eslint-disable-next-line no-control-regex -- padding may follow the only line ending
  if (firstEnd >= 0 && /[^\r\n\0\x1a]/.test(text.slice(firstEnd))) return text.replaceAll('\r\r\n', '\r\n');
  // eslint-disable-next-line no-control-regex -- RS ended lines in QNX
  const ended = text.replace(/[\x1e\x85\u2028\u2029]/g, '\n');
  if (ended !== text) return ended;
  const body = firstEnd < 0 ? text : text.slice(0, firstEnd);
  const records = recordsOf(body) ?? recordsOfBytes(body);
  return records ? `${records.map((record) => record.slice(0, endOfText(record))).join('\n')}\n` : text;
}

function endOfText(text: string, padding = ' \0'): number {
  let end = text.length;
  while (end > 0 && padding.includes(text[end - 1]!)) end--;
  return end;
}

const cut = (text: string, width: number): string[] =>
  Array.from({ length: Math.ceil(text.length / width) }, (_, at) => text.slice(at * width, (at + 1) * width));

function recordsOf(text: string): string[] | undefined {
  const body = text.length % CARD === 0 ? text : text.slice(0, endOfText(text, '\0\x1a'));
  if (body.length <= CARD || body.length % CARD !== 0) return undefined;
  const records = cut(body, CARD);
  const most = (pattern: RegExp): boolean =>
    2 * records.filter((record) => pattern.test(record.slice(70))).length > records.length;
  if (most(/^ {2}[\w $#@.-]{0,7}\d *$/)) return records;
  if (!most(/[ \0]{2}$/)) return undefined;
  // Text starts at the left of a record, so the true width leaves the most padding at the right.
  const paddingOf = (width: number): number =>
    cut(body, width).reduce((sum, record) => sum + record.length - endOfText(record), 0);
  const own = paddingOf(CARD);
  return OTHER_WIDTHS.some((width) => body.length % width === 0 && paddingOf(width) >= own) ? undefined : records;
}

/** `dd conv=block` counts the bytes of UTF-8, and not its characters. */
function recordsOfBytes(text: string): string[] | undefined {
  if (!/[\x80-\uffff]/.test(text) || !text.includes('  ')) return undefined;
  const bytes = new TextEncoder().encode(text);
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const outline = text.replace(/[^\0-\x7f]/gu, (wide) => '?'.repeat(wide.length > 1 ? 4 : wide < '\u0800' ? 2 : 3));
  const records = recordsOf(outline)?.map((_, at) => decoder.decode(bytes.subarray(at * CARD, (at + 1) * CARD)));
  return records?.some((record) => record.includes('\ufffd')) ? undefined : records;
}
