import type { Stage } from '@decksmith/plugin';
import { type SourceFile, UsageError } from '@decksmith/source';

export function saveStage(stage: Stage): string {
  throw new UsageError(`a ${stage.form} cannot be saved yet`);
}

export function loadStage(file: SourceFile): Stage {
  throw new UsageError(`${file.name} cannot be loaded yet`);
}

export const looksSaved = (text: string): boolean => /^\s*\{/.test(text) && /"format"\s*:\s*"decksmith"/.test(text);

export function faultOf(stage: Stage): string | undefined {
  return typeof stage === 'object' ? undefined : 'it is no object';
}
