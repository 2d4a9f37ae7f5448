import type { BlastOptions } from '@decksmith/bitblast';
import type { MappingOptions } from '@decksmith/cells';
import type { Encoding } from '@decksmith/minimize';
import { type SourceFile, UsageError } from '@decksmith/source';
import type { CheckJobOptions } from '../check.ts';
import type { PassListOptions } from '../passes/requests.ts';

export interface OptimizeJobOptions
  extends
    CheckJobOptions,
    PassListOptions,
    Pick<BlastOptions, 'memory'>,
    Pick<MappingOptions, 'goal' | 'effort' | 'keepRegisters' | 'progress'> {
  /** The default is `sync`. */
  readonly reset?: BlastOptions['reset'] | undefined;
  /** Of a deck's automata. The default is `given`, and `auto` takes whichever is smallest. */
  readonly encoding?: Encoding | undefined;
}

export interface SynthesisJobOptions
  extends OptimizeJobOptions, Pick<MappingOptions, 'clocking' | 'invertedOutputs' | 'outputBuffers'> {
  /** A Liberty or genlib file. The default is the CADAT library. */
  readonly library?: SourceFile | undefined;
  readonly modular?: boolean | undefined;
}

/** A netlist file keeps its ports and its storage. */
export function refuseDeckOptions({ reset, encoding, modular, memory }: SynthesisJobOptions): void {
  if (reset !== undefined && reset !== 'none')
    throw new UsageError('a netlist file keeps its own ports, so no reset can be added');
  if (encoding !== undefined && encoding !== 'given') throw new UsageError('a netlist file has no automata to encode');
  if (modular) throw new UsageError('a netlist file is flattened as it is read, so it cannot be synthesized by module');
  if (memory === 'flops') throw new UsageError("a netlist file's memories cannot be expanded");
}
