import { symbolText } from '@decksmith/ir';
import {
  type CircuitJobOptions,
  circuitSideOf,
  MODELS,
  type Verification,
  verify,
  type VerifyJobOptions,
  verifySummary,
} from '@decksmith/pipeline/internal';
import { columns, DiagnosticError, plural, printable, UsageError } from '@decksmith/source';
import { type Command, InvalidArgumentError } from 'commander';
import { runOnCircuit } from '../circuit-report.ts';
import { favourShortRun, isSmallLogic } from '../compiler.ts';
import type { Invocation } from '../invocation.ts';
import { choice, type DeckFlags, portOptions } from '../options.ts';
import { type ProofFlags, proofOptions, runWriter } from '../proof-options.ts';
import { limitLines, METHODS, runLines, shortestText, STATUS } from '../proof-report.ts';

type Flags = ProofFlags & Pick<VerifyJobOptions, 'match' | 'resetInput'> & Pick<CircuitJobOptions, 'model'>;

function resetInput(text: string): Flags['resetInput'] {
  const [, name, level = '1'] = /^([^=]+)(?:=([01]))?$/.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Write NAME, or NAME=0 for a reset that is active low.');
  return { name, level: Number(level) };
}

export function addVerify(program: Command, invocation: Invocation): void {
  const command = program
    .command('verify')
    .description(
      'prove that two decks, netlists or tables give the same outputs, or find a run in which they differ; or set a transistor circuit against its specification',
    )
    .argument('<first>')
    .argument('<second>')
    .addOption(choice('--match <rule>', 'how ports are paired', ['name', 'order'], 'name'))
    .addOption(choice('--model <model>', 'for a transistor circuit and its specification (default: both)', MODELS))
    .option(
      '--reset-input <name[=level]>',
      'a reset that only one file has, if it is not named rst or reset',
      resetInput,
    );
  portOptions(proofOptions(command, 'as the other file suggests')).action(
    (first: string, second: string, flags: Flags) => {
      const { observe, set, load, ...reading } = flags;
      invocation.readsSeveral = true;
      const inputs = readPair(invocation, [first, second], reading);
      if (invocation.script && inputs.every(isSmallLogic)) favourShortRun();
      const settings = invocation.settingsOf({ observe, set, load });
      if (flags.model || circuitSideOf(inputs) >= 0)
        return runOnCircuit(inputs, [first, second], { ...flags, ...settings }, invocation);
      const write = runWriter(flags, invocation.outputs);
      const result = verify(inputs, { ...flags, ...settings });
      invocation.report(result.diagnostics);
      const [files = []] = write(result.verdict === 'refuted' ? [result.evidence] : []);
      invocation.status = STATUS[result.verdict];
      invocation.print(
        flags.json ? [JSON.stringify(verifySummary(result), undefined, 2)] : report(result, [first, second], files),
      );
    },
  );
}

/** A specification seldom has the name of the module that it is for, so `--top` need be in only one file. */
function readPair(invocation: Invocation, paths: readonly [string, string], flags: DeckFlags) {
  const { top, ...others } = flags;
  let refusal: UsageError | undefined;
  const read = (path: string) => {
    try {
      return invocation.read(path, flags);
    } catch (error) {
      if (top === undefined || !(error instanceof UsageError)) throw error;
      if (refusal) throw new UsageError(`${refusal.message}, and ${error.message}`, refusal.hint);
      refusal = error;
      try {
        return invocation.read(path, others);
      } catch (second) {
        throw second instanceof DiagnosticError ? error : second;
      }
    }
  };
  return [read(paths[0]), read(paths[1])] as const;
}

const MOST_DIFFERENCES = 20;

function report(result: Verification, paths: readonly string[], files: readonly string[]): string[] {
  const names = paths.map(printable);
  const pair = names.join(' and ');
  const { reset, hasStorage } = result;
  const notes = reset ? [`  ${printable(reset.name)} of ${names[reset.side]!} is taken to reset both`] : [];
  if (result.verdict === 'undecided')
    return [`Undecided: ${pair}`, ...limitLines(result.limit, result.cleared), ...notes];
  if (result.verdict === 'proved') {
    const extent = hasStorage ? `in every cycle, ${METHODS[result.method]}` : 'for every input';
    return [
      `Proved: ${pair} are equivalent`,
      `  ${plural(result.outputBits, 'output bit agrees', 'output bits agree')} ${extent}`,
      ...notes,
    ];
  }
  const { evidence, differences, isShortest, lead } = result;
  const rows = differences
    .slice(0, MOST_DIFFERENCES)
    .map(({ output, values, symbols }) => [printable(output), ...values.map((value) => symbolText(value, symbols))]);
  const more = differences.length - rows.length;
  return [
    `Refuted: ${pair} differ${hasStorage ? ` in cycle ${evidence.rows.length - 1}; ${shortestText(isShortest)}` : ''}`,
    ...columns([['OUTPUT', ...names], ...rows, ...(more ? [[`${more} more`]] : [])], '  '),
    ...notes,
    `Inputs of ${names[lead]!}:`,
    ...runLines(evidence, files, names),
  ];
}
