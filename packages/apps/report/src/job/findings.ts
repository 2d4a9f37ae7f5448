/** What the jobs found out about one input, before any of it is drawn or laid out. */
import type { Column, Design } from '@decksmith/ir';
import type { WaveRow } from '@decksmith/format-drawing';
import type { StateTable } from '@decksmith/logic';
import type { Input, Loaded, PlaJob, plaFromDeck, Synthesis, synthesize } from '@decksmith/pipeline/internal';
import type { Diagnostic, SourceFile, Span } from '@decksmith/source';

export const VIEWS = ['equations', 'states', 'schematic', 'arrays', 'waves'] as const;
export type ViewName = (typeof VIEWS)[number];

export interface Subject {
  /** Throws a `DiagnosticError` if the input has errors. */
  read(): Input;
  /** The input as a design, with the user's settings. */
  asDeck(input: Input): Loaded;
  /** The input, and the other files that reading took, as far as it came. */
  files(): readonly SourceFile[];
}

export interface WaveSettings {
  readonly stimulus?: SourceFile | undefined;
  readonly commands?: SourceFile | undefined;
  readonly cycles?: number | undefined;
  readonly watch?: readonly string[] | undefined;
  readonly seed?: number | undefined;
}

export interface Settings {
  /** The default is all of them, but the arrays of a large design. */
  readonly views?: readonly ViewName[] | undefined;
  readonly synthesis: NonNullable<Parameters<typeof synthesize>[1]>;
  readonly arrays: NonNullable<Parameters<typeof plaFromDeck>[1]>;
  readonly waves: WaveSettings;
}

/** Why there is no such view. */
export interface Absence {
  readonly reason: string;
  readonly diagnostics: readonly Diagnostic[];
  /** It is not that the view does not apply: something went wrong. */
  readonly isFailure: boolean;
}

export type Made<Result> = { readonly result: Result } | Absence;

export interface Equation {
  readonly text: string;
  /** The statements that it gathers, or else the declaration of its target. */
  readonly spans: readonly Span[];
}

export interface EquationGroup {
  readonly title: string;
  readonly equations: readonly Equation[];
}

export interface Listing {
  readonly remark: string;
  readonly groups: readonly EquationGroup[];
}

export type Machines = { readonly design: Design } | StateTable;

export interface Built extends Synthesis {
  /** The deck that it was made from, as hardware. */
  readonly design: Design | undefined;
}

export interface Wave {
  readonly title: string;
  readonly columns: readonly (Column & { readonly span?: Span | undefined })[];
  readonly rows: readonly WaveRow[];
  readonly radix: 2 | 8 | 10 | 16;
  readonly remarks: readonly string[];
}

/** From the best to the worst. `broken` is a fault in Decksmith itself. */
export const OUTCOMES = ['sound', 'undecided', 'faulty', 'broken'] as const;
export type Outcome = (typeof OUTCOMES)[number];

export interface Findings {
  readonly name: string;
  /** The input comes first. */
  readonly files: readonly SourceFile[];
  readonly diagnostics: readonly Diagnostic[];
  readonly outcome: Outcome;
  /** What was thrown, if the outcome is `broken`. */
  readonly crash?: unknown;
  readonly input: Input | undefined;
  readonly equations: Made<Listing>;
  readonly states: Made<Machines>;
  readonly synthesis: Made<Built>;
  readonly arrays: Made<PlaJob>;
  readonly waves: Made<readonly Wave[]>;
}
