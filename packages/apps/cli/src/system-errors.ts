import { UsageError } from '@decksmith/source';

const REASONS: Record<string, string> = {
  EACCES: 'permission is denied',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it is larger than the system allows a file to be',
  EEXIST: 'a file stands where a folder is needed',
  EISDIR: 'it is a folder',
  ENOENT: 'there is no such file',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a file stands where a folder is needed',
  EROFS: 'the file system is read-only',
};

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** The user's version of an error from the file system. Any other error comes back as it is. */
export function cannot(action: 'read' | 'write', path: string, error: unknown): unknown {
  const code = codeOf(error);
  return code ? new UsageError(`cannot ${action} ${path}: ${REASONS[code] ?? code}`) : error;
}

/** Runs a step on a file, with any error from the file system turned into the user's version. */
export function attemptTo<Result>(action: 'read' | 'write', path: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw cannot(action, path, error);
  }
}
