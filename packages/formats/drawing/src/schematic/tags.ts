import { listOf } from '@decksmith/source';
import type { DrawOptions } from '../drawing.ts';
import { COLOUR, element, NOTE, path, shortened, SMALL, sourceOf, text, tooltip, widthOf } from '../svg.ts';
import type { Tag } from './sheet.ts';

const SIZE = 10;
const POINT = 6;

const nameOf = ({ name }: Tag): string => shortened(name, 36);

const sheetsOf = ({ sheets }: Tag): string =>
  sheets.length ? `/${sheets.slice(0, 2).join()}${sheets.length > 2 ? '…' : ''}` : '';

export const labelWidth = (tag: Tag): number => widthOf(nameOf(tag), SIZE) + widthOf(sheetsOf(tag), SMALL) + 6;

export const tagWidth = (tag: Tag): number => labelWidth(tag) + POINT;

function caption(tag: Tag, x: number, y: number, fill: string): string[] {
  const { kind, name, sheets } = tag;
  const elsewhere = sheets.length ? [`also on sheet${sheets.length > 1 ? 's' : ''} ${listOf(sheets.map(String))}`] : [];
  return [
    tooltip(`${kind === 'stub' ? 'net' : kind} ${name}`, ...elsewhere),
    text(x + 3, y, nameOf(tag), { 'font-size': SIZE, fill }),
    sheets.length ? text(x + 4 + widthOf(nameOf(tag), SIZE), y, sheetsOf(tag), NOTE) : '',
  ];
}

/** A flag that points to the right, from `x` on. */
export function drawTag(tag: Tag, x: number, y: number, options: DrawOptions): string {
  const isPort = tag.kind !== 'stub';
  const flag = path(`M${x} ${y}v-7h${labelWidth(tag)}l${POINT} 7l${-POINT} 7H${x}Z`, {
    fill: isPort ? COLOUR.port : COLOUR.paper,
    stroke: isPort ? undefined : COLOUR.wire,
    'stroke-width': isPort ? undefined : 0.6,
  });
  const [title, ...words] = caption(tag, x, y - 0.5, isPort ? COLOUR.ink : COLOUR.wire);
  return element(
    'g',
    { class: isPort ? 'ds-port' : 'ds-stub', ...sourceOf(options, tag.span) },
    title!,
    flag,
    ...words,
  );
}

/** A name above the wire at `y`. */
export const drawLabel = (tag: Tag, x: number, y: number, options: DrawOptions): string =>
  element('g', { class: 'ds-label', ...sourceOf(options, tag.span) }, ...caption(tag, x, y - 8, COLOUR.wire));
