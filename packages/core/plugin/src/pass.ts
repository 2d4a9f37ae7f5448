import type { Library, ResetStyle, StorageFacts } from '@decksmith/logic';
import type { Diagnostic } from '@decksmith/source';
import type { Form, Forms } from './forms.ts';

/** What the user has asked of the whole pipeline. A pass takes what concerns it. */
export interface PassOptions {
  readonly goal?: 'area' | 'delay' | undefined;
  readonly effort?: 'fast' | 'default' | 'best' | undefined;
  readonly reset?: ResetStyle | undefined;
  readonly memory?: 'ports' | 'flops' | undefined;
  readonly encoding?: 'given' | 'binary' | 'gray' | 'one-hot' | 'auto' | undefined;
  readonly keepRegisters?: boolean | undefined;
  /** The cells to map onto. */
  readonly library?: Library | undefined;
  /** What follows the pass's name and a colon in the list of passes. */
  readonly argument?: string | undefined;
}

export interface PassOutput<Output> {
  readonly output: Output;
  /** Counts for the summary. */
  readonly stats?: Readonly<Record<string, number>>;
  /** Warnings. Errors are thrown. */
  readonly diagnostics?: readonly Diagnostic[];
  /** @internal How the output's registers relate to the input's, for the proof. */
  readonly facts?: StorageFacts;
}

/** Gives a circuit with the same ports, whose outputs are the same in every cycle of every run from the start. */
export interface Pass<From extends Form = Form, To extends Form = From> {
  readonly name: string;
  readonly description?: string;
  readonly from: From;
  /** The default is `from`. It is never an earlier form. */
  readonly to?: To;
  /** A design has only statements here: its routines are unrolled, and its processes scheduled. */
  run(input: Forms[From], options: PassOptions): PassOutput<Forms[To]>;
}

/** Its `from` tells what `run` is given. */
export type AnyPass = { [From in Form]: Pass<From, Form> }[Form];
