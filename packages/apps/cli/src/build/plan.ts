/** The targets of a configuration: one for each deck in each of its pipelines. */
import { basename, dirname, extname } from 'node:path';
import { didYouMean, listOf, UsageError } from '@decksmith/source';
import type { Command } from 'commander';
import { locatePlugin } from '../plugins.ts';
import type { Path, Problems } from './config/problems.ts';
import type { Config, Step } from './config/types.ts';
import { type Deck, fromFolder, isFile, itemsOf } from './decks.ts';
import { tidy } from './recorder.ts';
import { commandsOf, hasOption, optionHint, settingsOf, type StepPlan, StepPlanner } from './steps.ts';

export interface Target {
  /** `PIPELINE:DECK`, or `PIPELINE:NAME` if its group has a name. */
  readonly name: string;
  readonly pipeline: string;
  readonly deck: Deck;
  readonly steps: readonly StepPlan[];
}

interface Stage {
  readonly step: Step;
  readonly path: Path;
  readonly command: Command;
}

const stemOf = ({ file, group }: Deck): string => group.name ?? basename(file, extname(file));
const readsDeck = ({ step }: Stage): boolean => [step.input ?? '{deck}'].flat().includes('{deck}');

/** A plug-in is a file or an installed package. Gives their files. */
export async function findPlugins({ plugins }: Config, problems: Problems): Promise<string[]> {
  const files: string[] = [];
  for (const [name, path] of itemsOf(plugins, ['plugins'])) {
    const file = await locatePlugin(name).catch(() => name);
    isFile(file, path, problems);
    files.push(fromFolder(file));
  }
  return files;
}

export function planTargets(
  config: Config,
  decks: readonly Deck[],
  plugins: readonly string[],
  program: Command,
  problems: Problems,
): Target[] {
  const pipelines = new Map(
    Object.entries(config.pipelines).map(([name, steps]) => [name, stagesOf(steps, name, program, problems)]),
  );
  if (!pipelines.size) problems.error(['pipelines'], 'there is no pipeline');
  checkGroups(config, pipelines, problems);

  const targets = new Map<string, Target>();
  for (const deck of decks) {
    for (const pipeline of deck.group.pipelines ?? pipelines.keys()) {
      const name = `${pipeline}:${deck.group.name ?? deck.file}`;
      const other = targets.get(name)?.deck;
      if (other && other.file !== deck.file)
        problems.error([...deck.groupPath, 'name'], `${other.file} and ${deck.file} are both named ${stemOf(deck)}`);
      const steps = planSteps(pipeline, pipelines.get(pipeline) ?? [], deck, plugins, problems);
      // A later mention of a deck gives it its options, and it keeps its place.
      targets.set(name, { name, pipeline, deck, steps });
    }
  }
  // A pipeline that no deck takes today is checked all the same.
  const used = new Set([...targets.values()].map(({ pipeline }) => pipeline));
  const nobody: Deck = { file: 'deck', subdir: '.', group: { files: [] }, groupPath: [], path: [] };
  for (const [name, stages] of pipelines) if (!used.has(name)) planSteps(name, stages, nobody, plugins, problems);
  if (!targets.size && !problems.count) problems.error(['decks'], 'there is no deck to build');
  return [...targets.values()];
}

/** None, if a command is unknown: the steps after it could not be judged. */
function stagesOf(steps: Step | readonly Step[], name: string, program: Command, problems: Problems): Stage[] {
  const commands = commandsOf(program);
  const names = commands.map((command) => command.name());
  const stages = itemsOf(steps, ['pipelines', name]).map(([step, path]) => {
    const command = commands[names.indexOf(step.command)];
    if (command) return { step, path, command };
    const hint = didYouMean(step.command, names) ?? `a step can be ${names.join(', ')}`;
    return problems.error([...path, 'command'], `${step.command} is not a command that a step can run`, { hint });
  });
  return stages.every((stage) => !!stage) ? stages : [];
}

function checkGroups({ decks }: Config, pipelines: ReadonlyMap<string, Stage[]>, problems: Problems): void {
  const names = [...pipelines.keys()];
  for (const [group, path] of itemsOf(decks, ['decks'])) {
    if (typeof group === 'string') continue;
    for (const [name, where] of itemsOf(group.pipelines, [...path, 'pipelines']))
      if (!pipelines.has(name))
        problems.error(where, `there is no pipeline ${name}`, {
          hint: didYouMean(name, names) ?? `the configuration has ${listOf(names) || 'none'}`,
        });
    const chosen = (group.pipelines ?? names).map((name) => pipelines.get(name) ?? []);
    if (chosen.some((stages) => !stages.length)) continue;
    const commands = chosen.flatMap((stages) => stages.filter(readsDeck).map(({ command }) => command));
    for (const { name, path: where } of settingsOf(group.options, path))
      if (!commands.some((command) => hasOption(command, name)))
        problems.error(where, `no step that reads these decks has the option ${JSON.stringify(name)}`, {
          isKey: true,
          hint: optionHint(commands, name),
        });
  }
}

function planSteps(
  pipeline: string,
  stages: readonly Stage[],
  deck: Deck,
  plugins: readonly string[],
  problems: Problems,
): StepPlan[] {
  const placeholders = new Map([
    ['deck', deck.file.replace(/^-$/, './-')],
    ['name', stemOf(deck)],
    ['ext', extname(deck.file).slice(1)],
    ['dir', dirname(deck.file)],
    ['subdir', deck.subdir],
    ['pipeline', pipeline],
  ]);
  const ofDeck = settingsOf(deck.group.options, deck.groupPath);
  return stages.map((stage) => {
    const extra = readsDeck(stage) ? ofDeck.filter(({ name }) => hasOption(stage.command, name)) : [];
    const plan = new StepPlanner(stage.command, placeholders, problems).plan(stage.step, stage.path, plugins, extra);
    if (plan.result !== undefined) placeholders.set('previous', plan.result);
    return plan;
  });
}

/** Those that answer to any of the names, which may be a pipeline's, a deck's, or the two with a colon between. */
export function choose(targets: readonly Target[], wanted: readonly string[] | undefined): readonly Target[] {
  if (!wanted) return targets;
  const namesOf = ({ pipeline, deck }: Target): string[] => [
    pipeline,
    ...[deck.file, stemOf(deck)].flatMap((name) => [name, `${pipeline}:${name}`]),
  ];
  const known = new Set(targets.flatMap(namesOf));
  const names = new Set(wanted.map(tidy));
  for (const name of names)
    if (!known.has(name))
      throw new UsageError(
        `there is no target ${name}`,
        didYouMean(name, known) ?? `name a pipeline, a deck, or both, as in ${targets[0]!.name}`,
      );
  return targets.filter((target) => namesOf(target).some((name) => names.has(name)));
}
