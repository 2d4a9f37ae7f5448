import type { BlastOptions } from '@decksmith/bitblast';
import { type PairOrder, PINS, readPins } from '@decksmith/format-pla';
import type { PlaLimits } from '@decksmith/logic';
import type { Effort } from '@decksmith/minimize';
import type { PartitionOptions } from '@decksmith/pla';
import { type Diagnostic, listOf, readCleaned, type SourceFile, UsageError } from '@decksmith/source';
import type { CheckJobOptions } from '../check.ts';
import { BUILT_IN, type Registry } from '../registry.ts';

export interface PlaJobOptions extends CheckJobOptions, Pick<BlastOptions, 'memory'> {
  readonly registry?: Registry | undefined;
  readonly limits?: PlaLimits | undefined;
  readonly device?: string | undefined;
  readonly pins?: SourceFile | undefined;
  readonly scope?: 'all' | 'control' | undefined;
  /** The default is `none`: the flip-flops are separate parts, which have their own, or power up as they should. */
  readonly reset?: 'sync' | 'none' | undefined;
  /** Whether a device's registers must power up at their starting values. The default is `keep` without a reset. */
  readonly powerUp?: 'keep' | 'any' | undefined;
  readonly effort?: Effort | undefined;
  readonly split?: boolean | undefined;
  readonly maxArrays?: number | undefined;
  /** Of the fuse files that are written. */
  readonly pairOrder?: PairOrder | undefined;
}

/** The size of the Signetics 82S100, which PLASYN assumed. */
const DEFAULT_LIMITS: PlaLimits = { inputs: 16, terms: 48, outputs: 8 };

const isCount = (value: number): boolean => Number.isSafeInteger(value) && value >= 1;

/** With the warnings of the pin file. */
export function partitionOptions(
  options: PlaJobOptions,
): Omit<PartitionOptions, 'spanOf'> & { diagnostics: readonly Diagnostic[] } {
  const {
    registry: { devices } = BUILT_IN,
    limits = DEFAULT_LIMITS,
    pins,
    effort,
    split,
    maxArrays,
    reset = 'none',
    powerUp = reset === 'none' ? 'keep' : 'any',
  } = options;
  const wanted = options.device?.toUpperCase();
  const device = devices.find(({ name, aliases }) => [name, ...aliases].some((one) => one.toUpperCase() === wanted));
  if (options.device !== undefined && !device)
    throw new UsageError(
      `there is no device ${options.device}`,
      `the devices are ${listOf(devices.map(({ name }) => name))}`,
    );
  if (device && options.limits) throw new UsageError('give either a device or limits');
  if (pins && !device) throw new UsageError('only a device has pins', 'give --device');
  if (![limits.inputs, limits.terms, limits.outputs].every(isCount))
    throw new UsageError('the limits on inputs, terms and outputs must be whole numbers of at least 1');
  if (maxArrays !== undefined && !isCount(maxArrays))
    throw new UsageError('the most arrays must be a whole number of at least 1');
  return {
    target: device ?? limits,
    devices,
    diagnostics: [],
    ...(pins && readCleaned(pins, PINS, (file) => ({ pins: readPins(file), diagnostics: [] }))),
    effort,
    split,
    maxArrays,
    keepsStart: powerUp === 'keep',
  };
}
