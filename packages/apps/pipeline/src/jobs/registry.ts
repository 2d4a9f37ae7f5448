/** The languages, passes, writers and devices that a job may use: ours, and before them those of the user's plug-ins. */
import { DEVICES } from '@decksmith/format-pla';
import type { Device } from '@decksmith/logic';
import type { Language, Pass, Plugin, Writer } from '@decksmith/plugin';
import { UsageError } from '@decksmith/source';
import { LANGUAGES } from './languages.ts';
import { PASSES } from './passes/built-in.ts';
import { guardedDevice, guardedLanguage, guardedPass, guardedWriter } from './plugins/guards.ts';
import { requirePlugin } from './plugins/shapes.ts';
import { WRITERS } from './writers.ts';

export class Registry {
  readonly languages: readonly Language[];
  readonly passes: readonly Pass[];
  readonly writers: readonly Writer[];
  readonly devices: readonly Device[];

  constructor(readonly plugins: readonly Plugin[] = []) {
    if (!Array.isArray(plugins)) throw new UsageError('plug-ins are given as a list');
    const all = [...new Set(plugins)].map((plugin, at) => requirePlugin(plugin, `plug-in ${at + 1}`));
    this.languages = [...gather(all, 'language', (one) => one.languages).map(guardedLanguage), ...LANGUAGES];
    this.passes = [...gather(all, 'pass', (one) => one.passes).map(guardedPass), ...(PASSES as readonly Pass[])];
    this.writers = [
      ...gather(all, 'writer', (one) => one.writers).map(guardedWriter),
      ...(WRITERS as readonly Writer[]),
    ];
    this.devices = [...gather(all, 'device', (one) => one.devices).map(guardedDevice), ...DEVICES];
  }

  language(name: string): Language | undefined {
    return this.languages.find((language) => language.name === name);
  }
}

/** A plug-in may replace something of ours, so that a later release cannot break it, but not another's. */
function gather<Item extends { readonly name: string; readonly form?: string }>(
  plugins: readonly Plugin[],
  kind: string,
  itemsOf: (plugin: Plugin) => readonly Item[] | undefined,
): Item[] {
  const owners = new Map<string, Plugin>();
  return plugins.flatMap((plugin) =>
    (itemsOf(plugin) ?? []).map((item) => {
      const key = `${item.name} ${item.form ?? ''}`;
      const other = owners.get(key);
      if (other)
        throw new UsageError(`the ${kind} ${item.name} is added by ${other.name}, and again by ${plugin.name}`);
      owners.set(key, plugin);
      return item;
    }),
  );
}

export const BUILT_IN = /* @__PURE__ */ new Registry();
