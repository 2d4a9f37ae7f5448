/** What a deck's module needs within jest. */
import { guarded } from '@decksmith/pipeline/internal';
import { UsageError } from '@decksmith/source';
import { formatOf, splitQuery } from './request.ts';

export { simulatorFor } from './runtime.ts';

/** @param built The format of the netlist that the module has. */
export function asksForNetlist(url: string, built: string | null): boolean {
  return guarded(() => {
    const wanted = formatOf(splitQuery(url)[1], built ?? undefined);
    if (wanted === undefined || wanted === built) return wanted !== undefined;
    throw new UsageError(`no netlist was built as ${wanted}`, `give decksmith/jest the option { format: '${wanted}' }`);
  });
}
