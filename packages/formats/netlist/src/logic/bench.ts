import { NameTable } from '@decksmith/ir';
import type { Cell, Network, Signal } from '@decksmith/logic';
import { type BitFormat, flatViewOf, outsideNotes } from '../view/flat.ts';
import { networkAsNetlist } from './as-netlist.ts';
import { GATES } from './simple-gates.ts';

const BENCH: BitFormat = { name: 'bench', illegal: /^$|[\s\p{Cc}#(),=]/u };

/** The format has no constants; `gnd` and `vdd` are ABC's. */
const WORDS = new Map<Cell, string>([
  [GATES.low, 'gnd'],
  [GATES.high, 'vdd'],
  [GATES.buffer, 'BUFF'],
  [GATES.not, 'NOT'],
  [GATES.and, 'AND'],
  [GATES.nand, 'NAND'],
  [GATES.or, 'OR'],
  [GATES.nor, 'NOR'],
  [GATES.andNot, 'AND'],
  [GATES.orNot, 'OR'],
]);

/** The ISCAS format. The clock is implicit and flip-flops start at 0, so one that starts at 1 holds the complement. */
export function writeBench(network: Network): string {
  const netlist = networkAsNetlist(network);
  const flat = flatViewOf(netlist, BENCH);
  const { top, inputs, outputs, outside } = flat;
  const taken = new NameTable(flat.names);
  // ABC takes any line that starts with one of these words for a declaration.
  const claim = (name: string): string => taken.claim(name.replace(/^(?=INPUT|OUTPUT)/, '_'));
  const names = flat.names.map((name, net) =>
    top.portBits.has(net) || !/^(INPUT|OUTPUT)/.test(name) ? name : claim(name),
  );

  const gates: string[] = [];
  const inverses = new Map<Signal, string>();
  const inverse = (net: Signal): string => {
    if (!inverses.has(net)) {
      inverses.set(net, claim(`${names[net]!}_bar`));
      gates.push(`${inverses.get(net)!} = NOT(${names[net]!})`);
    }
    return inverses.get(net)!;
  };
  const { flops } = netlist.shell;
  for (const { output, initial } of flops) if (initial) inverses.set(output, claim(`${names[output]!}_bar`));
  for (const { cell, inputs: pins, output } of netlist.instances) {
    const invertsSecond = cell === GATES.andNot || cell === GATES.orNot;
    const operands = pins.map((net, pin) => (pin && invertsSecond ? inverse(net) : names[net]!));
    gates.push(`${names[output]!} = ${WORDS.get(cell)!}${operands.length ? `(${operands.join(', ')})` : ''}`);
  }
  const storage = flops.flatMap(({ output, next, initial }) =>
    initial
      ? [`${inverse(output)} = DFF(${inverse(next)})`, `${names[output]!} = NOT(${inverse(output)})`]
      : [`${names[output]!} = DFF(${names[next]!})`],
  );

  const paragraphs = [
    [top.name, ...outsideNotes({ outside, names })].map((note) => `# ${note}`),
    inputs.filter((net) => net !== netlist.clock).map((net) => `INPUT(${names[net]!})`),
    Array.from(new Set(outputs), (net) => `OUTPUT(${names[net]!})`),
    storage,
    gates,
  ];
  return paragraphs.flatMap((lines) => (lines.length ? [`${lines.join('\n')}\n`] : [])).join('\n');
}
