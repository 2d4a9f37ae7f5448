/** Binds a design's strobes to a keyboard and a printer. */
import { asRefs, type ConsoleLink, Directory } from '@decksmith/ir';
import type { ConsoleEnds, ConsoleWiring } from '@decksmith/sim';
import { UsageError } from '@decksmith/source';
import { type Loaded, resolved } from './load.ts';

export interface ConsoleOptions {
  /** They take the place of the deck's own in the same direction. */
  readonly links: readonly ConsoleLink[];
  /** Is called at the start of each run. */
  readonly open: () => ConsoleEnds;
}

/** Keys that are all there from the start, as UTF-8. */
export function typed(text: string): ConsoleEnds['key'] {
  const bytes = new TextEncoder().encode(text);
  let next = 0;
  return () => bytes[next++];
}

export function wiringOf({ design, console: own = [] }: Loaded, given: readonly ConsoleLink[]): ConsoleWiring {
  const directory = new Directory(design);
  const linked = (direction: ConsoleLink['direction']) => {
    const links = given.some((link) => link.direction === direction) ? given : own;
    return links
      .filter((link) => link.direction === direction)
      .map(({ strobe: name, data }) => {
        const strobe = resolved(directory.select(name));
        if (strobe.width !== 1) throw new UsageError(`${name} has ${strobe.width} bits, but a strobe has one`);
        return { strobe, name: data, value: resolved(directory.select(data)) };
      });
  };
  const keyboards = linked('in').map(({ strobe, name, value: target }) => {
    const kinds = asRefs(target)?.map(({ facility }) => design.facilities[facility]!.kind);
    const isAll = (wanted: string): boolean => !!kinds?.every((kind) => kind === wanted);
    if (!isAll('input') && !isAll('register'))
      throw new UsageError(`${name} cannot take a key`, 'name an input or a register');
    return { strobe, target, isInput: isAll('input') };
  });
  const printers = linked('out');
  if (keyboards.length || printers.length) return { keyboards, printers };
  throw new UsageError(
    `${design.name} has no keyboard and no printer`,
    'name its strobes, as in --console-in READ=AC and --console-out WRITE=AC',
  );
}
