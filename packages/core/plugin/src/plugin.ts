import type { Device } from '@decksmith/logic';
import type { Language } from './language.ts';
import type { AnyPass } from './pass.ts';
import type { AnyWriter } from './writer.ts';

/** The default export of a plug-in's module. What it adds takes the place of anything of ours with the same name. */
export interface Plugin {
  readonly name: string;
  readonly languages?: readonly Language[];
  readonly passes?: readonly AnyPass[];
  readonly writers?: readonly AnyWriter[];
  readonly devices?: readonly Device[];
}
