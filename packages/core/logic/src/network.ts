import type { FacilityId, Shape } from '@decksmith/ir';
import type { Span } from '@decksmith/source';
import { Aig, type Literal } from './aig.ts';

/** A literal in a Network, a net in a Netlist, a wire in a PlaProgram. */
export type Signal = number;

/** What some bits are in the source. A name from a netlist file may hold any character. */
export interface Origin {
  readonly name: string;
  readonly shape: Shape;
  /** Where it is declared. */
  readonly span?: Span | undefined;
}

/** Named bits, rightmost first. */
export interface Port extends Origin {
  readonly bits: readonly Signal[];
}

export interface Flop {
  /** The register that it is a bit of. */
  readonly register: Origin;
  readonly offset: number;
  /**
   * Where the bit is in the design: a register, or a word of a memory that was expanded, which no reset reaches. A
   * netlist file has no design, so there the number only tells registers apart.
   */
  readonly facility: FacilityId;
  readonly word: number | undefined;
  readonly initial: boolean;
  /** A netlist file left its starting value open. `initial` is then the value of its reset, or else false. */
  readonly uninitialized?: boolean | undefined;
  /** A netlist file has an asynchronous reset that does not go to this one. */
  readonly unreset?: boolean | undefined;
  /** In a Netlist: the cell holds the complement of the bit, and `initial`, `output` and `next` are the cell's. */
  readonly complemented?: boolean | undefined;
  readonly output: Signal;
  /** The value after the edge, whether or not a transfer happens. */
  readonly next: Signal;
  /** While this is 0, `next` is `output` unless there is a reset. Only a Network from a design has it. */
  readonly enable?: Signal | undefined;
}

/** A memory that reads at once and writes at the edge. Ports that write one word together write the OR of their data. */
export interface Memory {
  readonly name: string;
  readonly span?: Span | undefined;
  readonly facility: FacilityId;
  readonly words: number;
  readonly width: number;
  readonly contents: ReadonlyMap<number, bigint>;
  /** While this is 0, the data of the read ports does not matter. */
  readonly read: Signal;
  readonly readPorts: readonly { readonly address: readonly Signal[]; readonly data: readonly Signal[] }[];
  readonly writePorts: readonly {
    readonly enable: Signal;
    readonly address: readonly Signal[];
    readonly data: readonly Signal[];
  }[];
}

export type ResetStyle = 'sync' | 'async' | 'none';

/** A synchronous reset is part of the logic. An asynchronous one goes to the flip-flops. Either stops memory writes. */
export interface Reset {
  readonly style: 'sync' | 'async';
  readonly signal: Signal;
  /** Only a netlist file names its reset, or makes it active low. */
  readonly name?: string | undefined;
  readonly activeLow?: boolean | undefined;
}

/** What surrounds the combinational logic. It is the same in every bit-level form. */
export interface Shell {
  readonly name: string;
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
  /** Whether the design has storage, even if none of it reaches an output. */
  readonly clocked: boolean;
  /** The clock's name, where a netlist file gave one. The clock is never among the inputs. */
  readonly clockName?: string | undefined;
  /** A netlist file had storage but no clock, so a format that needs no port for one gets none. */
  readonly isClockImplicit?: boolean | undefined;
  readonly reset: Reset | undefined;
  readonly flops: readonly Flop[];
  readonly memories: readonly Memory[];
}

/** The name of one bit of a terminal. */
export interface Label {
  readonly terminal: Origin;
  readonly offset: number;
}

export interface Network {
  readonly shell: Shell;
  readonly aig: Aig;
  /** Literals that are terminals of the design, so that nets can keep their names. */
  readonly labels: ReadonlyMap<Literal, Label>;
}

/** Whether an asynchronous reset returns a flip-flop to its starting value. */
export function hasAsyncReset({ reset }: Shell, { word, unreset }: Flop): boolean {
  return reset?.style === 'async' && word === undefined && !unreset;
}

/** A shell with other signals. All sources, which the logic reads, are mapped before any sink, which it drives. */
export function mapShell(shell: Shell, source: (signal: Signal) => Signal, sink: (signal: Signal) => Signal): Shell {
  const sinks = (signals: readonly Signal[]): Signal[] => signals.map((signal) => sink(signal));
  const sources = (signals: readonly Signal[]): Signal[] => signals.map((signal) => source(signal));
  const inputs = shell.inputs.map((port) => ({ ...port, bits: sources(port.bits) }));
  const reset = shell.reset && { ...shell.reset, signal: source(shell.reset.signal) };
  const states = sources(shell.flops.map(({ output }) => output));
  const words = shell.memories.map(({ readPorts }) => readPorts.map(({ data }) => sources(data)));
  return {
    ...shell,
    inputs,
    reset,
    outputs: shell.outputs.map((port) => ({ ...port, bits: sinks(port.bits) })),
    flops: shell.flops.map((flop, index) => ({
      ...flop,
      output: states[index]!,
      next: sink(flop.next),
      enable: undefined,
    })),
    memories: shell.memories.map((memory, index) => ({
      ...memory,
      read: sink(memory.read),
      readPorts: memory.readPorts.map(({ address }, port) => ({ address: sinks(address), data: words[index]![port]! })),
      writePorts: memory.writePorts.map(({ enable, address, data }) => ({
        enable: sink(enable),
        address: sinks(address),
        data: sinks(data),
      })),
    })),
  };
}

export function signalsOf(shell: Shell): { sources: Signal[]; sinks: Signal[] } {
  const [sources, sinks]: [Signal[], Signal[]] = [[], []];
  mapShell(
    shell,
    (signal) => sources.push(signal),
    (signal) => sinks.push(signal),
  );
  return { sources, sinks };
}

/** A piece of logic that drives one signal. */
export interface Definition {
  readonly inputs: readonly Signal[];
  build(aig: Aig, inputs: readonly Literal[]): Literal;
}

/** A result is no circuit: a signal has no driver or two, or depends on itself. */
export class MalformedError extends Error {}

/** Turns signals and their definitions, in any order, into a network. */
export function networkOf(shell: Shell, definitions: Iterable<readonly [Signal, Definition]>): Network {
  const aig = new Aig();
  const defined = new Map<Signal, Definition>();
  const literals = new Map<Signal, Literal>(signalsOf(shell).sources.map((signal) => [signal, aig.addInput()]));
  for (const [signal, definition] of definitions) {
    if (defined.has(signal) || literals.has(signal)) throw new MalformedError(`signal ${signal} has two drivers`);
    defined.set(signal, definition);
  }

  const entered = new Set<Signal>();
  const literalOf = (root: Signal): Literal => {
    const path = [root];
    for (let signal = path.at(-1); signal !== undefined; signal = path.at(-1)) {
      const definition = defined.get(signal);
      const missing = literals.has(signal) ? undefined : definition?.inputs.find((input) => !literals.has(input));
      entered.add(signal);
      if (literals.has(signal)) path.pop();
      else if (!definition) throw new MalformedError(`signal ${signal} has no driver`);
      else if (missing === undefined)
        literals.set(
          signal,
          definition.build(
            aig,
            definition.inputs.map((input) => literals.get(input)!),
          ),
        );
      else if (entered.has(missing)) throw new MalformedError(`signal ${missing} depends on itself`);
      else path.push(missing);
    }
    return literals.get(root)!;
  };
  return { shell: mapShell(shell, literalOf, literalOf), aig, labels: new Map() };
}
