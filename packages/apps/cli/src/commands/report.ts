import { type Findings, pageOf, VERDICT_WORDS, verdictOf, type ViewName, VIEWS } from '@decksmith/report/internal';
import { listOf, printable, UsageError } from '@decksmith/source';
import { type Command, InvalidArgumentError } from 'commander';
import type { Invocation } from '../invocation.ts';
import { repeated } from '../options.ts';
import { findViews, statusOf, type ViewFlags, viewOptions } from '../views.ts';

interface Flags extends ViewFlags {
  readonly output: string;
}

function viewNames(text: string): ViewName[] {
  return text.split(',').map((name) => {
    const view = VIEWS.find((one) => one === name.trim());
    if (!view) throw new InvalidArgumentError(`Write some of ${listOf(VIEWS)}, with commas between them.`);
    return view;
  });
}

export function addReport(program: Command, invocation: Invocation): void {
  const command = program
    .command('report')
    .description('write one HTML page with the source, equations, diagrams, waveforms, area and the check')
    .argument('<file>')
    .requiredOption('-o, --output <file>', 'the page, which ends in .html')
    .option('--views <names>', 'only some of equations, states, schematic, arrays and waves', repeated(viewNames));
  viewOptions(command).action((path: string, flags: Flags) => run(path, flags, invocation));
}

function run(path: string, flags: Flags, invocation: Invocation): void {
  const { outputs, terminal } = invocation;
  const { output, ...reading } = flags;
  if (/\.(?!html?$)\w+$/i.test(output)) throw new UsageError(`${output} is no name for a page`, 'end it in .html');
  const found = findViews(path, reading, output, invocation);
  terminal.progress?.('drawing');
  const { html, findings } = pageOf(found);
  outputs.write(output, html);
  outputs.commit();
  invocation.status = statusOf(findings);
  invocation.print(summary(findings, flags));
}

function summary(findings: Findings, { json, views = VIEWS }: Flags): string[] {
  const verdict = verdictOf(findings);
  const missing = (findings.input ? views : []).flatMap((view) => {
    const made = findings[view === 'schematic' ? 'synthesis' : view];
    if ('result' in made) return [];
    return { view, reason: [made.reason, ...made.diagnostics.slice(0, 1).map(({ message }) => message)].join(': ') };
  });
  if (json) return [JSON.stringify({ verdict, missing }, undefined, 2)];
  const lines = missing.map(({ view, reason }) => `  no ${view}. ${reason}`);
  return [`${findings.name}. ${VERDICT_WORDS[verdict]}`, ...lines].map(printable);
}
