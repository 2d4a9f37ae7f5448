/** Pin files, and the pinout, which is one too. */
import { type PinRequest, type PlaProgram, signalsOf, wiresByPin } from '@decksmith/logic';
import { type CsvCell, csvText, fail, readCsv, type SourceFile } from '@decksmith/source';
import { linesOf, wordsOf } from './lines.ts';

const SIGNAL_ROLES = ['input', 'output', 'register'];
const OTHER_ROLES = ['link input', 'link output', 'clock', 'tie low', 'ground', 'supply', 'leave open', 'unused'];

/** A row for every pin of every part. */
export function writePinout({ device, arrays, wires, shell }: PlaProgram): string {
  const { sources, sinks } = signalsOf(shell);
  const own = new Set([...sources, ...sinks]);
  for (const { outputs, flops } of arrays)
    outputs.forEach((wire, column) => flops[column] !== undefined && own.add(wire));
  const rows = arrays.flatMap((array, index) => {
    const { mode, outputs } = array.pins!;
    const onPins = wiresByPin(array);
    const isClocked = array.flops.some((flop) => flop !== undefined);
    const roleOf = (pin: number): string => {
      const wire = onPins.get(pin);
      const column = outputs.indexOf(pin);
      if (wire !== undefined)
        return array.flops[column] !== undefined
          ? 'register'
          : `${own.has(wire) ? '' : 'link '}${column < 0 ? 'input' : 'output'}`;
      if (pin === device!.pins) return 'supply';
      if (pin === device!.pins / 2) return 'ground';
      if (pin === mode.enable) return 'tie low';
      if (pin === mode.clock && isClocked) return 'clock';
      return mode.inputs.includes(pin) ? 'unused' : 'leave open';
    };
    return Array.from(
      { length: device!.pins },
      (_, at) =>
        `${index + 1},${at + 1},${roleOf(at + 1)},${onPins.has(at + 1) ? csvText(wires[onPins.get(at + 1)!]!) : ''}`,
    );
  });
  return ['array,pin,role,signal', ...rows, ''].join('\n');
}

/** Either CSV with a header, or lines of a name and a pin in either order, as in `A[3] 7`, `A[3] = 7` or `PIN 7 = A[3];`. */
export function readPins(file: SourceFile): PinRequest[] {
  const hasHeader = linesOfText(file)
    .slice(0, 3)
    .some((line) => /\bpin\b/i.test(line) && /\b(?:signal|name|wire)\b/i.test(line) && !/\d/.test(line));
  const requests = hasHeader ? fromCsv(file) : fromLines(file);
  if (requests.length === 0)
    fail('syntax', file.span(0), 'the file assigns no pin', {
      hint: 'write a name and a pin on each line, as in START 2',
    });
  return requests;
}

const linesOfText = (file: SourceFile): string[] =>
  Array.from(linesOf(file), ({ start, end }) => file.text.slice(start, end)).filter(Boolean);

function numberIn({ text, span }: CsvCell, what: string): number {
  return /^\d{1,6}$/.test(text) && Number(text) > 0
    ? Number(text)
    : fail('syntax', span, `expected the number of ${what}`);
}

function fromLines(file: SourceFile): PinRequest[] {
  return [...linesOf(file)].flatMap((line) => {
    const all = Array.from(file.text.slice(line.start, line.end).matchAll(/[^\s=,;:"]+/g)).flatMap(
      ({ 0: text, index }) => wordsOf(file, { start: line.start + index, end: line.start + index + text.length }),
    );
    const words = all.length === 3 && /^pin$/i.test(all[0]!.text) ? all.slice(1) : all;
    if (words.length === 0) return [];
    if (words.length !== 2)
      fail('syntax', file.span(line.start, line.end), 'expected a name and a pin', {
        hint: 'write START 2, or START = 2',
      });
    const [name, pin] =
      /^\d+$/.test(words[0]!.text) && !/^\d+$/.test(words[1]!.text) ? [words[1]!, words[0]!] : [words[0]!, words[1]!];
    return { name: name.text, pin: numberIn(pin, 'a pin'), span: name.span };
  });
}

/** Rows of a pinout that carry no signal of the design's own are passed over. */
function fromCsv(file: SourceFile): PinRequest[] {
  const rows = [...readCsv(file)];
  const head = rows.findIndex((row) => row.some(({ text }) => /^pin$/i.test(text)));
  const column = (title: RegExp): number => rows[head]?.findIndex(({ text }) => title.test(text)) ?? -1;
  const [name, pin, array, role] = [/^(?:signal|name|wire)$/i, /^pin$/i, /^(?:array|chip)$/i, /^role$/i].map(
    column,
  ) as [number, number, number, number];
  if (name < 0 || pin < 0)
    fail('syntax', file.span(0), 'the header needs the columns signal and pin, with commas between them');
  return rows.slice(head + 1).flatMap((row): PinRequest[] => {
    const use = row[role]?.text.toLowerCase() ?? '';
    if (use && ![...SIGNAL_ROLES, ...OTHER_ROLES].includes(use))
      fail('syntax', row[role]!.span, `expected a role: ${SIGNAL_ROLES.join(', ')}, or one of the pinout's`);
    if (OTHER_ROLES.includes(use) || (row[name]?.text === '' && row[pin]?.text)) return [];
    if (!row[name] || !row[pin]) fail('syntax', row[0]!.span, 'this row lacks its signal or its pin');
    return [
      {
        name: row[name].text.replace(/^'(?=[=+\-@])/, ''),
        pin: numberIn(row[pin], 'a pin'),
        array: row[array]?.text ? numberIn(row[array], 'an array') : undefined,
        isInput: use ? use === 'input' : undefined,
        span: row[name].span,
      },
    ];
  });
}
