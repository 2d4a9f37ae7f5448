/** One file of `minimize`, as plain data in and out, so that any thread can do it. */
import type { MinimizeSummary } from '@decksmith/pipeline';
import {
  type LogicFormat,
  logicFormatOf,
  type LogicOptions,
  MINIMIZED_FORMATS,
  type MinimizeJobOptions,
  minimizeLogic,
} from '@decksmith/pipeline/internal';
import { UsageError } from '@decksmith/source';
import { sourceOf } from './inputs.ts';
import { Invocation } from './invocation.ts';

export interface MinimizeFlags extends MinimizeJobOptions, LogicOptions {
  readonly from?: LogicFormat;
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
  readonly messages: string;
  readonly result?: { readonly text: string; readonly summary: MinimizeSummary } | undefined;
}

export function perform({ path, bytes, flags, format }: Task): Outcome {
  let messages = '';
  let result: Outcome['result'];
  const gather = (text: string): void => void (messages += text);
  const invocation = new Invocation({ out: gather, err: gather });
  invocation.attempt(() => {
    const file = sourceOf(path, bytes);
    const from = flags.from ?? logicFormatOf(file);
    if (!from && (/\.ddl$/i.test(path) || /<SY/i.test(file.text)))
      throw new UsageError(
        `${file.name} is a deck, and minimize takes two-level logic`,
        'use translate --minimize, or pla',
      );
    const minimized = minimizeLogic(invocation.readLogic(from ?? 'pla', file, bytes, flags), flags);
    result = { text: MINIMIZED_FORMATS[format](minimized), summary: minimized.summary };
  });
  return { status: invocation.status, messages, result };
}
