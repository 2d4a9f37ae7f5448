/** Where the results of `run`, `convert`, `optimize` and `synth` go. */
import type { Wanted } from '@decksmith/pipeline/internal';
import { UsageError } from '@decksmith/source';
import type { Invocation } from './invocation.ts';

export interface ResultFlags {
  readonly output?: readonly string[];
  readonly to?: string;
  readonly json?: boolean;
}

/** With `--to` and no file, there is one, for standard output. It has no path, and takes the place of the summary. */
export function wantedBy({ output = [], to, json }: ResultFlags): Wanted[] {
  if (output.length > 0 || to === undefined) return output.map((path) => ({ path, format: to }));
  if (json) throw new UsageError('the result and --json cannot both go to standard output', 'add -o FILE');
  return [{ format: to }];
}

export const isPiped = (wanted: readonly Wanted[]): boolean => wanted.some(({ path }) => path === undefined);

export function deliver(
  { outputs, terminal }: Invocation,
  { path, format }: Wanted,
  result: string | Uint8Array,
): void {
  if (path !== undefined) outputs.write(path, result);
  else if (typeof result === 'string') terminal.out(result);
  else throw new UsageError(`the format ${format!} is binary, and is not printed`, 'add -o FILE');
}
