import type { ResetStyle } from '@decksmith/logic';
import { converterOf, targetOf } from '@decksmith/pipeline/internal';
import { UsageError } from '@decksmith/source';
import type { Command } from 'commander';
import { NETWORK_HELP, toOption } from '../formats.ts';
import type { Invocation } from '../invocation.ts';
import { type DeckFlags, paths, portOptions, resetOption, type WriteOrderFlag, writeOrderOption } from '../options.ts';
import { deliver, type ResultFlags, wantedBy } from '../results.ts';

interface Flags extends DeckFlags, WriteOrderFlag, ResultFlags {
  readonly reset?: ResetStyle;
}

export function addConvert(program: Command, invocation: Invocation): void {
  const command = program
    .command('convert')
    .description('write readable RTL Verilog, HOL definitions, or the same logic in another format')
    .argument('<file>')
    .option(
      '-o, --output <file>',
      `${NETWORK_HELP}; from a table or a fuse file, also .pla, .pld or .jed (repeatable)`,
      paths,
    )
    .addOption(toOption())
    .addOption(resetOption())
    .addOption(writeOrderOption());
  portOptions(command).action((path: string, flags: Flags) => {
    const wanted = wantedBy(flags);
    if (wanted.length === 0)
      throw new UsageError('convert needs a file or a format to write', 'add -o FILE or --to FORMAT');
    const input = invocation.read(path, flags);
    if ('network' in input) invocation.refuseSettings(path, flags);
    const targets = wanted.map((one) => targetOf(input, one, invocation.registry));
    const pairOrder = flags.writePairOrder ?? ('format' in input ? input.pairOrder : undefined);
    const write = converterOf(input, () => invocation.asDeck(input, flags), { reset: flags.reset, pairOrder });
    const hasNoReset = (target: (typeof targets)[number]): boolean =>
      typeof target !== 'string' && ['hol', 'saved', 'listing'].includes(target.name);
    if (flags.reset && flags.reset !== 'none' && targets.every(hasNoReset))
      throw new UsageError(
        'the HOL definitions of a design have no reset, nor has a saved or listed one',
        'leave --reset out, or use optimize or synth',
      );
    targets.forEach((target, at) => {
      deliver(invocation, wanted[at]!, write(target));
      if (target === 'jedec' && 'format' in input && input.pairOrder)
        invocation.notePairOrder(wanted[at]!.path ?? 'standard output', 'written', pairOrder!);
    });
    invocation.outputs.commit();
  });
}
