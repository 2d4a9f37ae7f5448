import { shapeText, shapeWidth } from '@decksmith/ir';
import type { Flop, Label, Memory, Origin, Port, Reset, Shell, Signal } from '@decksmith/logic';
import { limits, plural } from '@decksmith/source';
import { about, checked, type Codec, flag, oneOf, optional, text } from '../codec/codec.ts';
import { type Fields, list, mapOf, record, rows } from '../codec/composite.ts';
import type { Walk } from '../codec/walk.ts';
import { checkContents, type Kit, requireWidth } from '../kit.ts';
import { mark } from '../words/facilities.ts';

/** How the shell's signals are loaded: those that it drives, and those that it reads. Both have one schema. */
export interface Signals {
  readonly source: Codec<Signal>;
  readonly sink: Codec<Signal>;
}

export const signalOf = (kit: Kit): Codec<Signal> =>
  kit.define(
    'Signal',
    'In a network, a literal: twice a node, plus 1 for its complement. In a netlist, a net.',
    () => kit.index,
  );

const originFields = (kit: Kit): Fields<Origin> => ({
  name: text(),
  shape: checked(kit.shape, (shape, walk) => {
    if (shapeWidth(shape) > limits.width) walk.fail(`it has more than ${limits.width} bits`);
  }),
  span: kit.spanIfAny,
});

const originOf = (kit: Kit): Codec<Origin> =>
  kit.define('Origin', 'What some bits are in the source.', () => record<Origin>(originFields(kit)));

function requireBit({ name, shape }: Origin, offset: number, walk: Walk): void {
  if (offset >= shapeWidth(shape)) walk.fail(`${name} has only ${plural(shapeWidth(shape), 'bit')}`, 'offset');
}

export function portsOf(kit: Kit, signal: Codec<Signal>): Codec<readonly Port[]> {
  const port = kit.define('Port', 'Named bits, rightmost first.', () =>
    record<Port>({ ...originFields(kit), bits: list(signal) }),
  );
  return rows(checked(port, ({ shape, bits }, walk) => requireWidth(bits.length, shapeWidth(shape), walk, 'bits')));
}

export function labelsOf(kit: Kit, signal: Codec<Signal>): Codec<ReadonlyMap<Signal, Label>> {
  const label = checked(record<Label>({ terminal: originOf(kit), offset: kit.index }), ({ terminal, offset }, walk) =>
    requireBit(terminal, offset, walk),
  );
  return kit.define('Labels', 'Signals that are bits of terminals of the source, and so keep their names.', () =>
    mapOf('signal', signal, 'label', label),
  );
}

export function shellOf(kit: Kit, signals: Signals): Codec<Shell> {
  const reset = record<Reset>({
    style: about(
      'A synchronous reset is part of the logic. An asynchronous one goes to the flip-flops.',
      oneOf('sync', 'async'),
    ),
    signal: signals.source,
    name: optional(text()),
    activeLow: optional(flag()),
  });
  const shell = record<Shell>({
    name: text(),
    clocked: about('Whether it has a clock.', flag()),
    clockName: optional(text()),
    isClockImplicit: mark('The source had storage, but no clock.'),
    reset: optional(reset),
    inputs: portsOf(kit, signals.source),
    outputs: portsOf(kit, signals.sink),
    flops: rows(flopOf(kit, signals)),
    memories: rows(memoryOf(kit, signals)),
  });
  return kit.define('Shell', 'The ports and the storage around the combinational logic.', () =>
    checked(shell, checkShell),
  );
}

const facilityOf = (kit: Kit): Codec<number> =>
  about('Its index among the facilities of the design. It tells registers and memories apart.', kit.index);

function flopOf(kit: Kit, { source, sink }: Signals): Codec<Flop> {
  const flop = kit.define('Flop', 'One bit of a register. Bit 0 is the rightmost.', () =>
    record<Flop>({
      register: originOf(kit),
      offset: kit.index,
      facility: facilityOf(kit),
      word: about(
        'The address, if it is a bit of a memory that was expanded. No reset reaches it.',
        optional(kit.index),
      ),
      initial: flag(),
      uninitialized: mark('The source left its starting value open.'),
      unreset: mark('The asynchronous reset does not go to it.'),
      complemented: mark('In a netlist: the cell holds the complement of the bit.'),
      output: source,
      next: about('In a network, the value after the edge. In a netlist, the net on the data pin.', sink),
      enable: about(
        'A promise that "next" is "output" while this is 0, but for a reset. It may be left out.',
        optional(sink),
      ),
    }),
  );
  return checked(flop, ({ register, offset }, walk) => requireBit(register, offset, walk));
}

function memoryOf(kit: Kit, { source, sink }: Signals): Codec<Memory> {
  const address = checked(list(sink), ({ length }, walk) => {
    if (length > limits.width) walk.fail(`it has more than ${limits.width} bits`);
  });
  const memory = kit.define('Memory', 'It reads at once, and writes at the edge. Bits are rightmost first.', () =>
    record<Memory>({
      name: text(),
      facility: facilityOf(kit),
      words: kit.words,
      width: kit.width,
      read: about('While this is 0, the data that is read does not matter.', sink),
      span: kit.spanIfAny,
      readPorts: rows(record<Memory['readPorts'][number]>({ address, data: list(source) })),
      writePorts: rows(record<Memory['writePorts'][number]>({ enable: sink, address, data: list(sink) })),
      contents: kit.contents,
    }),
  );
  return checked(memory, (one, walk) => {
    checkContents(one, walk);
    for (const key of ['readPorts', 'writePorts'] as const)
      one[key].forEach(({ data }, at) => requireWidth(data.length, one.width, walk, key, at, 'data'));
  });
}

function checkShell({ clocked, reset, flops, memories }: Shell, walk: Walk): void {
  if (!clocked && (reset ?? flops[0] ?? memories[0])) walk.fail('storage and a reset need a clock', 'clocked');
  walk.distinct(memories, ({ facility }) => facility, 'facility', 'memories');
  const taken = new Set(memories.map(({ facility }) => facility));
  const registers = new Map<string, { text: string; offsets: Set<number> }>();
  flops.forEach(({ facility, word, register, offset }, at) => {
    const [key, text] = [`${facility} ${word}`, register.name + shapeText(register.shape)];
    const known = registers.get(key) ?? { text, offsets: new Set() };
    if (taken.has(facility) || known.text !== text)
      walk.fail('other storage has this facility', 'flops', at, 'facility');
    if (known.offsets.has(offset)) walk.fail('an earlier flop is this bit', 'flops', at, 'offset');
    known.offsets.add(offset);
    registers.set(key, known);
  });
}
