import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join, relative, sep } from 'node:path';
import type { SourceFile } from '@decksmith/source';
import type { Inputs } from './inputs.ts';

/**
 * Finds the files that a deck includes: beside the file that asks, in the deck's folder, or on the module path. A deck
 * may come from anyone, so nothing outside those is read, whether through `..` or through a link.
 */
export function includer(inputs: Inputs, deck: string, path: readonly string[]) {
  const places = [...(deck === '-' ? [] : [dirname(deck)]), ...path];
  const known = new Map<string | undefined, string>(deck === '-' ? [] : [[realPath(deck), deck]]);
  const isWithin = (real: string): boolean =>
    places.some((place) => {
      const root = realPath(place);
      const way = root === undefined ? '..' : relative(root, real);
      return way.split(sep)[0] !== '..' && !isAbsolute(way);
    });
  return (name: string, from: SourceFile): SourceFile | undefined => {
    const names = extname(name) ? [name] : [name, name + extname(from.name)];
    const candidates = [dirname(from.name), ...places].flatMap((place) =>
      names.flatMap((wanted) => [
        ...spellings(isAbsolute(wanted) ? wanted : join(place, wanted)),
        ...(path.includes(place) && isAlike(basename(place), wanted) ? [place] : []),
      ]),
    );
    for (const candidate of candidates) {
      const real = realPath(candidate);
      if (real === undefined || !isWithin(real) || !statSync(real).isFile()) continue;
      // One file has one name, by which a circle is seen.
      if (!known.has(real)) known.set(real, candidate);
      return inputs.read(known.get(real)!.replace(/^-$/, './-'));
    }
    return undefined;
  };
}

const isAlike = (a: string, b: string): boolean => a.toUpperCase() === b.toUpperCase();

function realPath(path: string): string | undefined {
  try {
    return realpathSync(path);
  } catch {
    return undefined;
  }
}

/** Old decks name their files in upper case. */
function spellings(path: string): string[] {
  try {
    const entries = readdirSync(dirname(path)).filter((entry) => isAlike(entry, basename(path)));
    return [path, ...entries.sort().map((entry) => join(dirname(path), entry))];
  } catch {
    return [path];
  }
}
