/** Saved files as the input of any job, and any input as a saved file. */
import { loadStage, saveStage } from '@decksmith/format-saved';
import { equationsAsDesign } from '@decksmith/ir';
import { flatNetlist, netlistAsNetwork } from '@decksmith/logic';
import { once, type SourceFile, UsageError } from '@decksmith/source';
import { type Loaded, loadedFrom, type LoadOptions } from './load.ts';
import type { Imported } from './read-netlist.ts';

export function readSaved(file: SourceFile, options: LoadOptions): Loaded | Imported {
  if (options.top !== undefined || options.blackBoxes)
    throw new UsageError(`${file.name} is saved, so its top and its black boxes were chosen when its deck was read`);
  const stage = loadStage(file);
  const rest = { span: file.span(0), hasRanges: true, text: '', diagnostics: [] };
  switch (stage.form) {
    case 'design':
      return loadedFrom(() => stage, options);
    case 'equations': {
      const { equations } = stage;
      const loaded = loadedFrom(() => ({ design: equationsAsDesign(equations), diagnostics: [] }), options);
      // Settings and the choice of outputs have gone to the design.
      const { facilities, outputs } = loaded.design;
      return { ...loaded, equations: { ...equations, facilities, outputs } };
    }
    case 'network':
      return { ...rest, network: stage.network };
    case 'netlist': {
      // One with black boxes has no logic of the whole, and can still be written.
      const network = once(() => netlistAsNetwork(flatNetlist(stage.netlist)));
      return {
        ...rest,
        netlist: stage.netlist,
        get network() {
          return network();
        },
      };
    }
  }
}

/** With its routines, its processes and its cards. */
export function saveDeck({ inputs, settled, unroll, scheduling, equations, ...deck }: Loaded): string {
  if (inputs[0]) throw new UsageError(`${inputs[0].name} is an input, so a saved design holds no value for it`);
  if (unroll ?? scheduling?.readPorts ?? scheduling?.handshake)
    throw new UsageError(
      'a design is saved before it is unrolled or scheduled',
      'give that option to the job that reads it',
    );
  return saveStage(equations ? { form: 'equations', equations } : { ...deck, form: 'design' });
}
