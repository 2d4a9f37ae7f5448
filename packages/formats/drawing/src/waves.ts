/** Waveforms. Each row of a trace gets a slot of one width, and a long run goes on in further bands below. */
import { type Column, definiteCount, symbolText } from '@decksmith/ir';
import type { Span } from '@decksmith/source';
import type { Drawing, WaveOptions, WaveRow } from './drawing.ts';
import {
  Album,
  CENTRED,
  COLOUR,
  element,
  ENDING,
  type Figure,
  largest,
  NOTE,
  path,
  rect,
  shortened,
  SMALL,
  sourceOf,
  text,
  tooltip,
  widthOf,
} from './svg.ts';

type Signal = Column & { readonly span?: Span | undefined };

const [PITCH, SWING, RULER, SLANT] = [24, 7, 18, 3];
const SLOT = { least: 20, most: 96 };
const BAND = 1200;
const SIZE = 10;
const RADIX_NAMES = { 2: 'binary', 8: 'octal', 10: 'decimal', 16: 'hexadecimal' };

/** A value that lasts from one slot up to another. */
interface Stretch {
  readonly value: bigint | undefined;
  readonly from: number;
  to: number;
}

function stretchesOf(rows: readonly WaveRow[], column: number): Stretch[] {
  const stretches: Stretch[] = [];
  rows.forEach(({ values }, at) => {
    const last = stretches.at(-1);
    if (last && last.value === values[column]) last.to++;
    else stretches.push({ value: values[column], from: at, to: at + 1 });
  });
  return stretches;
}

const isBit = ({ width, symbols }: Signal): boolean =>
  symbols ? symbols[0] === '0' && symbols[1] === '1' && !/^\d/.test(symbols[2] ?? '') : width === 1;

export function drawWaves(columns: readonly Signal[], rows: readonly WaveRow[], options: WaveOptions = {}): Drawing {
  return new Album().add('waves', options.title ?? 'Waveforms', () => bands(columns, rows, options));
}

function bands(columns: readonly Signal[], rows: readonly WaveRow[], options: WaveOptions): Figure {
  const { radix = 10, notes = [] } = options;
  const textOf = ({ symbols }: Signal, value: bigint): string =>
    symbols ? symbolText(value, symbols) : value.toString(radix).toUpperCase();
  const needs = columns.flatMap((signal, column) =>
    stretchesOf(rows, column).map(({ value, from, to }) =>
      value === undefined ? 0 : (widthOf(textOf(signal, value), SIZE) + 2 * SLANT + 2) / (to - from),
    ),
  );
  const slot = Math.min(SLOT.most, Math.ceil(largest(needs, SLOT.least)));
  const most = Math.floor(BAND / slot);
  const perBand = rows.length <= most ? most : most - (most % 4);
  const left = largest(columns.map(({ label }) => widthOf(shortened(label, 32)))) + 10;
  const height = RULER + PITCH * columns.length;

  const content: string[] = [];
  for (let first = 0; first === 0 || first < rows.length; first += perBand) {
    const some = rows.slice(first, first + perBand);
    const traces = columns.map((signal, column) => {
      const y = RULER + PITCH * (column + 0.5);
      return element(
        'g',
        { class: 'ds-wave', transform: `translate(0 ${y})`, ...sourceOf(options, signal.span) },
        tooltip(signal.label),
        text(-8, 0, shortened(signal.label, 32), ENDING),
        ...trace(signal, stretchesOf(some, column), slot, (value) => textOf(signal, value)),
      );
    });
    const transform = `translate(${left} ${content.length * (height + PITCH)})`;
    content.push(element('g', { class: 'ds-band', transform }, ruler(some, slot, height), ...traces));
  }
  const hasNumbers = columns.some((signal) => !signal.symbols && signal.width > 1);
  return {
    width: left + slot * Math.min(rows.length, perBand),
    height: content.length * (height + PITCH) - PITCH,
    content,
    notes: [...notes, ...(hasNumbers ? [`Values are ${RADIX_NAMES[radix]}.`] : [])],
  };
}

function ruler(rows: readonly WaveRow[], slot: number, height: number): string {
  const every = Math.ceil((largest(rows.map(({ time }) => widthOf(`${time}`, SMALL))) + 3) / slot);
  const edges = Array.from({ length: rows.length + 1 }, (_, at) => `M${at * slot} ${RULER - 5}V${height}`);
  return element(
    'g',
    { class: 'ds-ruler' },
    path(`M0 ${RULER - 1}H${rows.length * slot}${edges.join('')}`, { stroke: COLOUR.rule, 'stroke-width': 0.6 }),
    ...rows.map(({ time }, at) => (at % every ? '' : text((at + 0.5) * slot, 7, `${time}`, { ...CENTRED, ...NOTE }))),
  );
}

function trace(
  signal: Signal,
  stretches: readonly Stretch[],
  slot: number,
  textOf: (value: bigint) => string,
): string[] {
  const definite = signal.symbols ? definiteCount(signal.symbols) : Infinity;
  const hasLevels = isBit(signal);
  const marks: string[] = [];
  let [levels, isJoined] = ['', false];
  for (const { value, from, to } of stretches) {
    const [left, right] = [from * slot, to * slot];
    const isLevel = hasLevels && value !== undefined && value < 2n;
    if (isLevel) {
      levels += `${isJoined ? 'V' : `M${left} `}${value ? -SWING : SWING}H${right}`;
      if (value) marks.push(rect(left, -SWING, right - left, 2 * SWING, { fill: COLOUR.storage, stroke: 'none' }));
    } else if (value === undefined)
      marks.push(path(`M${left} 0H${right}`, { stroke: COLOUR.faint, 'stroke-dasharray': '1 3' }));
    else marks.push(valueBox(left, right, textOf(value), value >= definite));
    isJoined = isLevel;
  }
  return levels ? [...marks, path(levels, { class: 'ds-levels', stroke: COLOUR.wire, 'stroke-width': 1.3 })] : marks;
}

function valueBox(left: number, right: number, words: string, isUnknown: boolean): string {
  const room = right - left - 2 * SLANT;
  const fits = widthOf(words, SIZE) <= room;
  const shown = fits ? words : shortened(words, Math.floor((words.length * room) / widthOf(words, SIZE)));
  const colour = isUnknown ? COLOUR.warning : COLOUR.wire;
  return element(
    'g',
    { class: 'ds-value' },
    fits ? '' : tooltip(words),
    path(`M${left} 0l${SLANT} ${-SWING}h${room}l${SLANT} ${SWING}l${-SLANT} ${SWING}h${-room}Z`, {
      stroke: colour,
      fill: isUnknown ? COLOUR.unknown : COLOUR.paper,
    }),
    text((left + right) / 2, 0, shown, { ...CENTRED, 'font-size': SIZE }),
  );
}
