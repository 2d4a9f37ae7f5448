import { bitSubscripts, flatBitName, NameTable } from '@decksmith/ir';
import type { Flop, Label, Netlist, Origin, Signal } from '@decksmith/logic';
import { type Connection, type Part, pinBits } from './parts.ts';

/** What a net has to do with the source. */
export interface NetSource extends Label {
  readonly relation: 'is' | 'inverts' | 'feeds';
}

/** The names that every format gives to the nets and parts of a module. */
export interface Naming {
  /** For each net: a port's bit, such as `A[3]`, or a name that every format can hold. */
  readonly names: readonly string[];
  /** For each net, unless it feeds nothing. */
  readonly sources: readonly (NetSource | undefined)[];
  /** The nets that are ports, each with its port. */
  readonly portBits: ReadonlyMap<Signal, Label>;
  readonly parts: readonly Part[];
}

/** A name that is no port's, without the characters that some format cannot hold. */
export const safeName = (name: string): string => name.replace(/[^\w$.:<>[\]+-]|^[$.]|^$/gu, '_');

/** With `_` for each character that Verilog cannot escape, or that its preprocessor would act on. */
export const verilogSpelling = (name: string): string => name.replace(/[^!-~]|`|\/(?=[/*])/g, '_');

const stemOf = ({ terminal, offset }: Label, suffix = ''): string =>
  safeName([terminal.name + suffix, ...bitSubscripts(terminal.shape, offset)].join('_'));

const labelOf = ({ register, offset }: Flop): Label => ({ terminal: register, offset });

/** What the nets that feed one thing share. */
interface Target {
  readonly source: NetSource;
  readonly stem: string;
}

const targetOf = (label: Label): Target => ({ source: { ...label, relation: 'feeds' }, stem: stemOf(label) });

/**
 * Names the nets and parts of a module. The names that the parts come with are wishes; cells and flip-flops have none.
 *
 * 1. Ports, memories and boxes keep their names, and so do the nets that are bits of the source (`A_3`).
 * 2. The other outputs of flip-flops, memories and boxes are named after them (`A_3_bar`, `M_read_data0_3`).
 * 3. A breadth-first search from all of these back through the cells gives each other net the stem of the nearest one
 *    that it feeds (`A_3_n2`). A cell is named after its output (`A_3_g2`).
 */
export function nameModule(
  netlist: Netlist,
  ports: readonly Connection[],
  unnamed: readonly Part[],
  namesCells: boolean,
): Naming {
  const { shell, netCount, labels, instances } = netlist;
  const taken = new NameTable(ports.flatMap((port) => [port.name, ...port.bits.map((_, at) => flatBitName(port, at))]));
  const names = new Array<string>(netCount).fill('');
  const sources = new Array<NetSource | undefined>(netCount).fill(undefined);
  const cellNames = new Array<string>(netCount).fill('');
  const portBits = new Map<Signal, Label>();

  const name = (net: Signal, label: Label, relation: 'is' | 'inverts' = 'is'): void => {
    if (sources[net]) return;
    sources[net] = { ...label, relation };
    const stem = stemOf(label);
    cellNames[net] = `${stem}_g`;
    if (portBits.has(net)) names[net] = flatBitName(label.terminal, label.offset);
    else names[net] = taken.claim(relation === 'is' ? stem : `${stem}_bar`);
  };
  const boxNames = unnamed.map((part) =>
    part.type.kind === 'cell' || part.flop ? '' : taken.claim(safeName(part.name)),
  );
  for (const terminal of ports) {
    terminal.bits.forEach((net, offset) => {
      if (!portBits.has(net)) portBits.set(net, { terminal, offset });
      name(net, { terminal, offset });
    });
  }
  for (const flop of shell.flops) name(flop.output, labelOf(flop), flop.complemented ? 'inverts' : 'is');
  for (const [net, label] of labels) name(net, label);

  const fed: [Signal, Target][] = [];
  for (const { inputs, output } of instances) {
    const source = sources[output];
    const target = source && targetOf(source);
    if (target) for (const net of inputs) fed.push([net, target]);
  }
  for (const part of unnamed) {
    if (part.type.kind === 'cell') continue;
    for (const { pin, offset, net } of pinBits(part)) {
      const terminal: Origin = { name: `${part.name}_${pin.name}`, shape: pin.shape, span: pin.span };
      const label = part.flop ? labelOf(part.flop) : { terminal, offset };
      if (pin.direction === 'input') fed.push([net, targetOf(label)]);
      else name(net, label, part.flop && !part.flop.complemented ? 'inverts' : 'is');
    }
  }

  const number = (net: Signal, stem: string): void => {
    names[net] = taken.numbered(`${stem}_n`);
    if (namesCells) cellNames[net] = `${stem}_g${names[net].slice(stem.length + '_n'.length)}`;
  };
  const fanins = new Array<readonly Signal[] | undefined>(netCount).fill(undefined);
  for (const { inputs, output } of instances) fanins[output] = inputs;
  for (const [net, target] of fed) {
    if (sources[net]) continue;
    sources[net] = target.source;
    number(net, target.stem);
    for (const input of fanins[net] ?? []) if (!sources[input]) fed.push([input, target]);
  }
  sources.forEach((source, net) => source ?? number(net, safeName(shell.name)));

  const parts = unnamed.map((part, index) => {
    if (boxNames[index]) return { ...part, name: boxNames[index] };
    const { type, nets, flop } = part;
    if (!flop) return namesCells ? { name: taken.claim(cellNames[nets.at(-1)![0]!]!), type, nets } : part;
    return { ...part, name: taken.claim(stemOf(labelOf(flop), flop.complemented ? '_bar_reg' : '_reg')) };
  });
  return { names, sources, portBits, parts };
}
