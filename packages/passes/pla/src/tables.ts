/** Partitions logic that is given in two levels. Its don't-cares are spent first, on the fewest terms for the target. */
import { NameTable } from '@decksmith/ir';
import {
  type Cover,
  mapCovers,
  ONE,
  type PlaProgram,
  sinkColumns,
  type Table,
  tableAsNetwork,
  ZERO,
} from '@decksmith/logic';
import {
  type Flip,
  joined,
  literalSum,
  minimizePhased,
  MOST_COMPLEMENT,
  onlyOutputs,
  outputSum,
} from '@decksmith/minimize';
import { fail, type PassResult } from '@decksmith/source';
import type { Block, Context } from './blocks.ts';
import { flipFor } from './demands.ts';
import { partitionIntoArrays, type PartitionOptions, type PartitionStats } from './partition.ts';
import { targetOf } from './target.ts';

export type TableOptions = Omit<PartitionOptions, 'flat' | 'spanOf' | 'ownColumns'>;

/** Minimizes a table for a target. The result partitions it, and can do so again with other pins. */
export function prepareTable(
  table: Table,
  options: TableOptions,
): (changes?: Partial<TableOptions>) => PassResult<PlaProgram, PartitionStats> {
  const target = targetOf(options.target);
  const starts = new Map(table.registers.map(({ output, initial }) => [output, initial]));
  const flips = table.inverted.map((inverted, output): Flip => {
    const flip = flipFor(target, starts.get(output), options.keepsStart);
    return flip === undefined ? undefined : flip !== inverted;
  });
  const minimized = (keep: (output: number) => boolean): { cover: Cover; flipped: boolean[] } => {
    const result = minimizePhased(
      mapCovers(table.logic, (cover) => onlyOutputs(cover, keep)),
      flips.map((flip, output) => keep(output) && flip),
      { effort: options.effort },
    );
    return 'tooLarge' in result ? refuseComplement(table, result.tooLarge) : result;
  };
  const parts = target.sharesTerms
    ? [minimized(() => true)]
    : flips.map((_, own) => minimized((output) => output === own));
  const cover = joined(parts[0]!.cover, ...parts.slice(1).map((part) => part.cover));
  const inverted = table.inverted.map(
    (flag, output) => flag !== parts[target.sharesTerms ? 0 : output]!.flipped[output],
  );

  const network = tableAsNetwork(table, cover, inverted);
  const variables = table.inputs.map((_, input) => input + 1);
  const columns = sinkColumns(table);
  const flat = (context: Context): Block[] =>
    context.demands.list.map((demand): Block => {
      const [variable, column] = [context.variableOf(demand), columns[demand.sink]];
      if (column === undefined) return { variable, sum: literalSum(demand.literal), inverted: false, demand };
      return context.shaped(
        { variable, sum: outputSum(cover, column, variables), inverted: inverted[column]!, demand },
        target.sharesTerms ? 0 : undefined,
      )!;
    });
  return (changes) =>
    partitionIntoArrays(network, { ...options, ...changes, flat, ownColumns: true, spanOf: () => table.span });
}

export function refuseComplement({ outputs, span }: Table, output: number): never {
  fail('limit', span, `the complement of ${outputs[output]!} takes more than ${MOST_COMPLEMENT} cubes`, {
    hint: 'leave that output in the phase in which it is given',
  });
}

/** A table with one more input, `rst`, which gives the registers their starting values at the edge. */
export function withReset(table: Table): Table {
  const { inputs, registers, inverted } = table;
  if (registers.length === 0) return table;
  const stored = new Set(registers.map(({ output }) => output));
  const widened = (cover: Cover, forced: boolean | undefined): Cover => {
    const wide = cover.rearranged(inputs.length + 1, [...inputs.keys()]);
    const running = onlyOutputs(wide, (output) => stored.has(output));
    for (const cube of running.indices()) running.setInput(cube, inputs.length, ZERO);
    const cube = running.addFree();
    running.setInput(cube, inputs.length, ONE);
    for (const { output, initial } of registers)
      running.setOutput(cube, output, (initial !== inverted[output]) === forced);
    return joined(
      onlyOutputs(wide, (output) => !stored.has(output)),
      running,
    );
  };
  const { on, off, dontCare } = table.logic;
  return {
    ...table,
    inputs: [...inputs, new NameTable([...inputs, ...table.outputs]).claim('rst')],
    logic: off
      ? { on: widened(on, true), off: widened(off, false) }
      : { on: widened(on, true), dontCare: widened(dontCare, undefined) },
  };
}
