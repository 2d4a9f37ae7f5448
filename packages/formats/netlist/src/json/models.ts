import { type FlipFlopCell, foldFormula, type Formula } from '@decksmith/logic';
import type { PartType } from '../view/parts.ts';
import { ModelBuilder } from './builder.ts';
import { addMemory } from './memory.ts';
import type { Bit, JsonModule } from './text.ts';

/** Yosys takes a memory's first contents as one string, with a character for each bit. */
const MOST_MEMORY_BITS = 2 ** 24;

/**
 * A cell, a flip-flop or a memory as a module of Yosys's own cells. An element is a black box.
 * @param resetsToOne The module is for the instances of a generic flip-flop whose INIT is 1.
 */
export function modelOf(type: PartType, name: string, resetsToOne: boolean): JsonModule {
  const model = new ModelBuilder(type.pins);
  switch (type.kind) {
    case 'cell':
      model.bits.set(type.cell.output, [addFormula(model, type.cell.formula, type.cell.inputs)]);
      return model.finish(name);
    case 'flip-flop':
      addFlipFlop(model, type.cell, resetsToOne);
      return model.finish(name);
    case 'memory':
      if (type.memory.words * type.memory.width > MOST_MEMORY_BITS) return model.finish(name, 'blackbox');
      addMemory(model, type.memory);
      return model.finish(name, 'memory_model');
    case 'module':
    case 'element':
      return model.finish(name, 'blackbox');
  }
}

function addFormula(model: ModelBuilder, formula: Formula, pins: readonly string[]): Bit {
  return foldFormula<Bit>(formula, {
    pin: (pin) => model.bit(pins[pin]!),
    constant: (value) => (value ? '1' : '0'),
    not: (A) => model.gate('NOT', { A }),
    gate: (op, operands) => operands.reduce((A, B) => model.gate(op.toUpperCase(), { A, B })),
  });
}

function addFlipFlop(model: ModelBuilder, cell: FlipFlopCell, resetsToOne: boolean): void {
  const pins = [...cell.inputs, cell.output];
  const [C, D, Q] = [model.bit(cell.clock), addFormula(model, cell.next, pins), model.bit(cell.output)];
  const [R, S] = [cell.clear, cell.preset].map((when) => when && addFormula(model, when, pins));
  const only = R ?? S;
  if (R !== undefined && S !== undefined) model.gate('DFFSR_PPP', { C, S, R, D }, 'Q', Q);
  else if (only !== undefined) model.gate(`DFF_PP${+(resetsToOne || only === S)}`, { C, R: only, D }, 'Q', Q);
  else model.gate('DFF_P', { C, D }, 'Q', Q);
  if (cell.inverted !== undefined) model.gate('NOT', { A: Q }, 'Y', model.bit(cell.inverted));
}
