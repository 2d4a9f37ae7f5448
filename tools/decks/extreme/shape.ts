/** A family of inputs, with one number that says how far it goes. */
export interface Shape {
  /** The file's extension, which names its reader. */
  readonly extension: string;
  /** What the number counts. */
  readonly counts: string;
  readonly text: (count: number) => string;
}

export const shape = (extension: string, counts: string, text: Shape['text']): Shape => ({ extension, counts, text });

export const each = (count: number, text: (at: number) => string, between = ''): string =>
  Array.from({ length: count }, (_, at) => text(at)).join(between);

export const nest = (count: number, open: string, core: string, close: string): string =>
  open.repeat(count) + core + close.repeat(count);
