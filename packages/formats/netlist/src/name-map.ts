import { bitName } from '@decksmith/ir';
import type { Netlist } from '@decksmith/logic';
import { csvText } from '@decksmith/source';
import { fromTheTop, viewOf } from './view/design.ts';

/** CSV with a row for each net of each module: what it is, inverts or feeds in the source, and where that is. */
export function writeNameMap(netlist: Netlist): string {
  const rows = fromTheTop(viewOf(netlist, false)).flatMap(({ name, names, sources }) =>
    sources.map((source, net) => {
      const span = source?.terminal.span;
      const meaning = source ? [source.relation, bitName(source.terminal, source.offset)] : ['', ''];
      const place = span ? [span.file.name, `${span.file.position(span.start).line}`] : ['', ''];
      return [name, names[net]!, ...meaning, ...place].map(csvText).join();
    }),
  );
  return `${['module,net,relation,signal,file,line', ...rows].join('\n')}\n`;
}
