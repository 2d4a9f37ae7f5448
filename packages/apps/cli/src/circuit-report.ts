/** `verify` for a switch circuit. */
import type { ModelOutcome } from '@decksmith/pipeline';
import { type CircuitJobOptions, LIMITS, MODELS, verifyCircuit } from '@decksmith/pipeline/internal';
import { csvText, printable } from '@decksmith/source';
import { formatOf } from './formats.ts';
import { EXIT, type Invocation } from './invocation.ts';
import { numbered } from './outputs.ts';
import type { ProofFlags } from './proof-options.ts';
import { withoutMiddle } from './proof-report.ts';

const STATUS = { correct: EXIT.success, incorrect: EXIT.fault, inconsistent: EXIT.fault, undecided: EXIT.undecided };

/** Of a longer list, only the ends are shown. */
const MOST_ITEMS = 80;

export function runOnCircuit(
  inputs: Parameters<typeof verifyCircuit>[0],
  paths: readonly string[],
  options: CircuitJobOptions & Pick<ProofFlags, 'output' | 'json'>,
  invocation: Invocation,
): void {
  const { outputs } = invocation;
  const { output: files = [] } = options;
  for (const path of files) {
    formatOf(path, { '.csv': 'csv' });
    outputs.vet(path);
  }
  const { summary, side, diagnostics } = verifyCircuit(inputs, options);
  invocation.report(diagnostics);
  const outcomes = MODELS.flatMap((model) => (summary[model] ? { model, ...summary[model] } : []));
  outcomes
    .flatMap(({ inputs: levels }) => (levels ? [levels] : []))
    .forEach((levels, index) => files.forEach((path) => outputs.write(numbered(path, index), stimulusOf(levels))));
  outputs.commit();
  invocation.status = STATUS[summary.verdict];
  const title = summary.verdict[0]!.toUpperCase() + summary.verdict.slice(1);
  const lines = [
    `${title}: ${paths[side]!} against ${paths[1 - side]!}`,
    ...outcomes.flatMap((outcome) => [
      `  ${outcome.model} model: ${outcome.verdict}`,
      ...reasonsFor(outcome).map((line) => `    ${line}`),
    ]),
  ];
  invocation.print(options.json ? [JSON.stringify(summary, undefined, 2)] : lines.map(printable));
}

function stimulusOf(levels: Readonly<Record<string, string>>): string {
  const row = Object.values(levels).map((level) => +(level === '1' || level === 'Hi'));
  return `${Object.keys(levels).map(csvText).join()}\n${row.join()}\n`;
}

const shortened = (items: readonly string[]): readonly string[] => withoutMiddle(items, MOST_ITEMS, '...');

function reasonsFor({ verdict, limit, inputs = {}, differences = [], assignment = {}, short }: ModelOutcome): string[] {
  if (verdict === 'correct') return [];
  if (limit) return [limit === 'size' ? 'the paths among its nodes are too many' : LIMITS[limit]];
  const text = (levels: [string, string][]): string => shortened(levels.map((pair) => pair.join('='))).join(' ');
  const given = text(Object.entries(inputs));
  if (verdict === 'incorrect') {
    return [
      ...(given ? [`inputs: ${given}`] : []),
      ...shortened(
        differences.map(({ output, allowed, specified }) => `${output} can be ${allowed}, and should be ${specified}`),
      ),
      `assignment: ${text(Object.entries(assignment))}`,
    ];
  }
  const none = `no assignment is allowed${given && ` for ${given}`}`;
  if (!short) return [none, 'no one path is a short: a loop or a floating node has no level that fits'];
  const { nodes, transistors } = short;
  if (transistors.length === 0) return [none, `short: ${nodes[0]!} is driven both high and low`];
  return [
    none,
    `short from high to low: ${shortened(nodes).join(' - ')}`,
    ...shortened(transistors.map((place, at) => `  ${nodes[at]!} - ${nodes[at + 1]!} at ${place}`)),
  ];
}
