/** The signals of one definition, and what its references select. */
import { quote } from '@decksmith/parser-kit';
import { type DiagnosticList, fail, limits, type Span } from '@decksmith/source';
import { failQuietly, failTwice, hintAmong } from './errors.ts';
import type { Definition, Reference } from './syntax.ts';

export interface Signal {
  readonly name: string;
  readonly role: 'input' | 'output' | 'local';
  /** The indices of a bus, as they are written. */
  readonly range: Reference['range'];
  /** Its bits, lowest index first. */
  readonly bits: readonly Bit[];
  readonly span: Span;
}

export interface Bit {
  readonly signal: Signal;
  readonly offset: number;
}

/** Beyond this, the formats that we write cannot number a bit. */
const MOST_INDEX = 2 ** 31 - 1;

export const lowestOf = ({ range }: Signal): number => (range ? Math.min(range.from, range.to) : 0);

export const bitText = ({ signal, offset }: Bit): string =>
  signal.range ? `${signal.name}[${lowestOf(signal) + offset}]` : signal.name;

/** In the order in which they are written. */
export function indicesOf(reference: Reference): number[] {
  const { from, to } = reference.range ?? { from: 0, to: 0 };
  if (Math.max(from, to) > MOST_INDEX || Math.abs(to - from) >= limits.width) {
    fail(
      'limit',
      reference.span,
      `${quote(reference)} has more than ${limits.width} elements, or an index above ${MOST_INDEX}`,
      {
        hint: 'divide it into several, and count from 0',
      },
    );
  }
  return Array.from({ length: Math.abs(to - from) + 1 }, (_, at) => (from <= to ? from + at : from - at));
}

export class Signals {
  readonly all = new Map<string, Signal>();
  /** The bits of the ports, in the order in which arguments fill them. */
  readonly pins: Bit[] = [];
  /** Every declaration is sound. */
  readonly isWhole: boolean = true;

  constructor(
    private readonly definition: Definition,
    diagnostics: DiagnosticList,
  ) {
    for (const group of [...definition.ports, ...definition.locals]) {
      const isPort = group.direction.span.start <= definition.ports.at(-1)!.direction.span.start;
      const isInput = group.direction.type === 'IN';
      if (isInput && !isPort) {
        diagnostics.error('bad-declaration', group.direction.span, 'a local signal cannot be an input', {
          hint: 'declare it as IO, or make it a port',
        });
      }
      for (const reference of group.signals) {
        const signal = diagnostics.attempt(() =>
          this.declare(reference, !isPort ? 'local' : isInput ? 'input' : 'output'),
        );
        if (!signal) this.isWhole = false;
        else if (isPort) for (const bit of this.select(reference)) this.pins.push(bit);
      }
    }
  }

  /** A bus without a range is all of it. */
  select(reference: Reference): Bit[] {
    const { name, span } = reference;
    const signal = this.all.get(name);
    if (!signal) {
      if (!this.isWhole) failQuietly();
      fail('undeclared', span, `${this.definition.name.text} has no signal ${name}`, {
        hint: hintAmong(name, [...this.all.keys()]) ?? `declare it before BEGIN, as ${name}: IO;`,
      });
    }
    const range = reference.range ?? signal.range;
    const bits = indicesOf({ ...reference, ...(range && { range }) }).map(
      (index) => signal.bits[index - lowestOf(signal)],
    );
    if ((signal.range ?? !range) && bits.every((bit) => bit !== undefined)) return bits;
    fail('out-of-range', span, `${name} has no such ${signal.range ? 'element' : 'elements, since it is no bus'}`, {
      hint: `it is declared as ${quote(signal)}`,
    });
  }

  private declare(reference: Reference, role: Signal['role']): Signal {
    const { name, range, span } = reference;
    const other = this.all.get(name);
    if (other) failTwice(name, span, other.span);
    if (range?.kind === 'copies')
      fail('bad-declaration', span, 'a dash repeats an instance, and declares no bus', {
        hint: `write ${name}[${range.from}..${range.to}]`,
      });
    const bits: Bit[] = [];
    const signal = { name, role, range, bits, span };
    for (const offset of indicesOf(reference).keys()) bits.push({ signal, offset });
    this.all.set(name, signal);
    return signal;
  }
}
