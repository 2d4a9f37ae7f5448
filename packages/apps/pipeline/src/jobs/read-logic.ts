/** Reads the formats that hold two-level logic: Berkeley files, state tables, fuse files and dumps. */
import {
  type ChipFile,
  type PairOrder,
  readBerkeley,
  readBinaryChip,
  readChip,
  readDump,
  readKiss,
} from '@decksmith/format-pla';
import { type Chip, encodeStates, type Table } from '@decksmith/logic';
import { assignStates, type Effort, type Encoding } from '@decksmith/minimize';
import { tableOfChip } from '@decksmith/pla';
import { type Diagnostic, fail, once, SourceFile, stemOf, UsageError } from '@decksmith/source';
import type { Registry } from './registry.ts';

export const LOGIC_FORMATS = ['pla', 'kiss2', 'jedec', 'dump'] as const;
export type LogicFormat = (typeof LOGIC_FORMATS)[number];

export interface LogicOptions {
  readonly registry?: Registry | undefined;
  readonly pairOrder?: PairOrder | undefined;
  /** The bits in a word of a dump. The default is 8. */
  readonly dumpOutputs?: number | undefined;
  /** The default is `given` for a state table that has codes, and otherwise `auto`. */
  readonly encoding?: Encoding | undefined;
  readonly effort?: Effort | undefined;
}

export interface Logic {
  readonly format: LogicFormat;
  readonly name: string;
  readonly diagnostics: readonly Diagnostic[];
  /** Made when it is first asked for, since a chip may do more than a table can say, and codes take time to choose. */
  contents(): Contents;
  readonly chip?: Chip | undefined;
  /** The order in which an 82S100's fuses were read. */
  readonly pairOrder?: PairOrder | undefined;
}

export interface Contents {
  readonly table: Table;
  /** For a chip: the pin of each signal. */
  readonly pins?: ReadonlyMap<string, number>;
  /** For a state table. The first is the state at the start. */
  readonly states?: readonly { readonly name: string; readonly code: string }[];
}

const EXTENSIONS: Readonly<Record<string, LogicFormat>> = {
  pla: 'pla',
  kiss: 'kiss2',
  kiss2: 'kiss2',
  jed: 'jedec',
  jedec: 'jedec',
  bin: 'dump',
  rom: 'dump',
};

/** By the extension, or else by the text. Undefined for a deck. */
export function logicFormatOf({ name, text }: SourceFile): LogicFormat | undefined {
  const extension = /\.(\w+)$/.exec(name)?.[1]!.toLowerCase() ?? '';
  const known = Object.hasOwn(EXTENSIONS, extension) ? EXTENSIONS[extension] : undefined;
  if (known && known !== 'dump') return known;
  const start = text.slice(0, 1 << 16);
  if (extension === 'ddl' || /^[^#*\n<]*<(?:SY|MO|AU)\w*>/im.test(start)) return undefined;
  if (known) return known;
  if (/(?:^|\*)\s{0,80}(?:QF\d+|L\d+\s[01\s]+)\*/.test(start)) return 'jedec';
  if (/^[ \t]*\.(?:[sr]|start_kiss)\s|^[ \t]*[01-]+[ \t]+[A-Za-z*]\S*[ \t]+[\w*]+[ \t]+[01-]+\s/m.test(start))
    return 'kiss2';
  return /^[ \t]*\.(?:[io]|mv|type)\s/im.test(start) ? 'pla' : undefined;
}

/** @param bytes The file's bytes, which a dump needs. */
export function readLogic(
  format: LogicFormat,
  file: SourceFile,
  bytes: Uint8Array | undefined,
  options: LogicOptions = {},
): Logic {
  const name = stemOf(file);
  const ofChip = ({ chip, span, pairOrder, diagnostics }: ChipFile): Logic => ({
    format: 'jedec',
    name,
    diagnostics,
    chip,
    pairOrder,
    contents: once(() => tableOfChip(chip, name, span)),
  });
  switch (format) {
    case 'pla': {
      const { table, diagnostics } = readBerkeley(file);
      return { format, name, diagnostics, contents: () => ({ table }) };
    }
    case 'kiss2': {
      const { machine, diagnostics } = readKiss(file);
      const { encoding = machine.codes ? 'given' : 'auto', effort } = options;
      if (encoding === 'given' && !machine.codes)
        fail('bad-declaration', machine.span, 'the table gives its states no codes', {
          hint: 'add a .code line for each state, or choose another --encoding',
        });
      const contents = once((): Contents => {
        const codes = assignStates(machine, encoding, effort);
        return {
          table: encodeStates(machine, codes),
          states: machine.states.map((state, at) => ({ name: state, code: codes[at]! })),
        };
      });
      return { format, name, diagnostics, contents };
    }
    case 'jedec':
      return ofChip(readChip(file, options.pairOrder, options.registry?.devices));
    case 'dump': {
      const { dumpOutputs = 8 } = options;
      if (!bytes) throw new UsageError('a dump is given as bytes');
      if (!Number.isInteger(dumpOutputs) || dumpOutputs < 1 || dumpOutputs > 64)
        throw new UsageError('a dump has from 1 to 64 outputs');
      // Bytes have no lines to show.
      const blank = new SourceFile(file.name, '');
      const chip = readBinaryChip(bytes, blank.span(0), options.pairOrder, options.registry?.devices);
      if (chip) return ofChip(chip);
      const table = readDump(blank, bytes, dumpOutputs);
      return { format, name, diagnostics: [], contents: () => ({ table }) };
    }
  }
}
