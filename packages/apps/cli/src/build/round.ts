/** One build: read the configuration, plan, run what has changed, and sum up. It works in the configuration's folder. */
import { rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { favourManyThreads } from '../compiler.ts';
import { EXIT, type Invocation } from '../invocation.ts';
import { internalNotice, renamed, unplaced } from '../notices/notice.ts';
import { cannot } from '../system-errors.ts';
import { shareTasks } from '../threads.ts';
import { Account, fromCaller } from './account.ts';
import { Cache } from './cache.ts';
import { type Claims, claimsOf, clashesOf } from './claims.ts';
import { readConfig } from './config/load.ts';
import { Problems } from './config/problems.ts';
import { findDecks } from './decks.ts';
import { contentOf, type Fact, filesOf, Snapshot } from './facts.ts';
import { choose, findPlugins, planTargets, type Target } from './plan.ts';
import { BUILD_TARGET, type Note, type Outcome, type Task } from './target.ts';

export interface BuildFlags {
  readonly target?: readonly string[];
  readonly jobs?: number;
  readonly force?: boolean;
  readonly cache: boolean;
  readonly watch?: boolean;
  readonly json?: boolean;
  readonly depfile?: string;
}

export interface Build {
  /** The configuration's folder, from where the command was run, and its name there. */
  readonly folder: string;
  readonly file: string;
  readonly flags: BuildFlags;
  readonly program: Command;
  readonly programDigest: string;
  readonly invocation: Invocation;
  readonly signal: AbortSignal;
}

/** What a round rests on, however far it came. */
export interface Grounds {
  readonly facts: Fact[];
  readonly outputs: string[];
  /** What the configuration's paths and globs named, and how to ask again. */
  listing?: { readonly answer: string; ask(): string };
}

/** Sets the invocation's status. */
export async function buildOnce(build: Build, grounds: Grounds): Promise<void> {
  const { invocation, flags } = build;
  const plan = await planBuild(build, grounds);
  if (!plan) return void (invocation.status = EXIT.usage);
  const targets = choose(plan.targets, flags.target);
  const account = new Account(targets, invocation, build.folder, !!flags.json);
  const cache = flags.cache ? new Cache(build.file, build.programDigest) : undefined;
  cache?.keepOnly(new Set(plan.targets.map(({ name }) => name)));

  const now = new Snapshot();
  const stale = targets.map(taskOf).filter((task) => {
    const known = flags.force ? undefined : cache?.find(task, now);
    if (known) account.add(task.name, known, false);
    return !known;
  });
  await runTasks(stale, plan.claims, build, (task, outcome) => {
    cache?.add(task, outcome);
    account.add(task.name, outcome, true);
  });

  const { outcomes } = account;
  const clashes = clashesOf(outcomes);
  for (const clash of clashes) {
    account.addClash(clash);
    for (const name of clash.targets) cache?.remove(name);
  }
  // A file that two targets contend for would keep a watch building for ever.
  const contested = new Set(clashes.map(({ file }) => file));
  for (const { facts, outputs } of outcomes.values()) {
    for (const fact of facts) if (!contested.has(fact[1])) grounds.facts.push(fact);
    for (const file of outputs) grounds.outputs.push(file);
  }
  if (cache) save(cache, build);
  if (build.signal.aborted) return;
  account.sumUp();
  invocation.status ||= account.status;
}

async function planBuild(build: Build, grounds: Grounds): Promise<{ targets: Target[]; claims: Claims } | undefined> {
  const { file, invocation } = build;
  const { config, notices, facts, problems } = await readConfig(file, invocation.script, build.signal);
  grounds.facts.push(...facts);
  let plan;
  if (config) {
    const decks = findDecks(config, problems);
    const plugins = await findPlugins(config, problems);
    const listed = (found: typeof decks): string => JSON.stringify(found.map((deck) => deck.file));
    grounds.listing = { answer: listed(decks), ask: () => listed(findDecks(config, new Problems(file))) };
    for (const plugin of plugins) grounds.facts.push(['content', plugin, contentOf(plugin)]);
    const targets = planTargets(config, decks, plugins, build.program, problems);
    if (!problems.count) plan = { targets, claims: claimsOf(targets, [...filesOf(facts), ...plugins], problems) };
  }
  for (const notice of [...notices, ...problems.notices])
    invocation.notices.add(renamed(notice, (name) => fromCaller(build.folder, name)));
  return problems.count ? undefined : plan;
}

const taskOf = ({ name, steps }: Target): Task => ({
  name,
  steps: steps.map(({ args, stdout }) => ({ args, stdout })),
});

const isLong = ({ steps }: Task): boolean => steps.some(({ args }) => args.includes('--effort=best'));

/** This thread only listens, so that it outlives any target and hears Ctrl-C. */
async function runTasks(
  tasks: readonly Task[],
  claims: Claims,
  { flags, invocation: { script }, signal }: Build,
  deliver: (task: Task, outcome: Outcome) => void,
): Promise<void> {
  if (!tasks.length) return;
  if (script && !tasks.some(isLong)) favourManyThreads();
  await shareTasks(BUILD_TARGET, {
    tasks,
    context: claims,
    script,
    workers: Math.min(tasks.length, flags.jobs ?? availableParallelism()),
    signal,
    deliver: (at, outcome) => signal.aborted || deliver(tasks[at]!, outcome),
    lost,
  });
}

function lost({ name, steps }: Task, reason: string, notes: readonly Note[]): Outcome {
  for (const note of notes) if ('temporary' in note) rmSync(note.temporary, { force: true });
  const status = EXIT.internal;
  const messages = [internalNotice(`the thread for ${name} failed: ${reason}`)];
  return {
    status,
    steps: [{ command: steps.map(({ args }) => args[0]).join(), status, stdout: '', messages }],
    facts: notes.flatMap((note) => ('fact' in note ? [note.fact] : [])),
    outputs: [],
  };
}

/** The outputs are good without it. */
function save(cache: Cache, { invocation, folder }: Build): void {
  try {
    cache.save();
  } catch (error) {
    const { message } = cannot('write', fromCaller(folder, cache.file), error) as Error;
    const hint = 'the next build will repeat this one; --no-cache does without it';
    invocation.notices.add(unplaced({ severity: 'warning', code: 'no-cache', message, hint }));
  }
}
