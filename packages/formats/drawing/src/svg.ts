/**
 * SVG as text. Looks are presentation attributes, and there are no ids and no style sheets, so drawings cannot disturb
 * each other in one page, and that page's own rules on the `ds-` classes always win.
 */
import { NameTable, plainName } from '@decksmith/ir';
import { printable, type Span } from '@decksmith/source';
import type { Drawing, DrawOptions } from './drawing.ts';

export const COLOUR = {
  ink: '#1f2933',
  faint: '#66727f',
  rule: '#c9d1d9',
  paper: '#ffffff',
  shade: '#f1f4f7',
  wire: '#1d5c8f',
  logic: '#fff7dc',
  storage: '#e1eefb',
  port: '#dff3e3',
  warning: '#b3261e',
  unknown: '#fbe3e1',
} as const;

const FONT = 11;
export const SMALL = 9;

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** Lone surrogates and the last two code points of the first plane are no characters of XML. */
const escape = (text: string): string =>
  printable(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

export const round = (value: number): number => Math.round(value * 10) / 10;

/** @param content Markup, where the attributes are text. */
export function element(name: string, attributes: Attributes, ...content: string[]): string {
  let tag = `<${name}`;
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined) tag += ` ${key}="${typeof value === 'number' ? round(value) : escape(value)}"`;
  }
  return content.length ? `${tag}>${content.join('')}</${name}>` : `${tag}/>`;
}

export const tooltip = (...lines: string[]): string => `<title>${lines.map(escape).join('\n')}</title>`;

/** `y` is the middle of the line. */
export function text(x: number, y: number, words: string, attributes: Attributes = {}): string {
  const drop = 0.35 * Number(attributes['font-size'] ?? FONT);
  return element('text', { x, y: y + drop, fill: COLOUR.ink, stroke: 'none', ...attributes }, escape(words));
}

export const CENTRED = { 'text-anchor': 'middle' } as const;
export const ENDING = { 'text-anchor': 'end' } as const;
export const NOTE = { 'font-size': SMALL, fill: COLOUR.faint } as const;

export const path = (d: string, attributes: Attributes = {}): string => element('path', { d, ...attributes });

export const rect = (x: number, y: number, width: number, height: number, attributes: Attributes = {}): string =>
  element('rect', { x, y, width, height, ...attributes });

export const dot = (cx: number, cy: number, r: number, fill: string): string =>
  element('circle', { cx, cy, r, fill, stroke: 'none' });

export const bubble = (cx: number, cy: number): string =>
  element('circle', { class: 'ds-bubble', cx, cy, r: 3, fill: COLOUR.paper });

/** No font can be measured here, but those of fixed pitch agree closely. East Asian signs and emoji take two places. */
export const widthOf = (words: string, size = FONT): number =>
  Math.ceil(0.605 * size * (words.length + (words.match(/[\u2e80-\ud7ff\uff00-\uff60]/g)?.length ?? 0)));

export const largest = (values: readonly number[], least = 0): number =>
  values.reduce((most, value) => Math.max(most, value), least);

/** It keeps the end as well as the start, since names differ in their subscripts. */
export function shortened(words: string, most: number): string {
  if (words.length <= most) return words;
  const tail = Math.floor(most / 3);
  return `${words.slice(0, most - tail - 1)}…${words.slice(words.length - tail)}`;
}

export const sourceOf = ({ link }: DrawOptions, span: Span | undefined): Attributes => ({
  'data-source': span && link?.(span),
});

/** What lies between (0, 0) and its size. */
export interface Figure {
  readonly width: number;
  readonly height: number;
  readonly content: readonly string[];
  /** Lines under the title. */
  readonly notes?: readonly string[];
}

const MARGIN = 16;
const HEADING = 13;

function page(title: string, { width: inner, height: tall, content, notes = [] }: Figure): string {
  const heading = shortened(title, 100);
  const top = MARGIN + 26 + 13 * notes.length;
  const across = largest([inner, widthOf(heading, HEADING), ...notes.map((note) => widthOf(note, SMALL))]);
  const [width, height] = [Math.ceil(across) + 2 * MARGIN, Math.ceil(tall) + top + MARGIN];
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    class: 'ds-drawing',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    'font-family': 'DejaVu Sans Mono, Menlo, Consolas, monospace',
    'font-size': FONT,
    fill: 'none',
    stroke: COLOUR.ink,
    'stroke-linejoin': 'round',
  };
  const lines = [
    tooltip(title),
    rect(0, 0, width, height, { class: 'ds-paper', fill: COLOUR.paper, stroke: 'none' }),
    text(MARGIN, MARGIN + 4, heading, { 'font-size': HEADING, 'font-weight': 'bold' }),
    ...notes.map((note, at) => text(MARGIN, MARGIN + 21 + 13 * at, note, NOTE)),
    // The half puts thin lines on whole pixels.
    element('g', { transform: `translate(${MARGIN + 0.5} ${top + 0.5})` }, `\n${content.join('\n')}\n`),
  ];
  return `${element('svg', attributes, `\n${lines.join('\n')}\n`)}\n`;
}

/** Makes the drawings of one list, so that their names differ. */
export class Album {
  private readonly names = new NameTable();

  add(name: string, title: string, draw: () => Figure): Drawing {
    let svg: string | undefined;
    return {
      title: printable(title),
      name: this.names.claimInAnyCase(
        name
          .split('-')
          .map((word) => plainName(word, ''))
          .join('-')
          .slice(0, 100),
      ),
      get svg() {
        return (svg ??= page(title, draw()));
      },
    };
  }
}
