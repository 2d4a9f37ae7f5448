/** Equivalence, properties and the verdicts on transistor circuits. */
import type { Diagnostic, Effort, ReadOptions } from './reading.ts';

export type Verdict = 'proved' | 'refuted' | 'undecided';

/** What ended a search: its effort, its timeout, its depth, its room, or for a formula a large memory. */
export type ProofLimit = 'steps' | 'time' | 'depth' | 'size' | 'memory';

/** Values for `set`, in decimal. */
export type Settings = Readonly<Record<string, string>>;

export interface ProofOptions {
  /** What storage holds that has no starting value. */
  readonly openStart?: 'zero' | 'any';
  /** The default is `auto`. */
  readonly engine?: 'auto' | 'bmc' | 'induction' | 'pdr' | 'bdd';
  /** The most cycles that `bmc` and `induction` unroll. */
  readonly depth?: number;
  /** The most nodes in decision diagrams. */
  readonly nodes?: number;
  readonly effort?: Effort;
  /** In seconds. Without an `effort`, it is the only limit. */
  readonly timeout?: number;
}

export interface VerifyOptions extends ProofOptions, Pick<ReadOptions, 'observe' | 'set' | 'load'> {
  /** How ports are paired. The default is `name`. */
  readonly match?: 'name' | 'order';
  /** A reset that only one design has, if it is not named `rst` or `reset`. */
  readonly resetInput?: { readonly name: string; readonly activeLow?: boolean };
}

export interface ProveOptions extends ProofOptions {
  readonly assert?: readonly string[];
  readonly never?: readonly string[];
  readonly assume?: readonly string[];
  readonly ctl?: readonly string[];
  readonly fair?: readonly string[];
  readonly reach?: boolean;
}

export interface Outcome {
  readonly verdict: Verdict;
  /** If there is a run to show: its last cycle, counted from 0, and its inputs as CSV. */
  readonly cycle?: number;
  readonly stimulus?: string;
  /** Whether it is proved that no counterexample is shorter. */
  readonly shortest?: boolean;
  /** If it is undecided: why, and the first cycles in which nothing goes wrong. */
  readonly limit?: ProofLimit;
  readonly cleared?: number;
}

export interface VerifySummary extends Outcome {
  /** In the last cycle, in decimal. */
  readonly differences?: readonly { readonly output: string; readonly first: string; readonly second: string }[];
  /** The design whose inputs name the columns of the stimulus. */
  readonly stimulusFor?: 'first' | 'second';
  readonly set?: { readonly first: Settings; readonly second: Settings };
}

export interface Verification extends VerifySummary {
  readonly warnings: readonly Diagnostic[];
  /** The counterexample as a value change dump, if there is one. */
  waveform(): string | undefined;
}

export type CircuitModel = 'switch' | 'threshold';

export type CircuitVerdict = 'correct' | 'incorrect' | 'inconsistent' | 'undecided';

export interface CircuitOptions extends Pick<VerifyOptions, 'match' | 'observe' | 'set' | 'effort' | 'timeout'> {
  /** The default is both. */
  readonly model?: CircuitModel;
}

/** A level is `0` or `1` in the switch model, and `Lo`, `Hi` or `X` in the threshold model. */
export interface ModelOutcome {
  readonly verdict: CircuitVerdict;
  readonly limit?: ProofLimit;
  /** Where it is incorrect or inconsistent. */
  readonly inputs?: Readonly<Record<string, string>>;
  /** If it is incorrect: the outputs at fault, and what the model allows on all nodes of the top module. */
  readonly differences?: readonly { readonly output: string; readonly allowed: string; readonly specified: string }[];
  readonly assignment?: Readonly<Record<string, string>>;
  /** If it is inconsistent: a path from high to low, and the places of the transistors between its nodes. */
  readonly short?: { readonly nodes: readonly string[]; readonly transistors: readonly string[] };
}

export interface CircuitSummary {
  /** The worse of the two. */
  readonly verdict: CircuitVerdict;
  readonly switch?: ModelOutcome;
  readonly threshold?: ModelOutcome;
}

export interface CircuitVerification extends CircuitSummary {
  readonly warnings: readonly Diagnostic[];
}

export interface Claim extends Outcome {
  /** The option that asked for it, or the consistency check. */
  readonly kind:
    'assert' | 'never' | 'ctl' | 'conflicting-drivers' | 'two-next-states' | 'no-next-state' | 'run-time-error';
  readonly property: string;
  /** Where a consistency check fails, or may. */
  readonly places?: readonly string[];
  readonly set?: Settings;
  /** For a run that goes on for ever: the cycle that follows its last. */
  readonly loop?: number;
}

export interface ProveSummary {
  /** The worst of all. */
  readonly verdict: Verdict;
  readonly claims: readonly Claim[];
  /** With `reach`. A count beyond 2^53 is a string of digits. */
  readonly states?: number | string;
  readonly depth?: number;
  /** The states that are first reached at each depth. */
  readonly layers?: readonly (number | string)[];
  /** False if a limit ended the count, or if a large memory was taken to give any data. */
  readonly exact?: boolean;
  readonly limit?: ProofLimit;
  /** With no property. Transfers are given by their places. */
  readonly unreachableStates?: readonly string[];
  readonly deadTransfers?: readonly string[];
}

export interface Proofs extends ProveSummary {
  /** Those of failed consistency checks are errors, and the others warnings. */
  readonly diagnostics: readonly Diagnostic[];
  /** The run of a claim, by its index, as a value change dump. */
  waveform(claim: number): string | undefined;
}
