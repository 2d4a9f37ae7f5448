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
  type TwoLevel,
  ZERO,
} from '@decksmith/logic';
import {
  compact,
  type Flip,
  joined,
  literalSum,
  minimizePhased,
  MOST_COMPLEMENT,
  onlyOutputs,
  outputSum,
  type Phased,
} from '@decksmith/minimize';
import { fail, type PassResult } from '@decksmith/source';
import type { Block, Context } from './blocks.ts';
import { flipFor } from './demands.ts';
import type { TwoLevels } from './forms.ts';
import { partitionIntoArrays, type PartitionOptions, type PartitionStats } from './partition.ts';
import { targetOf } from './target.ts';

export type TableOptions = Omit<PartitionOptions, 'twoLevels' | 'spanOf' | 'ownColumns'>;

type Minimum = Exclude<Phased, { tooLarge: number }>;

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
  const logic = mapCovers(table.logic, compact);
  const effort = options.effort === 'best' && target.sharesTerms ? 'default' : options.effort;
  const alone = flips.map((flip, own): Minimum => {
    const only = (cover: Cover): Cover =>
      withOutputs(
        onlyOutputs(cover, (output) => output === own),
        1,
        flips.map(() => 0),
      );
    const result = minimizePhased(mapCovers(logic, only), [flip], { effort });
    return 'tooLarge' in result ? refuseComplement(table, own) : result;
  });

  const inverted = alone.map(({ flipped }, output) => table.inverted[output] !== flipped[0]);
  const network = tableAsNetwork(table, beside(alone.map(({ cover }) => cover)), inverted);
  const variables = table.inputs.map((_, input) => input + 1);
  const sinks = sinkColumns(table);
  const columnOf = ({ demand }: Pick<Block, 'demand'>): number | undefined => sinks[demand!.sink];

  const share: TwoLevels['share'] = (blocks, quality, work) => {
    const columns = blocks.flatMap((block) => columnOf(block) ?? []);
    // With phases to choose, it starts from the table itself, so a chip's own terms and phases can only be bettered.
    const isWhole = work > 0 && columns.length === flips.length;
    const result = isWhole
      ? minimizePhased(logic, flips, { effort: quality, work })
      : minimizePhased(
          besideEachOther(columns.map((column) => alone[column]!.logic)),
          columns.map(() => false),
          { effort: quality },
        );
    return blocks.map((block) => {
      const column = columnOf(block);
      if (column === undefined || 'tooLarge' in result) return block;
      const sum = outputSum(result.cover, isWhole ? column : columns.indexOf(column), variables);
      return { ...block, sum, inverted: isWhole ? table.inverted[column] !== result.flipped[column] : block.inverted };
    });
  };
  const twoLevels = (context: Context): TwoLevels => ({
    alone: context.demands.list.map((demand): Block => {
      const [variable, column] = [context.variableOf(demand), columnOf({ demand })];
      if (column === undefined) return { variable, demand, sum: literalSum(demand.literal), inverted: false };
      return { variable, demand, sum: outputSum(alone[column]!.cover, 0, variables), inverted: inverted[column]! };
    }),
    share: (blocks, ...rest) =>
      blocks.some((block) => columnOf(block) !== undefined) ? share(blocks, ...rest) : blocks,
  });
  return (changes) =>
    partitionIntoArrays(network, { ...options, ...changes, twoLevels, ownColumns: true, spanOf: () => table.span });
}

const withOutputs = (cover: Cover, outputs: number, places: readonly number[]): Cover =>
  cover.rearranged(
    cover.inputs,
    Array.from({ length: cover.inputs }, (_, input) => input),
    outputs,
    places,
  );

/** The single outputs of some covers as the outputs of one. */
function beside(covers: readonly Cover[]): Cover {
  const [first, ...others] = covers.map((cover, at) => withOutputs(cover, covers.length, [at]));
  return joined(first!, ...others);
}

function besideEachOther(parts: readonly TwoLevel[]): TwoLevel {
  const [on, other] = [beside(parts.map((part) => part.on)), beside(parts.map((part) => part.off ?? part.dontCare))];
  return parts[0]!.off ? { on, off: other } : { on, dontCare: other };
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
