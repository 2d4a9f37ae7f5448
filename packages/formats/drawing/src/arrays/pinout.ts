import { type Device, type PlaArray, type PlaProgram, type Signal, wiresByPin } from '@decksmith/logic';
import { once, type Span } from '@decksmith/source';
import type { Drawing, DrawOptions } from '../drawing.ts';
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
} from '../svg.ts';
import { namesOfArray, spansOfWires } from './wires.ts';

const [PITCH, BODY, LEG, ARROW] = [22, 124, 20, 20];

interface Pin {
  readonly name: string;
  readonly use: 'in' | 'out' | 'reg' | 'clock' | 'tie low' | 'supply' | 'unused';
  readonly span?: Span | undefined;
}

/** One for each array. There are none unless the program is for a device. */
export function drawPinouts(program: PlaProgram, options: DrawOptions = {}): Drawing[] {
  const { device, arrays } = program;
  if (!device) return [];
  const album = new Album();
  const spans = once(() => spansOfWires(program));
  return arrays.map((array, at) => {
    const { number, title } = namesOfArray(program, at);
    return album.add(`pinout-${number}`, `${title}: pins`, () => ({
      ...outline(device, pinsOf(program, array, spans()), options),
      notes: [`${device.name} in a DIP of ${device.pins} pins, from above.`],
    }));
  });
}

function pinsOf({ device, wires, shell }: PlaProgram, array: PlaArray, spans: ReadonlyMap<Signal, Span>): Pin[] {
  const { mode, outputs } = array.pins!;
  const used = wiresByPin(array);
  return Array.from({ length: device!.pins }, (_, at): Pin => {
    const [pin, wire] = [at + 1, used.get(at + 1)];
    if (wire !== undefined) {
      const output = outputs.indexOf(pin);
      const use = output < 0 ? 'in' : array.flops[output] === undefined ? 'out' : 'reg';
      return { name: wires[wire]!, use, span: spans.get(wire) };
    }
    if (pin === mode.clock) return { name: shell.clockName ?? 'CLK', use: 'clock' };
    if (pin === mode.enable) return { name: '/ENABLE', use: 'tie low' };
    if (pin === device!.pins || pin === device!.pins / 2)
      return { name: pin === device!.pins ? 'VCC' : 'GND', use: 'supply' };
    return { name: '', use: 'unused' };
  });
}

function outline(device: Device, pins: readonly Pin[], options: DrawOptions): Figure {
  const half = pins.length / 2;
  const roomFor = (some: readonly Pin[]): number =>
    largest(some.map(({ name }) => widthOf(shortened(name, 32)))) + LEG + ARROW + 4;
  const left = roomFor(pins.slice(0, half));
  const [middle, height] = [left + BODY / 2, PITCH * (half + 1)];
  const legs = pins.map(({ name, use, span }, at) => {
    const [side, row] = at < half ? [-1, at] : [1, pins.length - 1 - at];
    const [edge, y] = [middle + (side * BODY) / 2, PITCH * (row + 1)];
    const [near, far] = [edge + side * (LEG + 2), edge + side * (LEG + ARROW - 2)];
    const isSignal = use === 'in' || use === 'out' || use === 'reg';
    const [tail, tip] = use === 'out' || use === 'reg' ? [near, far] : [far, near];
    const back = 6 * Math.sign(tail - tip);
    const arrow = path(`M${tail} ${y}H${tip}l${back} -3v6l${-back} -3`, { stroke: COLOUR.wire, fill: COLOUR.wire });
    const fill = isSignal
      ? use === 'reg'
        ? COLOUR.storage
        : COLOUR.port
      : use === 'unused'
        ? COLOUR.paper
        : COLOUR.rule;
    return element(
      'g',
      { class: 'ds-leg', ...(isSignal && sourceOf(options, span)) },
      tooltip(`pin ${at + 1}: ${name && `${name}, `}${use}`),
      rect(side < 0 ? edge - LEG : edge, y - 7, LEG, 14, { fill }),
      text(edge + (side * LEG) / 2, y, `${at + 1}`, { ...CENTRED, 'font-size': SMALL }),
      use === 'supply' || use === 'unused' ? '' : text(edge - side * 5, y, use, { ...NOTE, ...(side > 0 && ENDING) }),
      use === 'supply' || use === 'unused' ? '' : arrow,
      name &&
        text(far + side * 5, y, shortened(name, 32), {
          ...(side < 0 && ENDING),
          fill: isSignal ? COLOUR.ink : COLOUR.faint,
        }),
    );
  });
  const body = path(`M${left} 0H${middle - 10}a10 10 0 0 0 20 0H${left + BODY}V${height}H${left}Z`, {
    fill: COLOUR.shade,
    'stroke-width': 1.5,
  });
  const marking = element(
    'g',
    { transform: `translate(${middle} ${height / 2}) rotate(-90)` },
    text(0, 0, device.name, { ...CENTRED, 'font-size': 15, 'font-weight': 'bold' }),
  );
  return { width: left + BODY + roomFor(pins.slice(half)), height, content: [body, marking, ...legs] };
}
