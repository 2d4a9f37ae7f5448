/** Runs and their traces. */
import type { Diagnostic, Dump, Source } from './reading.ts';

export interface SimulateOptions {
  /** CSV: a header of inputs, then a row for each cycle. */
  readonly stimulus?: Source | Dump;
  /** A DDLSIM command deck. */
  readonly commands?: Source | Dump;
  readonly cycles?: number;
  readonly watch?: readonly string[];
  /** Keep one row only, with the state after the last cycle. */
  readonly final?: boolean;
  /** All give the same trace. The default, `auto`, takes the quicker. */
  readonly engine?: 'auto' | 'reference' | 'compiled';
  /** Gives the design a keyboard and a printer. `in` and `out` map strobes to what takes a key or is printed, in place of the deck's own. */
  readonly console?: {
    readonly keys?: string;
    readonly in?: Readonly<Record<string, string>>;
    readonly out?: Readonly<Record<string, string>>;
  };
}

export interface Trace {
  readonly columns: readonly string[];
  /** Present if some column's values have names: for each such column, those names from value 0 up. */
  readonly symbols?: readonly (readonly string[] | undefined)[];
  /** `time` is the cycle, or a command deck's time. A value is undefined where its output did not fire. */
  readonly rows: readonly { readonly time: number; readonly values: readonly (bigint | undefined)[] }[];
  readonly dumps: readonly {
    readonly time: number;
    readonly memory: string;
    readonly from: number;
    readonly words: readonly bigint[];
  }[];
  /** With a console, what the design has printed. */
  readonly printed?: string;
  /** What the design itself has listed, as DDL-P's OUTPUT does, in order. */
  readonly listing: readonly { readonly time: number; readonly label: string; readonly value: bigint }[];
  readonly warnings: readonly Diagnostic[];
  /** The rules of the language that the last cycle broke, which ended the run there; or `endless-run`, if it reached the bound. Empty for a run that went to its end. */
  readonly errors: readonly Diagnostic[];
}

/** An unsigned whole number; or as a text, a constructor, `X`, or a number such as `0xC`. */
export type Value = bigint | number | boolean | string;

export type Values<Name extends string = string> = { readonly [Key in Name]?: Value };

export interface SimulatorOptions<Settable extends string = string> {
  /** Values to set at the start, and again at each reset. */
  readonly set?: Values<Settable>;
  /** All give the same values. The default, `auto`, compiles the design once it has run for long. */
  readonly engine?: 'auto' | 'reference' | 'compiled';
}

/** A design that a program takes from cycle to cycle. A name is as in `watch`: `A`, `CPU.A`, `A(1:4)` or `M[17]`. */
export interface Simulator<Settable extends string = string, Readable extends string = string> {
  /** The edges since the start or the last reset. */
  readonly cycle: number;
  /** The design has stopped itself, or `diagnostics` has an error. */
  readonly stopped: boolean;
  /** What the cycles so far have shown, such as drivers in conflict. */
  readonly diagnostics: readonly Diagnostic[];
  /** Sets an input, which keeps the value until it is set again; or a register, a memory word, or a state to 1. */
  set(name: Settable, value: Value): void;
  /** Sets all of these, or none if one is wrong. */
  set(values: Values<Settable>): void;
  /** A register's value before the coming edge, or a terminal's for the present inputs. A state is 1 while it is active. */
  get(name: Readable): bigint;
  /** The name of that value: an automaton's state, a constructor or `X`. Any other value is in decimal. */
  text(name: Readable): string;
  /** Runs one cycle, or as many as are given. Returns how many ran, which is fewer if it stopped. */
  step(cycles?: number): number;
  /** Returns to the start, with its inputs and memories, and forgets the diagnostics. */
  reset(): void;
}
