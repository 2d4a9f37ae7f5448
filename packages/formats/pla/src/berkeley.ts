import type { Cover } from '@decksmith/logic';

/** A cover in the Berkeley PLA format. The names hold no white space. */
export function writeBerkeley(cover: Cover, inputs: readonly string[], outputs: readonly string[]): string {
  const rows = cover.indices().map((cube) => `${cover.inputText(cube)} ${cover.outputText(cube)}`);
  const names = [...(inputs.length ? [`.ilb ${inputs.join(' ')}`] : []), `.ob ${outputs.join(' ')}`];
  return [`.i ${cover.inputs}`, `.o ${cover.outputs}`, ...names, `.p ${cover.size}`, ...rows, '.e', ''].join('\n');
}
