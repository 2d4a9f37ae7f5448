import { NameTable } from '@decksmith/ir';
import type { Netlist, Signal } from '@decksmith/logic';
import { memoryPins, NetlistNames } from '../names.ts';
import { cellModel, flipFlopCell, flipFlopModel, memoryModel, resetOf } from './models.ts';
import { identifier, moduleText, rangeText } from './text.ts';

export interface StructuralOptions {
  /** Whether models of the cells follow the netlist. A memory's model always does, since no library has it. */
  readonly cellModels: boolean;
}

/** The netlist as one Verilog module, followed by the modules that it uses. */
export function writeStructural(netlist: Netlist, { cellModels }: StructuralOptions): string {
  const { shell, instances } = netlist;
  const names = new NetlistNames(netlist);
  const net = (signal: Signal): string => names.nets[signal]!.replace(/^[^[]+/, identifier);
  const instance = (type: string, name: string, pins: readonly (readonly [string, string])[]): string =>
    `${type} ${identifier(name)} (${pins.map(([pin, value]) => `.${identifier(pin)}(${value})`).join(', ')});`;

  // A cell keeps the library's name unless the design has it.
  const modules = new NameTable([shell.name]);
  const used = [...new Set(instances.map(({ cell }) => cell))].sort((a, b) => (a.name < b.name ? -1 : 1));
  const types = new Map(used.map((cell) => [cell, identifier(modules.claim(cell.name))]));
  const kinds = new Set(shell.flops.map((flop) => resetOf(netlist, flop) !== undefined));
  const flipFlops = new Map(
    [...kinds].map((hasReset) => [hasReset, identifier(modules.claim(flipFlopCell(netlist, hasReset)))]),
  );
  const memoryTypes = shell.memories.map(({ name }) => identifier(modules.claim(`${shell.name}_${name}`)));

  const ports = [
    ...(shell.clocked ? [`input wire ${names.clock}`] : []),
    ...(shell.reset ? [`input wire ${net(shell.reset.signal)}`] : []),
    ...shell.inputs.map(({ name, shape }) => `input wire ${rangeText(shape)}${identifier(name)}`),
    ...shell.outputs.map(({ name, shape }) => `output wire ${rangeText(shape)}${identifier(name)}`),
  ];
  const top = moduleText(identifier(shell.name), ports, [
    names.nets.flatMap((_, signal) => (names.ports.has(signal) ? [] : [`wire ${net(signal)};`])),
    shell.flops.map((flop) => {
      const reset = resetOf(netlist, flop);
      const flipFlop = flipFlops.get(reset !== undefined)!;
      const resetPin = reset === undefined ? [] : [['RST', net(reset)] as const];
      const pins = [['CLK', names.clock], ...resetPin, ['D', net(flop.next)], ['Q', net(flop.output)]] as const;
      return instance(flop.initial ? `${flipFlop} #(.INIT(1'b1))` : flipFlop, names.flop(flop), pins);
    }),
    shell.memories.map((memory, index) => {
      const pins = memoryPins(memory).map(
        ({ name, bits }) => [name, `{${bits.toReversed().map(net).join(', ')}}`] as const,
      );
      return instance(memoryTypes[index]!, memory.name, [['clk', names.clock], ...pins]);
    }),
    instances.map(({ cell, inputs, output }) => {
      const pins = cell.inputs.map((pin, index) => [pin, net(inputs[index]!)] as const);
      return instance(types.get(cell)!, names.taken.numbered('g'), [...pins, [cell.output, net(output)]]);
    }),
  ]);

  const models = cellModels ? [...types].map(([cell, type]) => cellModel(type, cell)) : [];
  if (cellModels) for (const [hasReset, type] of flipFlops) models.push(flipFlopModel(type, hasReset));
  return [top, ...shell.memories.map((memory, index) => memoryModel(memoryTypes[index]!, memory)), ...models].join(
    '\n',
  );
}
