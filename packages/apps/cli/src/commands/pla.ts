import { join } from 'node:path';
import { DEVICES } from '@decksmith/format-pla';
import type { PlaLimits } from '@decksmith/logic';
import { plaFromDeck, plaFromLogic, type PlaJobOptions, plaSummary } from '@decksmith/pipeline/internal';
import { listOf } from '@decksmith/source';
import { type Command, InvalidArgumentError } from 'commander';
import type { Invocation } from '../invocation.ts';
import { unplaced } from '../notices/notice.ts';
import {
  choice,
  effortOption,
  type HardwareFlags,
  hardwareOptions,
  wholeNumber,
  writeOrderOption,
  type WriteOrderFlag,
} from '../options.ts';
import { plaLines } from '../pla-report.ts';

interface Flags
  extends
    HardwareFlags,
    WriteOrderFlag,
    Pick<PlaJobOptions, 'limits' | 'device' | 'scope' | 'reset' | 'powerUp' | 'split' | 'maxArrays'> {
  readonly outDir: string;
  readonly pins?: string;
}

export function parseLimits(text: string): PlaLimits {
  const [, inputs, terms, outputs] = /^(\d{1,9})x(\d{1,9})x(\d{1,9})$/i.exec(text)?.map(Number) ?? [];
  if (!inputs || !terms || !outputs)
    throw new InvalidArgumentError('Write three numbers of at least 1, as in 16x48x8.');
  return { inputs, terms, outputs };
}

export function addPla(program: Command, invocation: Invocation): void {
  const command = program
    .command('pla')
    .description('fit a deck or a table to programmable logic arrays, and check them against it')
    .argument('<file>')
    .requiredOption('--out-dir <folder>', 'where the arrays, the program table and the wiring go')
    .option(
      '--device <name>',
      `the part to write fuse files for: ${listOf(
        DEVICES.map(({ name }) => name),
        'or',
      )}`,
    )
    .option(
      '--limits <INPUTSxTERMSxOUTPUTS>',
      'the size of an array, in place of a device (default: 16x48x8)',
      parseLimits,
    )
    .option('--pins <file>', 'the pins that signals must have')
    .addOption(choice('--scope <scope>', "the whole machine, or a deck's control alone", ['all', 'control'], 'all'))
    .addOption(choice('--reset <style>', 'whether the arrays get a reset input', ['sync', 'none'], 'none'))
    .addOption(
      choice(
        '--power-up <values>',
        "whether a GAL's registers must power up at their starting values (default: keep, without a reset)",
        ['keep', 'any'],
      ),
    )
    .option('--max-arrays <n>', 'fail if the logic takes more arrays', wholeNumber)
    .option('--no-split', 'fail if an output takes more than one pass through an array')
    .addOption(effortOption())
    .addOption(writeOrderOption());
  hardwareOptions(command).action((path: string, flags: Flags) => run(path, flags, invocation));
}

function run(path: string, flags: Flags, invocation: Invocation): void {
  const input = invocation.open(path, flags);
  const options = {
    ...flags,
    registry: invocation.registry,
    cycles: flags.checkCycles,
    pins: flags.pins === undefined ? undefined : invocation.inputs.read(flags.pins),
    pairOrder: flags.writePairOrder ?? flags.pairOrder ?? ('design' in input ? undefined : input.pairOrder),
  };
  const result = 'design' in input ? plaFromDeck(input, options) : plaFromLogic(input, options);
  invocation.report(result.diagnostics);
  for (const [name, text] of result.files) invocation.outputs.write(join(flags.outDir, name), text);
  invocation.outputs.commit();

  // A fuse file of an earlier program must not be burned by mistake.
  const stale = [`array${result.arrays.length + 1}.pla`, 'array1.jed', 'left-out.txt'].filter(
    (name) => !result.files.has(name) && invocation.inputs.ask('kind', join(flags.outDir, name)),
  );
  for (const name of stale) {
    const subject = name.startsWith('array') ? 'and any arrays after it are' : 'is';
    const message = `${join(flags.outDir, name)} ${subject} not part of this program`;
    invocation.notices.add(unplaced({ severity: 'warning', code: 'stale-file', message }));
  }
  invocation.print(flags.json ? [JSON.stringify(plaSummary(result), undefined, 2)] : plaLines(result));
}
