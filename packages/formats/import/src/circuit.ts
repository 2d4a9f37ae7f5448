/**
 * The builder that all readers share.
 *
 * A file may use a net before it drives it. So a reader works in a draft graph where each net is an input node, and says
 * later what drives it. `finish` follows the drivers, which judges loops bit by bit whatever the size of the cells.
 */
import { flatBitName, rangeLength, type Shape } from '@decksmith/ir';
import { Aig, type Label, type Literal, type Memory, type Origin, type Port } from '@decksmith/logic';
import { DiagnosticList, fail, limits, type Span } from '@decksmith/source';
import { digitAt } from './digits.ts';

export interface Located extends Origin {
  readonly span: Span;
}

export interface DraftPort extends Port {
  readonly span: Span;
  /** It stands for a pin of a black box, and takes this name if another port has its own. */
  readonly pinName?: string;
}

export interface Net extends Label {
  readonly terminal: Located;
  /** A tool made up its name, which is good for a message but not for a label. */
  generated: boolean;
  driver: Literal | undefined;
  drivenAt: Span | undefined;
}

interface Storage {
  readonly span: Span;
  /** It acts when this rises. Undefined where the format leaves the clock unsaid. */
  readonly clock?: Literal | undefined;
}

export interface DraftFlop extends Storage {
  /** The net that it drives, which names it. */
  readonly net: Literal;
  readonly data: Literal;
  /** Undefined where the file leaves it open. */
  initial: boolean | undefined;
  readonly enable?: Literal | undefined;
  /** While these are 1, it is at once 0, and at once 1. */
  readonly clear?: Literal | undefined;
  readonly preset?: Literal | undefined;
}

type DraftMemory = Omit<Memory, 'facility' | 'span'> & Storage;

export class Circuit {
  readonly aig = new Aig();
  readonly diagnostics = new DiagnosticList();
  /** By node. An input node that is no net is a source: a port's bit, a flip-flop's state, or a memory's data. */
  readonly nets: (Net | undefined)[] = [];
  readonly inputs: DraftPort[] = [];
  readonly outputs: DraftPort[] = [];
  readonly flops: (DraftFlop & { readonly state: Literal })[] = [];
  readonly memories: DraftMemory[] = [];
  /** Nets that the file calls clocks, whatever they drive. */
  readonly clocks: Storage[] = [];
  /** Starting values that the file gives to nets, for the flip-flops behind them. */
  readonly initials = new Map<Literal, boolean>();
  private netCount = 0;

  /** @param flat Whether the format has only single bits, so that vectors must be told from their names. */
  constructor(
    readonly name: string,
    readonly flat: boolean,
  ) {}

  net(terminal: Located, offset = 0, generated = false): Literal {
    if (++this.netCount > limits.gates) fail('limit', terminal.span, `there are more than ${limits.gates} nets`);
    const literal = this.aig.addInput();
    while (this.nets.length < literal >> 1) this.nets.push(undefined);
    this.nets.push({ terminal, offset, generated, driver: undefined, drivenAt: undefined });
    return literal;
  }

  /** The nets of a vector or of one bit, rightmost first. */
  wire(terminal: Located, generated = false): Literal[] {
    const width = terminal.shape[0] ? rangeLength(terminal.shape[0]) : 1;
    checkWidth(width, terminal.name, terminal.span);
    return Array.from({ length: width }, (_, offset) => this.net(terminal, offset, generated));
  }

  drive(literal: Literal, driver: Literal, span: Span): void {
    const net = literal & 1 ? undefined : this.nets[literal >> 1];
    if (!net) fail('bad-target', span, 'only a net can be driven', { hint: 'connect the output to a wire' });
    if (net.drivenAt)
      fail('several-drivers', span, `${nameOf(net)} has two drivers`, {
        related: [{ span: net.drivenAt, message: 'the other one is here' }],
        hint: 'remove one, or join them with a gate',
      });
    net.driver = driver;
    net.drivenAt = span;
    this.reserve(0, span);
  }

  /** Fails unless there is room for so many more gates. */
  reserve(gates: number, span: Span): void {
    if (this.aig.size - this.netCount + gates > limits.gates)
      fail('limit', span, `the logic needs more than ${limits.gates} gates`);
  }

  /** An input port that drives its nets. */
  input(port: DraftPort): void {
    const bits = port.bits.map(() => this.aig.addInput());
    port.bits.forEach((net, offset) => this.drive(net, bits[offset]!, port.span));
    this.inputs.push({ ...port, bits });
  }

  /** Notes the starting values of some nets, from binary digits in which `x` leaves one open. */
  start(nets: readonly Literal[], digits: string): void {
    nets.forEach((net, offset) => {
      const value = digitAt(digits, offset);
      if (value !== undefined) this.initials.set(net, value);
    });
  }

  flop(flop: DraftFlop): void {
    const state = this.aig.addInput();
    this.drive(flop.net, state, flop.span);
    this.flops.push({ ...flop, state });
  }
}

export const ONE_BIT: Shape = [];

export const nameOf = ({ terminal, offset }: Label): string => flatBitName(terminal, offset);

export function checkWidth(width: number, name: string, span: Span): void {
  if (width > limits.width) fail('limit', span, `${name} has ${width} bits, and at most ${limits.width} are allowed`);
}
