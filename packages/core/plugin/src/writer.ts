import type { ResetStyle } from '@decksmith/logic';
import type { Form, Forms } from './forms.ts';

export interface WriterOptions {
  /** For a design or equations, which have no reset of their own. */
  readonly reset?: ResetStyle | undefined;
  /** Whether to write models of cells, and of memories. Both are true by default. */
  readonly cellModels?: boolean | undefined;
  readonly memoryModels?: boolean | undefined;
}

/** One format may have a writer for each of several forms, all with its name. */
export interface Writer<Of extends Form = Form> {
  /** What `--to` calls it. */
  readonly name: string;
  /** With their periods, in lower case. */
  readonly extensions: readonly string[];
  readonly form: Of;
  write(data: Forms[Of], options: WriterOptions): string | Uint8Array;
}

/** Its `form` tells what `write` is given. */
export type AnyWriter = { [Of in Form]: Writer<Of> }[Form];
