import { bitBlast, type BlastOptions } from '@decksmith/bitblast';
import { writeBerkeley, writeProgramTable, writeWiring } from '@decksmith/format-pla';
import { type PlaLimits, type PlaProgram, programAsNetwork } from '@decksmith/logic';
import { partitionIntoArrays } from '@decksmith/pla';
import { UsageError } from '@decksmith/source';
import { translate } from '@decksmith/translate';
import { type Checked, type CheckJobOptions, checkResult } from './check.ts';
import { hardwareOf, type Loaded } from './load.ts';

export interface PlaJobOptions extends CheckJobOptions, Pick<BlastOptions, 'memory'> {
  readonly limits?: PlaLimits | undefined;
  /** The default is `none`: the flip-flops are separate parts, which have their own. */
  readonly reset?: 'sync' | 'none' | undefined;
}

export interface PlaJob {
  readonly program: PlaProgram;
  readonly arrays: readonly (PlaLimits & { readonly file: string })[];
  /** The text of each file, by name. */
  readonly files: ReadonlyMap<string, string>;
  readonly unobservedBits: number;
  readonly checked: Checked;
}

/** The Signetics 82S100, which PLASYN assumed. */
const DEFAULT_LIMITS: PlaLimits = { inputs: 16, terms: 48, outputs: 8 };

export function generatePla(loaded: Loaded, options: PlaJobOptions = {}): PlaJob {
  const { limits = DEFAULT_LIMITS, reset = 'none', memory } = options;
  if (![limits.inputs, limits.terms, limits.outputs].every((limit) => Number.isSafeInteger(limit) && limit >= 1)) {
    throw new UsageError('the limits on inputs, terms and outputs must be whole numbers of at least 1');
  }
  const design = hardwareOf(loaded);
  const network = bitBlast(translate(design).output, { reset, memory });
  const { output: program } = partitionIntoArrays(network.output, limits, design.blocks[0]!.span);
  const checked = checkResult(design, 'PLA program', network.output, () => programAsNetwork(program), options);

  const files = new Map<string, string>();
  const arrays = program.arrays.map((array, index) => {
    const file = `array${index + 1}.pla`;
    files.set(file, writeBerkeley(program, array));
    return { file, inputs: array.inputs.length, terms: array.cover.size, outputs: array.outputs.length };
  });
  files.set('program.txt', writeProgramTable(program)).set('wiring.csv', writeWiring(program));
  return { program, arrays, files, ...network.stats, checked };
}
