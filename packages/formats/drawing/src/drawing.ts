import type { Span } from '@decksmith/source';

export interface Drawing {
  readonly title: string;
  /** For a file: letters, digits, `_` and `-`. No two of one list are the same, in any case. */
  readonly name: string;
  /** One `svg` element, which stands alone or within HTML. It is laid out when it is first read. */
  readonly svg: string;
}

/** One page of a schematic. */
export interface Sheet extends Drawing {
  /** The module that it shows a part of. */
  readonly module: string;
  /** How many cells, flip-flops, memories and boxes it holds. */
  readonly parts: number;
}

export interface DrawOptions {
  /** What to put in the attribute `data-source` of whatever comes from a place in the source. */
  readonly link?: ((span: Span) => string | undefined) | undefined;
}

export interface SchematicOptions extends DrawOptions {
  /** The room on a sheet, in simple gates. A flip-flop takes two. The default is 60. */
  readonly sheetSize?: number | undefined;
}

export interface WaveOptions extends DrawOptions {
  readonly title?: string | undefined;
  /** Lines under the title. */
  readonly notes?: readonly string[] | undefined;
  /** For buses without symbols. The default is 10. */
  readonly radix?: 2 | 8 | 10 | 16 | undefined;
}

/** As in a trace's event. A value that is undefined was not shown at that time. */
export interface WaveRow {
  readonly time: number;
  readonly values: readonly (bigint | undefined)[];
}
