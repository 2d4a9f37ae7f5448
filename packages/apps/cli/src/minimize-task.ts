/** One file of `minimize`, as plain data in and out, so that any thread can do it. */
import type { MinimizeSummary } from '@decksmith/pipeline';
import {
  type LogicFormat,
  logicFormatOf,
  type LogicOptions,
  MINIMIZED_FORMATS,
  type MinimizeJobOptions,
  minimizeLogic,
  readTable,
} from '@decksmith/pipeline/internal';
import { type Charset, cleanText, UsageError } from '@decksmith/source';
import { favourManyThreads } from './compiler.ts';
import { sourceOf } from './inputs.ts';
import { EXIT, Invocation } from './invocation.ts';
import { internalNotice, type Message } from './notices/notice.ts';
import { type Job, shareTasks } from './threads.ts';

export interface MinimizeFlags extends MinimizeJobOptions, LogicOptions {
  readonly from?: LogicFormat;
  readonly charset?: Charset;
}

export interface Task {
  readonly path: string;
  readonly bytes: Uint8Array;
  readonly flags: MinimizeFlags;
  readonly format: keyof typeof MINIMIZED_FORMATS;
}

export interface Outcome {
  readonly status: number;
  /** What goes to standard error. */
  readonly messages: readonly Message[];
  readonly result?: { readonly text: string; readonly summary: MinimizeSummary } | undefined;
}

export const MINIMIZE: Job<Task, Outcome> = { name: 'minimize', perform };

/** The largest file goes first, and this thread works too. Without a script, it works alone. */
export function minimizeAll(
  tasks: readonly Task[],
  count: number,
  script: string | undefined,
): Outcome[] | Promise<Outcome[]> {
  const workers = Math.min(count, tasks.length) - 1;
  if (script === undefined || workers < 1) return tasks.map(perform);
  if (tasks.every(({ flags }) => flags.effort !== 'best' && !flags.exact)) favourManyThreads();
  const order = [...tasks.keys()].sort((a, b) => tasks[b]!.bytes.length - tasks[a]!.bytes.length);
  const outcomes: Outcome[] = [];
  return shareTasks(MINIMIZE, {
    tasks: order.map((at) => tasks[at]!),
    context: undefined,
    script,
    workers,
    joinsIn: true,
    deliver: (at, outcome) => (outcomes[order[at]!] = outcome),
    lost: ({ path }, reason) => ({
      status: EXIT.internal,
      messages: [internalNotice(`the thread for ${path} failed: ${reason}`)],
    }),
  }).then(() => outcomes);
}

function perform({ path, bytes, flags, format }: Task): Outcome {
  const messages: Message[] = [];
  let result: Outcome['result'];
  const gather = (message: Message): void => void messages.push(message);
  const invocation = new Invocation({ out: gather, err: gather, notice: gather });
  invocation.attempt(() => {
    const file = sourceOf(path, bytes, flags);
    const from = flags.from ?? logicFormatOf(cleanText(file));
    if (!from && (/\.ddl$/i.test(path) || /<SY/i.test(file.text)))
      throw new UsageError(
        `${file.name} is a deck, and minimize takes two-level logic`,
        'use translate --minimize, or pla',
      );
    const logic = readTable(file, bytes, from ?? 'pla', flags);
    invocation.announce(file, logic);
    const minimized = minimizeLogic(logic, flags);
    result = { text: MINIMIZED_FORMATS[format](minimized), summary: minimized.summary };
  });
  return { status: invocation.status, messages, result };
}
