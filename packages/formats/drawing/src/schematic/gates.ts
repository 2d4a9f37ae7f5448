/** The distinctive shapes of gates. A cell of several is drawn as their tree, on a shaded plate. */
import { groupBy } from '@decksmith/ir';
import { bubble, COLOUR, element, largest, NOTE, path, rect, round, text } from '../svg.ts';
import type { Gate } from './decompose.ts';
import { type Glyph, ROW, type Slot } from './glyph.ts';

type Inner = Exclude<Gate, { op: 'pin' }>;

const LEAD = 8;
const BUBBLE = 6;
const ELBOW = 6;

interface Canvas {
  readonly marks: string[];
  readonly inputs: Slot[];
}

/** A gate and all before it, with its output on row 0. */
interface Tree {
  readonly width: number;
  readonly top: number;
  readonly bottom: number;
  draw(canvas: Canvas, right: number, row: number): void;
}

export function gateGlyph(gate: Gate): Glyph {
  if (gate.op === 'pin') return bufferGlyph(gate.inverted);
  const tree = treeOf(gate);
  const canvas: Canvas = { marks: [], inputs: [] };
  const { top, bottom } = tree;
  const width = tree.width + 2 * LEAD;
  if (gate.operands.some(({ op }) => op !== 'pin')) {
    const plate = { rx: 5, fill: COLOUR.faint, 'fill-opacity': '0.09', stroke: 'none' };
    canvas.marks.push(rect(LEAD / 2, top * ROW, width - LEAD, (bottom - top) * ROW, plate));
  }
  tree.draw(canvas, width - LEAD, 0);
  const outputs = [{ row: 0, x: width - LEAD }];
  return { width, top, bottom, inputs: canvas.inputs, outputs, body: canvas.marks.join(''), swaps: swapsOf(gate) };
}

function bufferGlyph(inverted: boolean): Glyph {
  const tip = LEAD + 20;
  const end = tip + (inverted ? BUBBLE : 0);
  const triangle = path(`M${LEAD} -11L${tip} 0L${LEAD} 11Z`, { class: 'ds-buffer', fill: COLOUR.logic });
  return {
    ...{ width: end + LEAD, top: -2, bottom: 2, swaps: [] },
    inputs: [{ row: 0, x: LEAD }],
    outputs: [{ row: 0, x: end }],
    body: triangle + (inverted ? bubble(tip + BUBBLE / 2, 0) : ''),
  };
}

function treeOf(gate: Gate): Tree {
  if (gate.op === 'pin')
    return { width: 0, top: -1, bottom: 1, draw: ({ inputs }, x, row) => (inputs[gate.pin] = { row, x }) };
  const shape = shapeOf(gate);
  const trees = gate.operands.map(treeOf);
  const stacked = [0];
  for (let at = 1; at < trees.length; at++) stacked.push(stacked[at - 1]! + trees[at - 1]!.bottom - trees[at]!.top);
  const shift = Math.floor((shape.rows[0]! + shape.rows.at(-1)! - stacked.at(-1)!) / 2);
  const rows = stacked.map((row) => row + shift);
  // The outer wires turn last, so that none cross.
  const turns = rows.map((row, at) => (row === shape.rows[at] ? 0 : row < shape.rows[at]! ? at + 1 : rows.length - at));
  const bubbles = gate.operands.map(({ op, inverted }) => op === 'pin' && inverted);
  const front = bubbles.includes(true) ? BUBBLE : 0;
  const gap = front + (trees.some(({ width }) => width) ? ELBOW * largest(turns) + 4 : 0);
  const own = shape.width + (gate.inverted ? BUBBLE : 0);
  return {
    width: largest(trees.map(({ width }) => width)) + gap + own,
    top: Math.min(shape.top, rows[0]! + trees[0]!.top),
    bottom: Math.max(shape.bottom, rows.at(-1)! + trees.at(-1)!.bottom),
    draw(canvas, right, row) {
      const [left, y] = [right - own, row * ROW];
      trees.forEach((tree, at) => {
        const [from, to] = [(row + rows[at]!) * ROW, (row + shape.rows[at]!) * ROW];
        const end = left + shape.depth(at);
        const turn = turns[at] ? `H${left - front - ELBOW * turns[at]}V${to}` : '';
        tree.draw(canvas, left - gap, row + rows[at]!);
        canvas.marks.push(path(`M${left - gap} ${from}${turn}H${end}`));
        if (bubbles[at]) canvas.marks.push(bubble(end - BUBBLE / 2, to));
      });
      canvas.marks.push(element('g', { class: `ds-${gate.op}`, transform: `translate(${left} ${y})` }, shape.body));
      if (gate.inverted) canvas.marks.push(bubble(right - BUBBLE / 2, y));
    },
  };
}

interface Shape extends Pick<Glyph, 'width' | 'top' | 'bottom' | 'body'> {
  readonly rows: readonly number[];
  /** How far within the left edge an input ends. */
  depth(input: number): number;
}

function shapeOf({ op, operands }: Inner): Shape {
  const count = operands.length;
  const rows = operands.map((_, at) => 2 * at - count + 1);
  const half = count * ROW - 3;
  const length = Math.min(22 + 5 * count, 48);
  const common = { rows, top: -count, bottom: count, width: length };
  const fill = { fill: COLOUR.logic };
  const hollow = Math.round(half / 3);
  const depth = (input: number): number => round(hollow * (1 - ((rows[input]! * ROW) / half) ** 2));
  const back = (x: number): string => `M${x} ${half}Q${x + 2 * hollow} 0 ${x} ${-half}`;
  const shield = (x: number): string => {
    const [bend, tip] = [x + Math.round(0.7 * length), x + length];
    return path(`${back(x)}Q${bend} ${-half} ${tip} 0Q${bend} ${half} ${x} ${half}Z`, fill);
  };
  switch (op) {
    case 'and': {
      const radius = Math.min(half, 26);
      const body = path(`M0 ${-half}H${length - radius}A${radius} ${half} 0 0 1 ${length - radius} ${half}H0Z`, fill);
      return { ...common, body, depth: () => 0 };
    }
    case 'or':
      return { ...common, body: shield(0), depth };
    case 'xor':
      return { ...common, width: length + 5, body: path(back(0)) + shield(5), depth };
    case 'mux': {
      const marks = [
        path('M0 -20L24 -10V10L0 20Z', fill),
        path('M12 24V15'),
        text(3, -8, '0', NOTE),
        text(3, 8, '1', NOTE),
      ];
      return {
        rows: [-1, 1, 3],
        top: -3,
        bottom: 4,
        width: 24,
        body: marks.join(''),
        depth: (at) => (at === 2 ? 12 : 0),
      };
    }
  }
}

const pinsOf = (gate: Gate): number[] => (gate.op === 'pin' ? [gate.pin] : gate.operands.flatMap(pinsOf));

const looksOf = (gate: Gate): string =>
  `${gate.inverted ? '!' : ''}${gate.op}(${gate.op === 'pin' ? '' : gate.operands.map(looksOf).join()})`;

/** The inner sets come first. */
function swapsOf(gate: Gate): number[][][] {
  if (gate.op === 'pin') return [];
  const alike = gate.op === 'mux' ? [] : [...groupBy(gate.operands, looksOf).values()];
  return [...gate.operands.flatMap(swapsOf), ...alike.filter((set) => set.length > 1).map((set) => set.map(pinsOf))];
}
