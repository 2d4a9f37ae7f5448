import type { ParsedDeck } from '@decksmith/ir';
import { type Conventions, readCleaned, type SourceFile } from '@decksmith/source';

interface Resolvers {
  readonly modules?: ((name: string) => Iterable<SourceFile>) | undefined;
  readonly include?: ((name: string, from: SourceFile) => SourceFile | undefined) | undefined;
}

/** Reads a deck from a cleaned copy of its file, and so too of its module libraries and the files that it includes. */
export function readDeckCleaned<Options extends Resolvers>(
  file: SourceFile,
  options: Options | undefined,
  conventions: Conventions,
  read: (file: SourceFile, options: NoInfer<Options> | undefined) => ParsedDeck,
): ParsedDeck {
  return readCleaned(file, conventions, (copy, clean) => {
    const { modules, include } = options ?? {};
    const resolvers: Resolvers = {
      *modules(name) {
        for (const library of modules?.(name) ?? []) yield clean(library);
      },
      include(name, from) {
        const found = include?.(name, from);
        return found && clean(found);
      },
    };
    return read(copy, options && { ...options, ...resolvers });
  });
}
