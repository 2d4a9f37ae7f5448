/** Finds the writer for a file or a format, and gives it the form that it takes. */
import { equationsAsDesign } from '@decksmith/ir';
import { flatNetlist, type Netlist, netlistAsNetwork } from '@decksmith/logic';
import type { Form, Writer, WriterOptions } from '@decksmith/plugin';
import { didYouMean, UsageError } from '@decksmith/source';
import type { Circuit } from './passes/circuit.ts';
import { BUILT_IN, type Registry } from './registry.ts';

/** A format by its name, or else by the end of a path. */
export interface Wanted {
  readonly format?: string | undefined;
  readonly path?: string | undefined;
}

/** The forms that a result can be written as with no more work, and so with no more check. The best comes first. */
export const VIEWS: Readonly<Record<Form, readonly Form[]>> = {
  design: ['design'],
  equations: ['equations', 'design'],
  network: ['network'],
  netlist: ['netlist', 'network'],
};

/** Of any form. The longest extension comes first, and then a plug-in's. */
export function matchingWriters({ format, path = '' }: Wanted, { writers }: Registry): Writer[] {
  if (format !== undefined) return writers.filter(({ name }) => name === format);
  const lengthIn = ({ extensions }: Writer): number =>
    Math.max(0, ...extensions.filter((one) => path.toLowerCase().endsWith(one)).map((one) => one.length));
  return writers.filter((writer) => lengthIn(writer) > 0).sort((a, b) => lengthIn(b) - lengthIn(a));
}

/**
 * @param forms Those that the caller can supply, the best first.
 * @param others The extensions that the caller handles itself, for the hint.
 */
export function writerFor(
  wanted: Wanted,
  forms: readonly Form[],
  registry = BUILT_IN,
  others: readonly string[] = [],
): Writer {
  const matching = matchingWriters(wanted, registry);
  const name = matching.find(({ form }) => forms.includes(form))?.name;
  const [found] = forms.flatMap((form) => matching.filter((writer) => writer.name === name && writer.form === form));
  if (found) return found;

  const { format, path = '' } = wanted;
  const usable = registry.writers.filter(({ form }) => forms.includes(form));
  const names = [...new Set(usable.map((writer) => writer.name))];
  const choices =
    format === undefined
      ? `end its name with one of ${[...new Set([...usable.flatMap(({ extensions }) => extensions), ...others])].join(' ')}`
      : `give one of ${names.join(', ')}`;
  if (matching[0]) {
    const needed = [...new Set(matching.map(({ form }) => form))].join(' or ');
    throw new UsageError(
      `${matching[0].name} is written from the form ${needed}, which this result does not have`,
      choices,
    );
  }
  if (format === undefined) throw new UsageError(`the format of ${path} is not known from its extension`, choices);
  throw new UsageError(`there is no format ${format}`, didYouMean(format, names) ?? choices);
}

/**
 * @param writer It takes one of the circuit's `VIEWS`.
 * @param flat Of a netlist with black boxes, whose pins it has as ports.
 */
export function writeCircuit(
  writer: Writer,
  circuit: Circuit,
  options: WriterOptions = {},
  flat?: Netlist,
): string | Uint8Array {
  if (circuit.form === 'equations' && writer.form === 'design')
    return writer.write(equationsAsDesign(circuit.data), options);
  if (circuit.form === 'netlist' && writer.form === 'network')
    return writer.write(netlistAsNetwork(flat ?? flatNetlist(circuit.data)), options);
  return writer.write(circuit.data, options);
}

/** Writes what `synthesize` has made. */
export function writeNetlist(
  writer: Writer,
  { netlist, flat }: { readonly netlist: Netlist; readonly flat: Netlist },
  options: WriterOptions = {},
): string | Uint8Array {
  return writeCircuit(writer, { form: 'netlist', data: netlist }, options, flat);
}
