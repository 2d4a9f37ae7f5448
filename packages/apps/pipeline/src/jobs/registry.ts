/** The languages, passes, writers and devices that a job may use: ours, and those of the user's plug-ins. */
import { DEVICES } from '@decksmith/format-pla';
import type { Device } from '@decksmith/logic';
import type { Language, Plugin } from '@decksmith/plugin';
import { LANGUAGES } from './languages.ts';

export class Registry {
  readonly languages: readonly Language[];
  readonly devices: readonly Device[] = DEVICES;

  constructor(readonly plugins: readonly Plugin[] = []) {
    this.languages = [...plugins.flatMap(({ languages = [] }) => languages), ...LANGUAGES];
  }

  language(name: string): Language | undefined {
    return this.languages.find((language) => language.name === name);
  }
}

export const BUILT_IN = new Registry();
