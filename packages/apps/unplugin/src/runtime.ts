/** What a page carries to simulate an imported deck. */
import { loadStage } from '@decksmith/format-saved';
import type { Simulator, SimulatorOptions } from '@decksmith/pipeline';
import { guarded, Stepper } from '@decksmith/pipeline/internal';
import { once, SourceFile, UsageError } from '@decksmith/source';

/** @param inputs The values that inputs were given as the deck was read. */
export function simulatorFor(saved: string, inputs: [string, string][]): (options?: SimulatorOptions) => Simulator {
  const design = once(() => {
    const stage = loadStage(new SourceFile('an imported deck', saved));
    if (stage.form !== 'design') throw new UsageError(`a ${stage.form} cannot be stepped`);
    return stage.design;
  });
  return (options = {}) => guarded(() => new Stepper(design(), Object.fromEntries(inputs), options));
}
