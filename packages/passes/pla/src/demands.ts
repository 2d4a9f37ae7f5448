/** The signals that the arrays must produce, and the places that the user wants for signals. */
import { flatBitName, type NameTable } from '@decksmith/ir';
import { type Device, HIGH, type Literal, type Network, type PinRequest, signalsOf } from '@decksmith/logic';
import type { Flip } from '@decksmith/minimize';
import { DiagnosticList, didYouMean, listOf } from '@decksmith/source';
import type { Target } from './target.ts';
import { wireNames } from './wires.ts';

export interface Demand {
  readonly name: string;
  /** Its value in the network; for a register, its next value. */
  readonly literal: Literal;
  /** The first of the shell's sinks that it serves. */
  readonly sink: number;
  /** For a register within the device, its place in the shell's `flops`. */
  readonly flop?: number | undefined;
  /** Whether its sum must be of the complement. */
  readonly flip: Flip;
  /** Whether its pin carries the complement, so that it powers up at the right value. */
  readonly isOpposite: boolean;
}

/** A request, resolved. The signal is a demand or a source's literal. */
export interface Place {
  readonly signal: Demand | Literal;
  readonly isInput: boolean;
  /** Counted from 0. */
  readonly array: number;
  readonly request: PinRequest;
}

export interface Demands {
  readonly list: readonly Demand[];
  /** For each sink of the shell; undefined where a wire from a source or a constant will do. */
  readonly ofSinks: readonly (Demand | undefined)[];
  readonly places: readonly Place[];
  readonly names: ReadonlyMap<Literal, string>;
  readonly taken: NameTable;
}

export interface DemandOptions {
  readonly pins?: readonly PinRequest[] | undefined;
  /** Whether each output port gets a column of its own, even if it is a constant or the same as another signal. */
  readonly ownColumns?: boolean | undefined;
  /** Whether registers within a device must power up at their starting values. */
  readonly keepsStart?: boolean | undefined;
}

/** What an output's sum must be. A register is described by its starting value. */
export function flipFor({ device }: Target, start: boolean | undefined, keepsStart = true): Flip {
  if (!device) return false;
  return start !== undefined && keepsStart && device.polarity === 'after' ? start : undefined;
}

export function demandsOf(
  network: Network,
  target: Target,
  { pins = [], ownColumns = false, keepsStart = true }: DemandOptions,
): Demands {
  const { shell, aig } = network;
  const { names, taken } = wireNames(network);
  const ports = shell.outputs.flatMap((port) => port.bits.map((_, offset) => flatBitName(port, offset)));
  const wished = new Set(pins.map(({ name }) => spelling(name)));
  const opposites = new Map<string, string>();
  const registers = (target.device?.polarity ? shell.flops : []).map(
    ({ register, offset, next, initial }, flop): Demand => {
      const isOpposite = keepsStart && !initial && target.device!.polarity === 'before';
      if (isOpposite && !opposites.has(register.name)) opposites.set(register.name, taken.claim(`${register.name}_n`));
      const name = flatBitName(
        { ...register, name: isOpposite ? opposites.get(register.name)! : register.name },
        offset,
      );
      return {
        name,
        literal: next,
        sink: ports.length + flop,
        flop,
        flip: flipFor(target, initial, keepsStart),
        isOpposite,
      };
    },
  );
  const held = new Map(registers.map((demand, flop) => [shell.flops[flop]!.output, demand]));

  const shared = new Map<Literal, Demand>();
  const ofSinks = signalsOf(shell).sinks.map((literal, sink): Demand | undefined => {
    const [port, register] = [ports[sink], held.get(literal & ~1)];
    if (registers[sink - ports.length]) return registers[sink - ports.length];
    if (register && register.isOpposite === ((literal & 1) === 1) && !ownColumns) return register;
    if (register && !register.isOpposite && register.name === port) return register;
    const isOwn = port !== undefined && (ownColumns || wished.has(spelling(port)));
    if (!isOwn && (literal <= HIGH || (!register && !(literal & 1) && !aig.isAnd(literal >> 1)))) return undefined;
    if (!isOwn && shared.has(literal)) return shared.get(literal);
    const demand = {
      name: port ?? names.get(literal) ?? taken.numbered('n'),
      literal,
      sink,
      flip: flipFor(target, undefined),
      isOpposite: false,
    };
    if (!shared.has(literal)) shared.set(literal, demand);
    return demand;
  });

  const list = [...new Set(ofSinks)].filter((demand) => demand !== undefined);
  const signals = new Map<string, Demand | Literal>(
    signalsOf(shell).sources.map((literal) => [names.get(literal)!, held.get(literal) ?? literal]),
  );
  for (const demand of list) signals.set(demand.name, demand);
  ports.forEach((name, sink) => ofSinks[sink] && signals.set(name, ofSinks[sink]));
  return { list, ofSinks, places: target.device ? placesOf(pins, signals, target.device) : [], names, taken };
}

