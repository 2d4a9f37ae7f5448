import type { SourceFile } from '@decksmith/source';

/** A circuit that has no name takes its file's. */
export function stemOf({ name }: SourceFile): string {
  return (
    name
      .replace(/^.*[\\/]|\.[^.]*$/g, '')
      .replace(/\W+/g, '_')
      .replace(/^_|_$/g, '') || 'logic'
  );
}
