/** How each kind of part looks, and what is on its pins. */
import { flatBitName } from '@decksmith/ir';
import { type Cell, evaluateFormula, type FlipFlopCell, foldFormula, type Signal } from '@decksmith/logic';
import { COLOUR } from '../svg.ts';
import { blockGlyph, jointGlyph, tieGlyph } from './blocks.ts';
import type { Connections } from './connections.ts';
import { gatesOf } from './decompose.ts';
import { gateGlyph } from './gates.ts';
import type { Glyph } from './glyph.ts';
import type { NamedPart, NamedPin } from './module.ts';

/** One bit of a pin, or several that are drawn as a bus, leftmost first. */
export interface Contact {
  readonly name: string;
  readonly nets: readonly Signal[];
}

export interface Look {
  readonly glyph: Glyph;
  /** In the order of the glyph's slots. */
  readonly inputs: readonly Contact[];
  readonly outputs: readonly Contact[];
  readonly above?: string;
  readonly below?: string;
}

const SHORTEST_BUS = 3;
const NUMBERED = /^(.*[[_])(0|[1-9]\d{0,8})(\]?)$/s;

/** `A[7:0]` or `A_7..0`, from the first name and the last. */
export function rangeName(names: readonly string[]): string {
  if (names.length === 1) return names[0]!;
  const [, stem, first, close] = NUMBERED.exec(names[0]!)!;
  return `${stem!}${first!}${close ? ':' : '..'}${NUMBERED.exec(names.at(-1)!)![2]!}${close!}`;
}

/** Divides a pin where the names of its nets stop counting up or down. */
export function contactsOf(pin: NamedPin, bits: readonly Signal[], { module, ports }: Connections): Contact[] {
  const runs: { offsets: number[]; kind: string | undefined; last: number; step: number }[] = [];
  for (let offset = bits.length - 1; offset >= 0; offset--) {
    const [, stem, digits, close] = NUMBERED.exec(module.names[bits[offset]!]!) ?? [];
    const kind = stem && `${stem}${close!} ${ports.get(bits[offset]!) ?? ''}`;
    const run = runs.at(-1);
    const step = Number(digits) - (run?.last ?? NaN);
    if (run && run.kind === kind && Math.abs(step) === 1 && step !== -run.step) {
      run.offsets.push(offset);
      [run.last, run.step] = [Number(digits), step];
    } else runs.push({ offsets: [offset], kind, last: Number(digits), step: 0 });
  }
  return runs
    .flatMap(({ offsets }) => (offsets.length < SHORTEST_BUS ? offsets.map((offset) => [offset]) : [offsets]))
    .map((offsets) => ({
      name: rangeName(offsets.map((offset) => flatBitName(pin, offset))),
      nets: offsets.map((offset) => bits[offset]!),
    }));
}

export function formulaText({ formula, inputs }: Cell): string {
  const whole = foldFormula(formula, {
    pin: (pin) => inputs[pin]!,
    constant: (value) => `${+value}`,
    not: (operand) => `!${operand}`,
    gate: (op, operands) => `(${operands.join({ and: ' & ', or: ' | ', xor: ' ^ ' }[op])})`,
  });
  return 'operands' in formula ? whole.slice(1, -1) : whole;
}

/** Keeps the glyph of each cell, which takes a search to find. */
export class Looks {
  private readonly glyphs = new Map<Cell, Glyph>();

  of(part: NamedPart, connections: Connections): Look {
    const { type, name, nets } = part;
    const contacts = (direction: NamedPin['direction']): Contact[] =>
      type.pins.flatMap((pin, at) => (pin.direction === direction ? contactsOf(pin, nets[at]!, connections) : []));
    const [inputs, outputs] = [contacts('input'), contacts('output')];
    switch (type.kind) {
      case 'cell': {
        const { cell } = type;
        if (!this.glyphs.has(cell)) this.glyphs.set(cell, cellGlyph(cell));
        return { glyph: this.glyphs.get(cell)!, inputs, outputs, below: cell.isJoint ? undefined : cell.name };
      }
      case 'flip-flop': {
        const [clock, ...data] = inputs;
        const pins = data.map((pin, at) => ({ ...pin, inverted: actsWhenLow(type.cell, at) }));
        const ends = outputs.map((pin, at) => ({ ...pin, inverted: at === 1 }));
        const glyph = blockGlyph([...pins, { name: '', isClock: true }], ends, COLOUR.storage);
        return { glyph, inputs: [...data, clock!], outputs, above: name, below: type.cell.name };
      }
      case 'memory': {
        const pins = inputs.map((pin, at) => ({ ...pin, isClock: at === 0 }));
        const below = `memory ${type.memory.words} × ${type.memory.width}`;
        return { glyph: blockGlyph(pins, outputs, COLOUR.storage), inputs, outputs, above: name, below };
      }
      case 'module':
      case 'element': {
        const isClocked = type.kind === 'module' && type.module.shell.clocked;
        const pins = inputs.map((pin, at) => ({ ...pin, isClock: isClocked && at === 0 }));
        const below = `${type.kind} ${type.name}`;
        return { glyph: blockGlyph(pins, outputs, COLOUR.shade), inputs, outputs, above: name, below };
      }
    }
  }
}

function cellGlyph(cell: Cell): Glyph {
  if (cell.isJoint) return jointGlyph();
  if (cell.inputs.length === 0) return tieGlyph(evaluateFormula(cell.formula, () => 0) !== 0);
  const gate = gatesOf(cell);
  const pins = cell.inputs.map((name) => ({ name }));
  return gate ? gateGlyph(gate) : blockGlyph(pins, [{ name: cell.output }], COLOUR.logic);
}

const actsWhenLow = ({ clear, preset }: FlipFlopCell, pin: number): boolean =>
  [clear, preset].some((when) => when?.op === 'not' && when.operand.op === 'pin' && when.operand.pin === pin);
