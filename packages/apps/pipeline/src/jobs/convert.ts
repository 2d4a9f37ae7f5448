/** The same design in another format, with nothing optimized. */
import { writeCircuitHol, writeDesignHol } from '@decksmith/format-hol';
import { networkAsNetlist, writeRtl, writeSwitchVerilog } from '@decksmith/format-netlist';
import type { Network, PairOrder, ResetStyle } from '@decksmith/logic';
import type { Form, Writer } from '@decksmith/plugin';
import { once, UsageError } from '@decksmith/source';
import { translate } from '@decksmith/translate';
import { gatesOf } from './gates.ts';
import { hardwareOf } from './hardware.ts';
import type { Loaded } from './load.ts';
import { convertLogic } from './logic-forms.ts';
import type { Input } from './read.ts';
import { BUILT_IN, type Registry } from './registry.ts';
import { saveDeck } from './saved.ts';
import { wholeCircuitOf } from './switch/circuit.ts';
import { refuseDeckOptions } from './synth/options.ts';
import { matchingWriters, VIEWS, type Wanted, writeCircuit, writerFor } from './write.ts';
import { isOwnWriter, netlistAsHol } from './writers.ts';

/** The design as RTL Verilog, or a switch circuit that cannot be built as Verilog's primitives. */
export function convert(loaded: Loaded, reset: ResetStyle = 'sync'): string {
  const circuit = loaded.twoValued ? undefined : wholeCircuitOf(loaded);
  return circuit ? writeSwitchVerilog(circuit) : writeRtl(hardwareOf(loaded), { reset });
}

/** A design as HOL definitions with no reset, or a netlist file's logic as those of simple gates. */
export function convertToHol(source: Loaded | Network): string {
  if ('shell' in source) return netlistAsHol(networkAsNetlist(source), '');
  const circuit = wholeCircuitOf(source);
  return circuit ? writeCircuitHol(circuit.top) : writeDesignHol(hardwareOf(source));
}

const TABLE_FORMATS = { pla: '.pla', cupl: '.pld', jedec: '.jed' } as const;
type TableFormat = keyof typeof TABLE_FORMATS;

/** A format of two-level logic, or a writer. */
export function targetOf(input: Input, wanted: Wanted, registry: Registry = BUILT_IN): TableFormat | Writer {
  const { format, path = '' } = wanted;
  const table = (Object.keys(TABLE_FORMATS) as TableFormat[]).find((name) =>
    format === undefined ? path.toLowerCase().endsWith(TABLE_FORMATS[name]) : name === format,
  );
  if (table && matchingWriters(wanted, registry).length === 0) {
    if ('format' in input) return table;
    throw new UsageError(`only a table or a fuse file converts to ${format ?? path}`, 'for arrays, use pla');
  }
  const forms: readonly Form[] =
    'network' in input ? VIEWS[input.netlist ? 'netlist' : 'network'] : ['design', 'equations', 'network'];
  return writerFor(wanted, forms, registry, 'format' in input ? Object.values(TABLE_FORMATS) : []);
}

export interface ConvertOptions {
  readonly reset?: ResetStyle | undefined;
  /** Of an 82S100's file that is written. The default is that of the one that was read. */
  readonly pairOrder?: PairOrder | undefined;
}

/** @param asDeck Gives the input as a deck, unless it is a netlist. */
export function converterOf(
  input: Input,
  asDeck: () => Loaded,
  { reset, pairOrder }: ConvertOptions,
): (target: TableFormat | Writer) => string | Uint8Array {
  if ('network' in input) refuseDeckOptions({ reset });
  const deck = once(asDeck);
  const gates = once(() => gatesOf(deck(), { reset }).network);
  return (target) => {
    if (typeof target === 'string') {
      if (!('format' in input)) throw new Error('only two-level logic has such a target');
      return convertLogic(input, target, pairOrder ?? input.pairOrder ?? 'true-first');
    }
    const own = isOwnWriter(target) ? target.name : undefined;
    if ('network' in input) {
      if (input.netlist) return writeCircuit(target, { form: 'netlist', data: input.netlist });
      return own === 'hol' ? convertToHol(input.network) : target.write(input.network, {});
    }
    // These three also take what cannot be built.
    if (own === 'verilog') return convert(deck(), reset);
    if (own === 'hol') return convertToHol(deck());
    if (own === 'saved') return saveDeck(deck());
    if (target.form === 'network') return target.write(gates(), {});
    const design = hardwareOf(deck());
    return target.write(target.form === 'design' ? design : translate(design).output, { reset });
  };
}
