/** Dot diagrams: inputs come down into the AND plane, terms run across, and sums go down out of the OR plane. */
import { ONE, type PlaArray, type PlaProgram, type Signal } from '@decksmith/logic';
import { listOf, once, plural, type Span } from '@decksmith/source';
import type { Drawing, DrawOptions } from '../drawing.ts';
import {
  Album,
  bubble,
  CENTRED,
  COLOUR,
  dot,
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
} from '../svg.ts';
import { namesOfArray, spansOfWires } from './wires.ts';

const [PAIR, SUM, TERM] = [28, 26, 14];
/** From the middle of a pair to each of its columns. */
const HALF = 6;
const BETWEEN = 48;
const DOT = 3.2;

export function drawArrays(program: PlaProgram, options: DrawOptions = {}): Drawing[] {
  const album = new Album();
  const spans = once(() => spansOfWires(program));
  return program.arrays.map((array, at) => {
    const { number, title } = namesOfArray(program, at);
    const { inputs, outputs, cover, pins } = array;
    const part =
      program.device && pins
        ? `${program.device.name}${pins.mode.name === 'plain' ? '' : `, ${pins.mode.name}`}: `
        : '';
    const notes = [
      `${part}${listOf([plural(inputs.length, 'input'), plural(cover.size, 'term'), plural(outputs.length, 'output')])}.`,
      'Of each pair of columns, the left is the input and the right its complement.',
    ];
    return album.add(`array-${number}`, title, () => ({ ...planes(array, program.wires, spans(), options), notes }));
  });
}

function planes(
  array: PlaArray,
  wires: readonly string[],
  spans: ReadonlyMap<Signal, Span>,
  options: DrawOptions,
): Figure {
  const { inputs, outputs, cover, inverted, flops, pins } = array;
  const nameOf = (wire: Signal): string => shortened(wires[wire]!, 32);
  const roomFor = (some: readonly Signal[]): number =>
    largest(some.map((wire) => widthOf(nameOf(wire)))) + (pins ? 22 : 4);
  const left = widthOf(`${cover.size}`, SMALL) + 8;
  const middle = left + PAIR * Math.max(1, inputs.length);
  const [sums, right] = [middle + BETWEEN, middle + BETWEEN + SUM * outputs.length];
  const top = roomFor(inputs) + 32;
  const bottom = top + TERM * (cover.size + 1);
  const hasRegisters = flops.some((flop) => flop !== undefined);
  const foot = bottom + (hasRegisters ? 70 : 42);
  const inputX = (input: number): number => left + PAIR * (input + 0.5);
  const outputX = (output: number): number => sums + SUM * (output + 0.5);
  const upright = (x: number, y: number, words: string, attributes = {}): string =>
    element('g', { transform: `translate(${x} ${y}) rotate(-90)` }, text(0, 0, words, attributes));
  const pinAt = (x: number, y: number, pin: number | undefined): string =>
    pin === undefined
      ? ''
      : rect(x - 9, y, 18, 14, { rx: 2, fill: COLOUR.port }) +
        text(x, y + 7, `${pin}`, { ...CENTRED, 'font-size': SMALL });
  const about = (wire: Signal, pin: number | undefined): string =>
    `${wires[wire]!}${pin === undefined ? '' : `, pin ${pin}`}`;

  const columns = inputs.map((wire, input) => {
    const [x, y, pin] = [inputX(input), top - 26, pins?.inputs[input]];
    return element(
      'g',
      { class: 'ds-input', ...sourceOf(options, spans.get(wire)) },
      tooltip(about(wire, pin)),
      upright(x, y - (pins ? 24 : 8), nameOf(wire)),
      path(`M${x} ${y - 6}V${y}`),
      pinAt(x, y - 20, pin),
      path(`M${x - HALF} ${y + 4}V${bottom}`, { class: 'ds-true', stroke: COLOUR.faint }),
      path(`M${x + HALF} ${y + 4}V${bottom}`, {
        class: 'ds-complement',
        stroke: COLOUR.faint,
        'stroke-dasharray': '3 2',
      }),
      path(`M${x - 10} ${y}h20l-10 16Z`, { fill: COLOUR.logic }),
      bubble(x + HALF + 0.5, y + 11),
    );
  });
  const ends = outputs.map((wire, output) => {
    const [x, y, pin] = [outputX(output), bottom + 8, pins?.outputs[output]];
    const isRegister = flops[output] !== undefined;
    const register = [
      rect(x - 9, y + 32, 18, 24, { class: 'ds-register', fill: COLOUR.storage }),
      path(`M${x - 9} ${y + 40}l5 4l-5 4`),
      text(x + 2, y + 38, 'D', { ...CENTRED, 'font-size': 8 }),
      text(x + 2, y + 50, 'Q', { ...CENTRED, 'font-size': 8 }),
    ];
    return element(
      'g',
      { class: 'ds-output', ...sourceOf(options, spans.get(wire)) },
      tooltip(
        about(wire, pin),
        `${isRegister ? 'takes at the clock' : 'is'} the ${inverted[output] ? 'complement of the ' : ''}sum`,
      ),
      path(`M${x} ${top}V${foot}`, { class: 'ds-sum', stroke: COLOUR.faint }),
      path(`M${x - 8} ${y}q8 7 16 0q0 13 -8 19q-8 -6 -8 -19Z`, { fill: COLOUR.logic }),
      inverted[output] ? bubble(x, y + 22) : '',
      ...(isRegister ? register : []),
      pinAt(x, foot, pin),
      upright(x, foot + (pins ? 18 : 4), nameOf(wire), ENDING),
    );
  });
  const terms = cover.indices().map((cube) => {
    const y = top + TERM * (cube + 1);
    const [bound, fed] = [cover.boundInputs(cube), cover.outputsOf(cube)];
    const isTrue = (input: number): boolean => cover.input(cube, input) === ONE;
    const product = bound.map((input) => `${isTrue(input) ? '' : '!'}${wires[inputs[input]!]!}`).join(' & ');
    const span = fed.map((output) => spans.get(outputs[output]!)).find((one) => one);
    return element(
      'g',
      { class: 'ds-term', ...sourceOf(options, span) },
      tooltip(product || '1', `feeds ${listOf(fed.map((output) => wires[outputs[output]!]!))}`),
      rect(0, y - TERM / 2, right, TERM, { class: 'ds-area', stroke: 'none', 'pointer-events': 'all' }),
      text(left - 5, y, `${cube + 1}`, { ...ENDING, ...NOTE }),
      path(`M${left} ${y}H${right}`, { stroke: COLOUR.faint }),
      path(`M${middle + BETWEEN / 2 - 7} ${y - 5}h8a5 5 0 0 1 0 10h-8Z`, { fill: COLOUR.logic }),
      ...bound.map((input) => dot(inputX(input) + (isTrue(input) ? -HALF : HALF), y, DOT, COLOUR.wire)),
      ...fed.map((output) => dot(outputX(output), y, DOT, COLOUR.warning)),
    );
  });
  const plate = { rx: 4, fill: COLOUR.shade, stroke: 'none' };
  const plates = [
    rect(left, top, middle - left, bottom - top, plate),
    rect(sums, top, right - sums, bottom - top, plate),
    text((left + middle) / 2, bottom + 12, 'AND', { ...CENTRED, ...NOTE }),
    text((sums + right) / 2, top - 10, 'OR', { ...CENTRED, ...NOTE }),
  ];
  return { width: right, height: foot + roomFor(outputs), content: [...plates, ...columns, ...ends, ...terms] };
}
