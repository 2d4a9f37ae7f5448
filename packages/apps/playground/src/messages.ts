/** What passes between the page and its worker. The page takes nothing else from the toolchain. */

export interface Request {
  readonly name: string;
  readonly contents: string | Uint8Array;
  /** An empty one leaves the choice to the toolchain. */
  readonly from: string;
  readonly device: string;
  readonly effort: string;
  readonly stimulus: string;
}

/** A diagnostic, by its offsets in the deck. */
export interface Mark {
  readonly from: number;
  readonly to: number;
  readonly severity: 'error' | 'warning';
  readonly message: string;
}

export interface Download {
  readonly name: string;
  readonly text: string;
}

export interface Result {
  /** HTML, in which all of the deck's text is escaped. */
  readonly views: string;
  readonly marks: readonly Mark[];
  readonly downloads: readonly Download[];
}

export type Answer = Result | { readonly problem: string };

export interface Example {
  readonly title: string;
  readonly name: string;
  readonly text: string;
  readonly stimulus?: string;
}

/** What the build puts in the page. */
export interface Catalogue {
  readonly examples: readonly Example[];
  readonly formats: readonly string[];
  readonly devices: readonly string[];
}
