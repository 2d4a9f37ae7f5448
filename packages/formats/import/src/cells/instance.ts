import type { Aig, Literal } from '@decksmith/logic';
import { didYouMean, fail, plural, type Span } from '@decksmith/source';
import type { Circuit } from '../circuit.ts';

export interface Pin {
  /** Rightmost first. There are none if the pin is left open. */
  readonly bits: readonly Literal[];
  readonly span: Span;
  /** It has a number with no width of its own. */
  readonly unsized?: boolean;
}

export interface Placement {
  readonly type: string;
  /** The path of the instances around it, such as `cpu.alu.`. */
  readonly prefix: string;
  readonly name: string;
  readonly span: Span;
  /** By name, or by position. */
  readonly pins: ReadonlyMap<string | number, Pin>;
  /** Numbers are binary digits, among which may be `x`. */
  readonly parameters: ReadonlyMap<string, string>;
}

/** One use of a cell or a module. It checks the connections as they are asked for. */
export class Instance {
  readonly aig: Aig;
  readonly type: string;
  readonly prefix: string;
  /** With the prefix. */
  readonly name: string;
  readonly span: Span;
  readonly parameters: Placement['parameters'];
  private pins: Placement['pins'];
  private isByPosition: boolean;
  private readonly asked = new Set<string>();

  constructor(
    readonly circuit: Circuit,
    { type, prefix, name, span, pins, parameters }: Placement,
  ) {
    this.aig = circuit.aig;
    this.type = type;
    this.prefix = prefix;
    this.name = prefix + name;
    this.span = span;
    this.pins = pins;
    this.isByPosition = typeof pins.keys().next().value === 'number';
    this.parameters = parameters;
  }

  /** Gives names to the pins that are connected by position. */
  namePins(names: readonly string[]): void {
    if (!this.isByPosition) return;
    const nameAt = (position: number, { span }: Pin): string =>
      names[position] ?? fail('argument-count', span, `${this.type} has only ${plural(names.length, 'port')}`);
    this.pins = new Map(Array.from(this.pins, ([position, pin]) => [nameAt(Number(position), pin), pin]));
    this.isByPosition = false;
  }

  /** Undefined if it is left open. */
  connection(name: string, width?: number): readonly Literal[] | undefined {
    if (this.isByPosition)
      fail('unsupported', this.span, `the order of the pins of ${this.type} is not known`, {
        hint: "connect them by name, or add the cell's model to the file",
      });
    this.asked.add(name);
    const pin = this.pins.get(name);
    if (!pin?.bits.length) return undefined;
    const { bits, span, unsized } = pin;
    if (width === undefined || bits.length === width) return bits;
    if (unsized && !bits.slice(width).some(Boolean)) return Array.from({ length: width }, (_, bit) => bits[bit] ?? 0);
    fail('width-mismatch', span, `${name} of ${this.type} has ${plural(width, 'bit')}, but is given ${bits.length}`);
  }

  input(name: string, width?: number): readonly Literal[] {
    const bits = this.connection(name, width);
    if (bits) return bits;
    if (!width && this.pins.has(name)) return [];
    const others = [...this.pins.keys()].map(String).filter((pin) => !this.asked.has(pin));
    fail('undriven', this.span, `the pin ${name} of ${this.type} is not connected`, {
      hint: others.length && !this.pins.has(name) ? `see whether it is meant by ${others.join(' or ')}` : 'connect it',
    });
  }

  bit(name: string): Literal {
    return this.input(name, 1)[0]!;
  }

  output(name: string, values: readonly Literal[]): void {
    this.connection(name, values.length)?.forEach((net, offset) => this.circuit.drive(net, values[offset]!, this.span));
  }

  digits(name: string, otherwise?: string): string {
    const digits = this.parameters.get(name) ?? otherwise;
    if (digits === undefined) fail('missing-parameter', this.span, `${this.type} needs the parameter ${name}`);
    if (/[^01x]/.test(digits)) fail('bad-constant', this.span, `the parameter ${name} of ${this.type} is no number`);
    return digits;
  }

  number(name: string, otherwise?: number): number {
    return parseInt(`0${this.digits(name, otherwise?.toString(2)).replaceAll('x', '0')}`, 2);
  }

  /** Refuses a pin that the cell has not asked for. */
  checkPins(): void {
    for (const [name, { span }] of this.pins)
      if (!this.asked.has(String(name)))
        fail('unknown-pin', span, `${this.type} has no pin ${name}`, {
          hint: didYouMean(String(name), this.asked) ?? `it has ${[...this.asked].slice(0, 12).join(', ')}`,
        });
  }
}
