/** A table keeps no places for its columns, so they are found by their names. */
import type { Origin, PlaProgram, Table } from '@decksmith/logic';
import type { Span } from '@decksmith/source';

/** Gives a column's place in an `.ilb` or `.ob` line, or else that of the whole table. */
export function columnPlaces({ span }: Table): (name: string | undefined) => Span {
  const places = new Map<string | undefined, Span>();
  for (const line of span.file.text.matchAll(/^[ \t]*\.(?:ilb|ob)[ \t].*/gim))
    for (const word of line[0].matchAll(/\S+/g)) places.set(word[0], span.file.span(line.index + word.index));
  return (name) => places.get(name) ?? span;
}

export function withPlaces(program: PlaProgram, table: Table): PlaProgram {
  const placeOf = columnPlaces(table);
  const placed = <Item extends Origin>(item: Item): Item => ({ ...item, span: placeOf(item.name) });
  const { shell } = program;
  const flops = shell.flops.map((flop) => ({ ...flop, register: placed(flop.register) }));
  return {
    ...program,
    shell: { ...shell, inputs: shell.inputs.map(placed), outputs: shell.outputs.map(placed), flops },
  };
}
