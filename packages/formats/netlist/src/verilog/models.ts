import { type Cell, type Flop, foldFormula, type Memory, type Netlist, type Signal } from '@decksmith/logic';
import { memoryPins } from '../names.ts';
import { declareMemory, readWord, writeWords } from './memory.ts';
import { busText, identifier, indent, moduleText } from './text.ts';

/** The library's flip-flop, or a generic one where it has none of the kind. */
export function flipFlopCell({ library }: Netlist, hasReset: boolean): string {
  return hasReset ? 'DFFR' : (library.flipFlops[0]?.name ?? 'DFF');
}

/** The net on a flip-flop's reset pin, if it has one. */
export function resetOf({ shell: { reset } }: Netlist, { word }: Flop): Signal | undefined {
  return reset?.style === 'async' && word === undefined ? reset.signal : undefined;
}

export function cellModel(name: string, { inputs, output, formula }: Cell): string {
  const value = foldFormula<string>(formula, {
    pin: (pin) => identifier(inputs[pin]!),
    constant: (high) => `1'b${+high}`,
    not: (operand) => (operand.startsWith('~') ? operand.slice(1) : `~${operand}`),
    gate: (op, operands) => `(${operands.join({ and: ' & ', or: ' | ', xor: ' ^ ' }[op])})`,
  });
  const ports = [...inputs.map((pin) => `input wire ${identifier(pin)}`), `output wire ${identifier(output)}`];
  return moduleText(name, ports, [[`assign ${identifier(output)} = ${value};`]]);
}

export function flipFlopModel(name: string, hasReset: boolean): string {
  const ports = ['input wire CLK', ...(hasReset ? ['input wire RST'] : []), 'input wire D', 'output reg Q'];
  const edge = hasReset
    ? 'always @(posedge CLK or posedge RST) if (RST) Q <= INIT; else Q <= D;'
    : 'always @(posedge CLK) Q <= D;';
  return moduleText(`${name} #(parameter INIT = 1'b0)`, ports, [['initial Q = INIT;', edge]]);
}

export function memoryModel(name: string, memory: Memory): string {
  const array = { name: 'words', words: memory.words, width: memory.width };
  const ports = memoryPins(memory).map(
    ({ name: pin, direction, bits }) => `${direction} wire ${busText(bits.length)}${pin}`,
  );
  const reads = memory.readPorts.map(
    ({ address }, port) =>
      `assign read_data${port} = ${readWord(array, { text: `read_address${port}`, width: address.length })};`,
  );
  const writes = memory.writePorts.map(({ address }, port) => ({
    enable: `write${port}`,
    address: { text: `write_address${port}`, width: address.length },
    data: `write_data${port}`,
  }));
  return moduleText(
    name,
    ['input wire clk', ...ports],
    [
      declareMemory(array, memory.contents, 'word'),
      reads,
      writes.length ? ['always @(posedge clk) begin', ...indent(writeWords(array, writes)), 'end'] : [],
    ],
  );
}
