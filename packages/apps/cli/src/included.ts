import { basename, dirname, extname, isAbsolute, join } from 'node:path';
import type { SourceFile } from '@decksmith/source';
import type { Inputs } from './inputs.ts';
import { isAlike } from './probes.ts';

/**
 * Finds the files that a deck includes: beside the file that asks, in the deck's folder, or on the module path. A deck
 * may come from anyone, so nothing outside those is read, whether through `..` or through a link.
 */
export function includer(inputs: Inputs, deck: string, path: readonly string[]) {
  const places = [...(deck === '-' ? [] : [dirname(deck)]), ...path];
  const realPath = (name: string): string | undefined => inputs.ask('real', name) || undefined;
  /** Old decks name their files in upper case. */
  const spellings = (name: string): string[] => [
    name,
    ...(inputs.ask('spellings', name).match(/[^/]+/g) ?? []).map((entry) => join(dirname(name), entry)),
  ];
  const known = new Map<string | undefined, string>();
  return (name: string, from: SourceFile): SourceFile | undefined => {
    if (deck !== '-' && !known.size) known.set(realPath(deck), deck);
    const names = extname(name) ? [name] : [name, name + extname(from.name)];
    const candidates = [dirname(from.name), ...places].flatMap((place) =>
      names.flatMap((wanted) => [
        ...spellings(isAbsolute(wanted) ? wanted : join(place, wanted)),
        ...(path.includes(place) && isAlike(basename(place), wanted) ? [place] : []),
      ]),
    );
    for (const candidate of candidates) {
      const real = realPath(candidate);
      if (real === undefined || !inputs.isFileWithin(real, places)) continue;
      // One file has one name, by which a circle is seen.
      if (!known.has(real)) known.set(real, candidate);
      return inputs.read(known.get(real)!.replace(/^-$/, './-'));
    }
    return undefined;
  };
}
