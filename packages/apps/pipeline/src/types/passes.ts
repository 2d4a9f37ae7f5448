/** Passes, plug-ins and conversions. */
import type { AnyPass, Form, Forms } from '@decksmith/plugin';
import type { Diagnostic, PairOrder } from './reading.ts';
import type { Reset } from './synthesis.ts';

export interface PassListOptions {
  /** Passes to put into the job, each where the circuit has its form: `NAME`, `NAME:ARGUMENT`, or a pass itself. */
  readonly passes?: readonly (string | AnyPass)[];
  /** Checks the output of every pass against its input. A failure names the pass. */
  readonly verifyEach?: boolean;
}

export interface StepSummary {
  readonly name: string;
  readonly from: Form;
  readonly to: Form;
  /** The pass's own counts. Those of ours may change. */
  readonly stats: Readonly<Record<string, number>>;
  /** With `verifyEach`. */
  readonly check?: 'proved' | 'simulated';
}

export interface RunSummary {
  readonly form: Form;
  /** With those that were put in to lead from one form to the next. */
  readonly passes: readonly StepSummary[];
  readonly check: 'proved' | 'simulated' | 'skipped';
}

export interface ConvertOptions {
  /** The default is `sync`. */
  readonly reset?: Reset;
  /** Of an 82S100's file. The default is that of the one that was read. */
  readonly pairOrder?: PairOrder;
}

export interface WriteOptions {
  /** False leaves the models of cells, or of memories, out of Verilog. */
  readonly cellModels?: boolean;
  readonly memoryModels?: boolean;
}

/** Its `form` tells what `data` is. */
export type PassResult = { [Of in Form]: { readonly form: Of; readonly data: Forms[Of] } }[Form] &
  RunSummary & {
    readonly warnings: readonly Diagnostic[];
    write(format: 'saved' | 'verilog', options?: WriteOptions): string;
    write(format: string, options?: WriteOptions): string | Uint8Array;
  };
