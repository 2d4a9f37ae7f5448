import { type Cell, type FlipFlopCell, foldFormula, type Formula, type Memory } from '@decksmith/logic';
import { NameTable } from '@decksmith/ir';
import type { PartType } from '../view/parts.ts';
import { declareMemory, readWord, writeWords } from './memory.ts';
import { portText } from './ports.ts';
import { identifier, indent, moduleText } from './text.ts';

/** A module that does what a cell, a flip-flop or a memory does. Anything else is a black box. */
export function modelOf(type: PartType, hasGatedClocks = false): string {
  switch (type.kind) {
    case 'cell':
      return cellModel(type, type.cell);
    case 'flip-flop':
      return flipFlopModel(type, type.cell, hasGatedClocks);
    case 'memory':
      return memoryModel(type, type.memory);
    case 'module':
    case 'element':
      return blackBox(type);
  }
}

export function blackBox({ name, pins }: PartType): string {
  return `(* blackbox *)\n${moduleText(identifier(name), pins.map(portText), [])}`;
}

export function formulaText(formula: Formula, pins: readonly string[]): string {
  return foldFormula<string>(formula, {
    pin: (pin) => pins[pin]!,
    constant: (high) => `1'b${+high}`,
    not: (operand) => (operand.startsWith('~') ? operand.slice(1) : `~${operand}`),
    gate: (op, operands) => `(${operands.join({ and: ' & ', or: ' | ', xor: ' ^ ' }[op])})`,
  });
}

/** An event that sets a flip-flop at once. */
export interface Override {
  readonly signal: string;
  readonly activeLow: boolean;
  readonly value: string;
}

/** The first of the overrides wins. */
export function alwaysText(clock: string, state: string, next: string, overrides: readonly Override[]): string {
  const events = overrides.map(({ signal, activeLow }) => ` or ${activeLow ? 'negedge' : 'posedge'} ${signal}`);
  const branches = overrides.map(
    ({ signal, activeLow, value }) => `if (${activeLow ? '!' : ''}${signal}) ${state} <= ${value}; else `,
  );
  return `always @(posedge ${clock}${events.join('')}) ${branches.join('')}${state} <= ${next};`;
}

function cellModel({ name, pins }: PartType, { inputs, output, formula }: Cell): string {
  const assignment = `assign ${identifier(output)} = ${formulaText(formula, inputs.map(identifier))};`;
  return moduleText(identifier(name), pins.map(portText), [[assignment]]);
}

function flipFlopModel({ name, pins }: PartType, cell: FlipFlopCell, hasGatedClocks: boolean): string {
  const state = identifier(cell.output);
  const operands = [...cell.inputs.map(identifier), state];
  const taken = new NameTable(pins.map((pin) => pin.name));
  const assignments = cell.inverted === undefined ? [] : [`assign ${identifier(cell.inverted)} = ~${state};`];
  const override = (wish: string, formula: Formula | undefined, value: string): Override[] => {
    if (!formula) return [];
    const operand = formula.op === 'not' ? formula.operand : formula;
    if (operand.op === 'pin') return [{ signal: operands[operand.pin]!, activeLow: operand !== formula, value }];
    const signal = taken.claim(wish);
    assignments.push(`wire ${signal};`, `assign ${signal} = ${formulaText(formula, operands)};`);
    return [{ signal, activeLow: false, value }];
  };
  const overrides = [
    ...override('clear', cell.clear, cell.generic ? 'INIT' : "1'b0"),
    ...override('preset', cell.preset, "1'b1"),
  ];
  const ports = pins.map((pin) => (pin.name === cell.output ? `output reg ${state}` : portText(pin)));
  const edge = alwaysText(identifier(cell.clock), state, formulaText(cell.next, operands), overrides);
  const start = hasGatedClocks
    ? [
        '// A gated clock rises from x at time 0, and the second assignment undoes what that edge stores.',
        `initial begin ${state} = INIT; #0 ${state} <= INIT; end`,
      ]
    : [`initial ${state} = INIT;`];
  return moduleText(`${identifier(name)} #(parameter INIT = 1'b0)`, ports, [[...assignments, ...start, edge]]);
}

function memoryModel({ name, pins }: PartType, memory: Memory): string {
  const array = { name: 'words', words: memory.words, width: memory.width };
  const reads = memory.readPorts.map(
    ({ address }, port) =>
      `assign read_data${port} = ${readWord(array, { text: `read_address${port}`, width: address.length })};`,
  );
  const writes = memory.writePorts.map(({ address }, port) => ({
    enable: `write${port}`,
    address: { text: `write_address${port}`, width: address.length },
    data: `write_data${port}`,
  }));
  return moduleText(identifier(name), pins.map(portText), [
    declareMemory(array, memory.contents, 'word'),
    reads,
    writes.length ? ['always @(posedge clk) begin', ...indent(writeWords(array, writes)), 'end'] : [],
  ]);
}
