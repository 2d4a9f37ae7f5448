/** The ways to wire a library's flip-flops for what a design asks of one. */
import {
  evaluateFormula,
  type FlipFlopCell,
  type Formula,
  genericFlipFlop,
  type Library,
  variableWord,
} from '@decksmith/logic';

/** What a pin is given. A pin's signal is twice one of these, plus 1 if it is complemented. */
export const [CONSTANT, DATA, ENABLE, RESET] = [0, 1, 2, 3];
const STATE = 4;

export interface Behaviour {
  readonly hasEnable: boolean;
  readonly reset: 'none' | 'sync' | 'async';
  /** What the reset gives. */
  readonly value: boolean;
}

export interface FlipFlopWiring {
  readonly cell: FlipFlopCell;
  readonly pins: readonly number[];
  /** The smallest cell that takes the same signals and has an inverted output. It may be `cell`. */
  readonly twin?: FlipFlopCell | undefined;
}

/** Eight signals are tried on each. */
const MOST_CLOCKED_PINS = 5;

const wordOf = (signal: number): number =>
  (signal >> 1 === CONSTANT ? 0 : variableWord(signal >> 1, 0)) ^ -(signal & 1);
const NEVER: Formula = { op: 'const', value: false };

export class FlipFlopWirings {
  private readonly known = new Map<string, FlipFlopWiring | undefined>();
  private readonly cells: readonly FlipFlopCell[];

  constructor(private readonly library: Library) {
    this.cells = library.flipFlops.filter(({ dontUse }) => !dontUse).sort((a, b) => a.area - b.area);
  }

  /** Of the smallest cell that can do it. */
  find(behaviour: Behaviour): FlipFlopWiring | undefined {
    const key = JSON.stringify(behaviour);
    if (!this.known.has(key)) {
      let found: FlipFlopWiring | undefined;
      for (const cell of this.cells) found ??= wire(cell, behaviour);
      const isTwin = (cell: FlipFlopCell): boolean =>
        cell.inverted !== undefined && wire(cell, behaviour)?.pins.join() === found!.pins.join();
      this.known.set(key, found && { ...found, twin: this.cells.find(isTwin) });
    }
    return this.known.get(key);
  }

  /** For a library that has none of the kind. Its name is none of the library's. */
  generic(hasReset: boolean): FlipFlopWiring {
    const key = `generic ${hasReset}`;
    if (!this.known.has(key)) {
      this.known.set(key, {
        cell: genericFlipFlop(hasReset, this.library),
        pins: hasReset ? [2 * DATA, 2 * RESET] : [2 * DATA],
      });
    }
    return this.known.get(key)!;
  }
}

function wire(cell: FlipFlopCell, { hasEnable, reset, value }: Behaviour): FlipFlopWiring | undefined {
  const { inputs, next, clear = NEVER, preset = NEVER } = cell;
  const [data, enable, line, state] = [DATA, ENABLE, RESET, STATE].map((signal) => wordOf(2 * signal)) as [
    number,
    number,
    number,
    number,
  ];
  const loaded = hasEnable ? (enable & data) | (~enable & state) : data;
  const wanted = reset !== 'sync' ? loaded : value ? loaded | line : loaded & ~line;
  const forcing = reset === 'async' ? line : 0;

  const pins = inputs.map(() => 2 * CONSTANT);
  const result = (formula: Formula): number => evaluateFormula(formula, (pin) => wordOf(pins[pin] ?? 2 * STATE));
  /** Tries the signals on some pins, constants and true signals first. */
  const search = (places: readonly number[], signals: readonly number[], isRight: () => boolean): boolean =>
    places.length === 0
      ? isRight()
      : signals.some((signal) => ((pins[places[0]!] = signal), search(places.slice(1), signals, isRight)));
  const both = (...signals: number[]): number[] => signals.flatMap((signal) => [2 * signal, 2 * signal + 1]);

  const forcers = [...inputs.keys()].filter((pin) => reads(clear, pin) || reads(preset, pin));
  const clocked = [...inputs.keys()].filter((pin) => !forcers.includes(pin));
  const signals = both(CONSTANT, DATA, ...(hasEnable ? [ENABLE] : []), ...(reset === 'sync' ? [RESET] : []));
  const fits =
    Math.max(forcers.length, clocked.length) <= MOST_CLOCKED_PINS &&
    search(
      forcers,
      both(CONSTANT, RESET),
      () => result(value ? preset : clear) === forcing && result(value ? clear : preset) === 0,
    ) &&
    search(clocked, signals, () => result(next) === wanted);
  return fits ? { cell, pins } : undefined;
}

function reads(formula: Formula, pin: number): boolean {
  if (formula.op === 'pin' || formula.op === 'const') return formula.op === 'pin' && formula.pin === pin;
  return (formula.op === 'not' ? [formula.operand] : formula.operands).some((operand) => reads(operand, pin));
}
