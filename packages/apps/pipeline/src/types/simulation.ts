/** Runs and their traces. */
import type { Diagnostic, Source } from './reading.ts';

export interface SimulateOptions {
  /** CSV: a header of inputs, then a row for each cycle. */
  readonly stimulus?: Source;
  /** A DDLSIM command deck. */
  readonly commands?: Source;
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
