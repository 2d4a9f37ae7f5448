/** Finds and reads a configuration. */
import { existsSync } from 'node:fs';
import { extname, join } from 'node:path';
import { DiagnosticError, listOf, UsageError } from '@decksmith/source';
import { Inputs } from '../../inputs.ts';
import { importModule } from '../../modules.ts';
import { type Notice, noticeOf, usageNotice } from '../../notices/notice.ts';
import { PROBES } from '../../probes.ts';
import { type Job, shareTasks } from '../../threads.ts';
import type { Fact } from '../facts.ts';
import { Recorder } from '../recorder.ts';
import { parseLocated } from './json.ts';
import { Problems } from './problems.ts';
import { isConfig } from './shape.ts';
import type { Config } from './types.ts';

const NAMES = ['decksmith.config.json', 'decksmith.config.js', 'decksmith.config.mjs'];

/** @param given A file, or a folder that has one of the usual name. */
export function findConfig(given = '.'): string {
  if (given === '-') throw new UsageError('a configuration must be a file, since its paths start from its folder');
  const kind = PROBES.kind(given);
  if (!kind) throw new UsageError(`cannot read ${given}: there is no such file`);
  if (kind !== 'folder') return given;
  const found = NAMES.map((name) => join(given, name)).filter((path) => existsSync(path));
  if (found.length > 1) throw new UsageError(`${listOf(found)} are all configurations`, 'name the one to build');
  if (found.length) return found[0]!;
  throw new UsageError(
    `${given === '.' ? 'this folder' : given} has no ${listOf(NAMES, 'or')}`,
    'write one as docs/pipelines.md shows, or name another file',
  );
}

export interface Reading {
  readonly config?: Config | undefined;
  readonly notices: readonly Notice[];
  readonly facts: readonly Fact[];
}

/** With what places later errors in it. */
export async function readConfig(
  file: string,
  script: string | undefined,
  signal: AbortSignal,
): Promise<Reading & { readonly problems: Problems }> {
  if (!['.js', '.mjs', '.cjs'].includes(extname(file))) return readJson(file);
  let reading: Reading = { notices: [], facts: [] };
  // A thread of its own imports it afresh each time, and can die alone.
  await shareTasks(READ_MODULE, {
    tasks: [file],
    context: undefined,
    script,
    workers: 1,
    signal,
    deliver: (_, outcome) => (reading = outcome),
    lost: (_, reason, facts) => ({ notices: [usageNotice(`cannot load ${file}: ${reason}`)], facts }),
  });
  return { ...reading, problems: new Problems(file) };
}

function readJson(file: string): Reading & { problems: Problems } {
  const recorder = new Recorder();
  try {
    const { value, locate } = parseLocated(new Inputs(recorder).read(file));
    const problems = new Problems(file, locate);
    const config = isConfig(value, problems) ? value : undefined;
    return { config, notices: [], facts: recorder.facts, problems };
  } catch (error) {
    return { notices: noticesOf(error), facts: recorder.facts, problems: new Problems(file) };
  }
}

export const READ_MODULE: Job<string, Reading, undefined, Fact> = {
  name: 'configuration',
  async perform(file, _, note) {
    const recorder = new Recorder(note);
    try {
      const value = await importModule(file, new Inputs(recorder))
        .then((module) => (module as { default?: unknown }).default)
        .catch((error: unknown) => {
          throw new UsageError(`cannot load ${file}: ${error instanceof Error ? error.message : String(error)}`);
        });
      if (value === undefined)
        throw new UsageError(`${file} has no default export`, 'write export default { version: 1, ... }');
      const problems = new Problems(file);
      const config = isConfig(value, problems) ? (JSON.parse(JSON.stringify(value)) as Config) : undefined;
      return { config, notices: problems.notices, facts: recorder.facts };
    } catch (error) {
      return { notices: noticesOf(error), facts: recorder.facts };
    }
  },
};

function noticesOf(error: unknown): Notice[] {
  if (error instanceof DiagnosticError) return error.diagnostics.map(noticeOf);
  if (error instanceof UsageError) return [usageNotice(error.message, error.hint)];
  throw error;
}