/** `a(3)` and `A[3]` are one name. */
const spelling = (name: string): string => name.toUpperCase().replace(/\((\d+)\)$/, '[$1]');

const SUPPLIES = /^(?:GND|VSS|VCC|VDD|NC|CLK|CLOCK|[/!]?[OC]E(?:_N)?)$/i;

function placesOf(
  requests: readonly PinRequest[],
  signals: ReadonlyMap<string, Demand | Literal>,
  device: Device,
): Place[] {
  const diagnostics = new DiagnosticList();
  const loosely = new Map([...signals].map(([name, signal]) => [spelling(name), signal]));
  const places: Place[] = [];
  for (const request of requests) {
    const { name, pin, span } = request;
    const signal = signals.get(name) ?? loosely.get(spelling(name));
    if (signal === undefined && SUPPLIES.test(name) && (/^NC$/i.test(name) || isReserved(device, pin))) continue;
    if (signal === undefined) {
      const bits = [...signals.keys()].filter((other) => spelling(other).startsWith(`${spelling(name)}[`));
      const hint = bits.length
        ? `name each bit, as in ${bits[0]!}`
        : (didYouMean(name, signals.keys()) ?? `the signals are ${listOf([...signals.keys()])}`);
      diagnostics.error('undeclared', span, `the arrays have no signal ${name}`, { hint });
      continue;
    }
    const place = {
      signal,
      isInput: typeof signal === 'number' || (request.isInput ?? false),
      array: (request.array ?? 1) - 1,
      request,
    };
    const usable = [
      ...new Set(
        device.modes.flatMap(({ inputs, cells }) => [
          ...(place.isInput ? inputs : []),
          ...cells.filter(({ readable }) => readable || !place.isInput).map((cell) => cell.pin),
        ]),
      ),
    ];
    const rival = places.find(({ array, isInput, ...other }) =>
      array === place.array
        ? other.request.pin === pin || (other.signal === signal && isInput === place.isInput)
        : other.signal === signal && !isInput && !place.isInput,
    );
    if (!usable.includes(pin))
      diagnostics.error(
        'bad-pin',
        span,
        `pin ${pin} of the ${device.name} cannot be an ${place.isInput ? 'input' : 'output'}`,
        { hint: `use one of ${usable.sort((a, b) => a - b).join(', ')}` },
      );
    else if (rival)
      diagnostics.error(
        'bad-pin',
        span,
        rival.signal === signal ? `${name} has a pin already` : `pin ${pin} is taken by ${rival.request.name}`,
        { related: [{ span: rival.request.span, message: 'it is given here' }] },
      );
    else places.push(place);
  }
  diagnostics.stopOnErrors();
  return places;
}

const isReserved = ({ pins, modes }: Device, pin: number): boolean =>
  pin === pins || pin === pins / 2 || modes.some(({ clock, enable }) => pin === clock || pin === enable);
