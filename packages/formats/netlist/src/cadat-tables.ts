import { bitName } from '@decksmith/ir';
import type { Netlist, Signal } from '@decksmith/logic';
import { columns } from '@decksmith/source';
import { memoryBits, NetlistNames } from './names.ts';
import { flipFlopCell, resetOf } from './verilog/models.ts';

const FIRST_CELL = 1000;
const FIRST_PIN = 2;
const PINS_IN_A_ROW = 5;

/**
 * DDLSYN's identifier table, input list, net table and cell table, and a list of the outputs. A cell's pins are
 * numbered from 2, inputs first; a flip-flop has clock, data and output, then any reset.
 */
export function writeCadatTables(netlist: Netlist): string {
  const { shell, instances, netCount, library } = netlist;
  const names = new NetlistNames(netlist);
  const clock = netCount;
  const identifiers = names.labels.map((label) => (label ? bitName(label.terminal, label.offset) : 'XXXXXXXXX'));
  if (shell.clocked) identifiers.push(names.clock);

  const cells: string[][] = [];
  const pins = identifiers.map((): string[][] => []);
  const place = (type: string, nets: readonly Signal[], drives: (pin: number) => boolean, note = ''): void => {
    const number = `${FIRST_CELL + cells.length}`;
    cells.push([number, library.name === 'cadat' ? type.replace(/^C(?=\d)/, '') : type, note]);
    nets.forEach((net, pin) => pins[net]![drives(pin) ? 'unshift' : 'push']([number, `${FIRST_PIN + pin}`]));
  };
  for (const { cell, inputs, output } of instances)
    place(cell.name, [...inputs, output], (pin) => pin === inputs.length);
  for (const flop of shell.flops) {
    const reset = resetOf(netlist, flop);
    const nets = [clock, flop.next, flop.output, ...(reset === undefined ? [] : [reset])];
    place(flipFlopCell(netlist, reset !== undefined), nets, (pin) => pin === 2, flop.initial ? 'starts at 1' : '');
  }
  for (const memory of shell.memories) {
    const bits = memoryBits(memory);
    const note = `${memory.name}, with the pins ${['clk', ...bits.map(({ name }) => name)].join(' ')}`;
    place('MEMORY', [clock, ...bits.map(({ net }) => net)], (pin) => bits[pin - 1]?.direction === 'output', note);
  }

  const listed = (nets: readonly Signal[]): string[][] => nets.map((net) => [`${net + 1}`, identifiers[net]!]);
  const controls = [...(shell.clocked ? [clock] : []), ...(shell.reset ? [shell.reset.signal] : [])];
  const netRows = pins.flatMap((all, net) =>
    Array.from({ length: Math.ceil(all.length / PINS_IN_A_ROW) }, (_, row) => [
      row ? '' : `${net + 1}`,
      ...all.slice(row * PINS_IN_A_ROW, (row + 1) * PINS_IN_A_ROW).flat(),
    ]),
  );
  const tables: [string, string[], string[][]][] = [
    ['IDENTIFIER TABLE', ['NO.', 'IDENTIFIER'], listed(identifiers.map((_, net) => net))],
    [
      'INPUT LIST',
      ['NET', 'IDENTIFIER'],
      listed([...controls, ...shell.inputs.flatMap(({ bits }) => bits.toReversed())]),
    ],
    ['OUTPUT LIST', ['NET', 'IDENTIFIER'], listed(shell.outputs.flatMap(({ bits }) => bits.toReversed()))],
    ['NET TABLE', ['NET', ...Array.from({ length: PINS_IN_A_ROW }, () => ['CELL', 'PIN']).flat()], netRows],
    ['CELL TABLE', ['CELL NO', 'STD. CELL'], cells],
  ];
  const text = tables.map(([title, header, rows]) => [title, '', ...columns([header, ...rows], '  ')].join('\n'));
  return `DESCRIPTION OF MODULE - ${shell.name}\n\n${text.join('\n\n')}\n`;
}
