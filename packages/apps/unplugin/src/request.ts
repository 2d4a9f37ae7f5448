/** What an import asks of a deck. */
import { UsageError } from '@decksmith/source';

/** With these, the bundler itself gives the file's text or its address. */
const FOR_THE_BUNDLER = ['raw', 'url', 'inline', 'no-inline'];
/** Vite's server adds these. */
const ADDED = ['import', 't', 'v'];

export function splitQuery(id: string): [path: string, query: string] {
  const at = id.search(/\?[^/\\]*$/);
  return at < 0 ? [id, ''] : [id.slice(0, at), id.slice(at)];
}

export const isForUs = (query: string): boolean => !FOR_THE_BUNDLER.some((key) => new URLSearchParams(query).has(key));

/** The format of the netlist, or undefined for the simulator. */
export function formatOf(query: string, preset = 'verilog'): string | undefined {
  const given = new URLSearchParams(query);
  const unknown = [...given.keys()].find((key) => key !== 'netlist' && !ADDED.includes(key));
  if (unknown !== undefined)
    throw new UsageError(`a deck has no query ?${unknown}`, 'write ?netlist or ?netlist=FORMAT');
  return given.has('netlist') ? given.get('netlist') || preset : undefined;
}
