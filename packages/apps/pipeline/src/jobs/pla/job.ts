import type { PlaProgram, Shell } from '@decksmith/logic';
import type { Diagnostic } from '@decksmith/source';
import type { Checked } from '../check.ts';
import type { Contents } from '../read-logic.ts';
import type { Written } from './files.ts';

export interface PlaJob extends Omit<Written, 'asNetwork'> {
  readonly program: PlaProgram;
  /** The whole circuit's storage and ports, of which the program may realize only the control. */
  readonly shell: Shell;
  readonly unobservedBits: number;
  readonly checked: Checked;
  readonly diagnostics: readonly Diagnostic[];
  /** The equations that are not in the arrays. */
  readonly leftOut?: readonly string[] | undefined;
  readonly states?: Contents['states'];
}
