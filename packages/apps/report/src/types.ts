import type { Diagnostic, PlaOptions, ReadOptions, SimulateOptions, SynthesizeOptions } from '@decksmith/pipeline';

export type DrawnView = 'states' | 'schematic' | 'arrays' | 'waves';

/** Those of `readDesign` apply only where a source is given, whose name or text then tells the language. */
export interface DrawOptions
  extends
    ReadOptions,
    SynthesizeOptions,
    Pick<PlaOptions, 'limits' | 'device' | 'pins' | 'scope' | 'powerUp' | 'split' | 'maxArrays'>,
    Pick<SimulateOptions, 'stimulus' | 'commands' | 'cycles' | 'watch'> {}

export interface ReportOptions extends DrawOptions {
  /** The default is all of them. Area and timing come with `schematic`. */
  readonly views?: readonly (DrawnView | 'equations')[];
}

/**
 * The worst of a report's parts. `unchecked` says that nothing was built, or that the check was skipped; `undecided`
 * that a run did not end; `errors` that an input has some; and `failed` that a result does not agree with its source.
 */
export type Verdict = 'proved' | 'simulated' | 'unchecked' | 'undecided' | 'errors' | 'failed';

export interface Report {
  readonly html: string;
  readonly verdict: Verdict;
  /** The errors and the warnings. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface Drawing {
  /** For a file: letters, digits, `_` and `-`. */
  readonly name: string;
  readonly title: string;
  readonly svg: string;
}
