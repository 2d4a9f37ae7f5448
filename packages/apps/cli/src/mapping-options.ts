/** The options of the commands that map onto cells. */
import { isLiberty, needsBuffers } from '@decksmith/pipeline/internal';
import type { Writer } from '@decksmith/plugin';
import type { SourceFile } from '@decksmith/source';
import type { Command } from 'commander';
import { choice, type OptimizeFlags } from './options.ts';

export interface MappingFlags extends OptimizeFlags {
  readonly fromLib?: string;
  readonly cellModels: boolean;
  readonly memoryModels?: boolean;
  readonly clocking: 'enable' | 'gated';
  readonly invertedOutputs?: boolean;
  readonly outputBuffers?: boolean;
}

/** Those that do not depend on the format that is written. */
export function cellOptions(command: Command): Command {
  return command
    .option('--lib <library>', 'the cells to map onto: cadat, or a Liberty or genlib file', 'cadat')
    .option('--from-lib <library>', 'the cells of a netlist that is read, if they are not those of --lib')
    .addOption(choice('--clocking <style>', 'how a register keeps its value', ['enable', 'gated'], 'enable'));
}

export function mappingOptions(command: Command): Command {
  return cellOptions(command)
    .option('--inverted-outputs', "use the flip-flops' inverted outputs (default: unless BLIF is written)")
    .option('--no-inverted-outputs', 'leave them unused')
    .option(
      '--output-buffers',
      'buffer an output that repeats another port (default: unless Liberty cells go to Verilog)',
    )
    .option('--no-output-buffers', 'join the two with an assign')
    .option('--no-cell-models', 'leave the models of the cells out of Verilog')
    .option('--no-memory-models', 'write memories as black boxes in Verilog');
}

/** The defaults depend on what is written. */
export function mappingSettings(flags: MappingFlags, library: SourceFile | undefined, writers: readonly Writer[]) {
  return {
    library,
    // A latch of BLIF has one output, and the figures should hold for every file.
    invertedOutputs: flags.invertedOutputs ?? writers.every(({ name }) => name !== 'blif'),
    // With genlib, as in ABC, each output has a cell. With Liberty, as in Yosys, that is left to placement.
    outputBuffers: flags.outputBuffers ?? (!library || !isLiberty(library) || writers.some(needsBuffers)),
  };
}
