/** Rectangles with named pins: flip-flops, memories, modules, and cells that are no tree of gates. */
import { bubble, CENTRED, COLOUR, ENDING, largest, path, rect, shortened, SMALL, text, widthOf } from '../svg.ts';
import { type Glyph, ROW } from './glyph.ts';

export interface BlockPin {
  /** A clock with no name is only a wedge. */
  readonly name: string;
  readonly isClock?: boolean;
  readonly inverted?: boolean;
}

const LEAD = 10;
const WEDGE = 7;

export function blockGlyph(inputs: readonly BlockPin[], outputs: readonly BlockPin[], fill: string): Glyph {
  const nameOf = ({ name }: BlockPin): string => shortened(name, 28);
  const indent = ({ isClock }: BlockPin): number => (isClock ? WEDGE + 3 : 3);
  const room = (pins: readonly BlockPin[]): number =>
    largest(pins.map((pin) => indent(pin) + widthOf(nameOf(pin), SMALL)));
  const width = Math.max(40, room(inputs) + room(outputs) + 12);
  const last = 2 * Math.max(inputs.length, outputs.length, 1) - 2;
  const right = LEAD + width;
  const small = { 'font-size': SMALL };
  const marks = [rect(LEAD, -12, width, last * ROW + 24, { fill })];
  inputs.forEach((pin, at) => {
    const y = 2 * at * ROW;
    if (pin.isClock) marks.push(path(`M${LEAD} ${y - 5}l${WEDGE} 5l${-WEDGE} 5`, { class: 'ds-wedge' }));
    if (pin.name) marks.push(text(LEAD + indent(pin), y, nameOf(pin), small));
    if (pin.inverted) marks.push(bubble(LEAD - 3, y));
  });
  outputs.forEach((pin, at) => {
    marks.push(text(right - 3, 2 * at * ROW, nameOf(pin), { ...small, ...ENDING }));
    if (pin.inverted) marks.push(bubble(right + 3, 2 * at * ROW));
  });
  return {
    ...{ width: right + LEAD, top: -2, bottom: last + 2, body: marks.join(''), swaps: [] },
    inputs: inputs.map(({ inverted }, at) => ({ row: 2 * at, x: inverted ? LEAD - 6 : LEAD })),
    outputs: outputs.map(({ inverted }, at) => ({ row: 2 * at, x: inverted ? right + 6 : right })),
  };
}

export const tieGlyph = (value: boolean): Glyph => ({
  ...{ width: 24, top: -1, bottom: 1, inputs: [], outputs: [{ row: 0, x: 16 }], swaps: [] },
  body: rect(0, -7, 16, 14, { fill: COLOUR.logic }) + text(8, 0, `${+value}`, CENTRED),
});

/** Two names of one net. */
export const jointGlyph = (): Glyph => ({
  ...{ width: 24, top: -1, bottom: 1, inputs: [{ row: 0, x: 9 }], outputs: [{ row: 0, x: 15 }], swaps: [] },
  body: rect(9, -3, 6, 6, { fill: COLOUR.paper }),
});
