import { fail, UsageError } from './diagnostic.ts';
import type { Span } from './file.ts';
import { limits } from './limits.ts';

export const fileLimit = (): string => `the limit of ${limits.fileBytes / 2 ** 20} MiB`;

/** @param size In bytes; or in characters, for a text that came as a string. */
export function checkFileSize(name: string, size: number): void {
  if (size > limits.fileBytes) throw new UsageError(`cannot read ${name}: it is larger than ${fileLimit()}`);
}

/** @param span The first token that is one too many. */
export function failTooLong(span: Span): never {
  fail('limit', span, `the deck has more than ${limits.tokens} names, numbers and signs`, {
    hint: "say what repeats with modules or loops, and give a memory's contents with --load",
  });
}
