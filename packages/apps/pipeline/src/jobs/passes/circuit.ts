/** A circuit in any of its forms, with the passes that have led to it. */
import { bitBlast, type BlastOptions } from '@decksmith/bitblast';
import { flatNetlist, netlistAsNetwork, type Network, type StorageFacts } from '@decksmith/logic';
import type { Form, Forms, Pass, PassOptions, Stage } from '@decksmith/plugin';
import { type Diagnostic, SourceFile, type Span } from '@decksmith/source';
import { translate } from '@decksmith/translate';

export const FORMS: readonly Form[] = ['design', 'equations', 'network', 'netlist'];

export type Circuit<Of extends Form = Form> = { [One in Of]: { readonly form: One; readonly data: Forms[One] } }[Of];

/** One run of a pass. */
export interface Step {
  readonly pass: Pass;
  readonly before: Circuit;
  readonly after: Circuit;
  readonly stats: Readonly<Record<string, number>>;
  readonly diagnostics: readonly Diagnostic[];
  readonly facts: StorageFacts | undefined;
}

export interface Traced<Of extends Form = Form> {
  readonly form: Of;
  readonly data: Forms[Of];
  readonly steps: readonly Step[];
}

export const traced = <Of extends Form>(form: Of, data: Forms[Of]): Traced<Of> => ({ form, data, steps: [] });

export const circuitOf = ({ form, data }: Pick<Traced, 'form' | 'data'>): Circuit => ({ form, data }) as Circuit;

export function applyPass<From extends Form, To extends Form, Options extends PassOptions>(
  pass: Pass<From, To>,
  input: Traced<From>,
  options: Options,
): Traced<To> {
  const { output, stats = {}, diagnostics = [], facts } = pass.run(input.data, options);
  const after = { form: (pass.to ?? pass.from) as To, data: output };
  const step = { pass: pass as Pass, before: circuitOf(input), after: circuitOf(after), stats, diagnostics, facts };
  return { ...after, steps: [...input.steps, step] };
}

/** Its logic, with nothing optimized. */
export function networkOf(circuit: Circuit, { reset = 'sync', memory }: Partial<BlastOptions>): Network {
  switch (circuit.form) {
    case 'design':
      return bitBlast(translate(circuit.data).output, { reset, memory }).output;
    case 'equations':
      return bitBlast(circuit.data, { reset, memory }).output;
    case 'network':
      return circuit.data;
    case 'netlist':
      return netlistAsNetwork(flatNetlist(circuit.data));
  }
}

export function stageOf({ form, data }: Circuit): Stage {
  return (form === 'design' ? { form, design: data, diagnostics: [] } : { form, [form]: data }) as Stage;
}

/** Where a message about the whole of it points. */
export function spanOf({ data }: Circuit): Span {
  if ('blocks' in data) return data.blocks[0]!.span;
  const { name, inputs, outputs } = data.shell;
  return [...outputs, ...inputs].find(({ span }) => span)?.span ?? new SourceFile(name, '').span(0);
}
