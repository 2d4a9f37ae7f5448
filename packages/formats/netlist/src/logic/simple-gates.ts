import {
  type Cell,
  type FlipFlopCell,
  type Formula,
  genericFlipFlop,
  type Library,
  UNIT_DELAY,
} from '@decksmith/logic';
import { SourceFile } from '@decksmith/source';

const pin = (index: number): Formula => ({ op: 'pin', pin: index });
const not = (operand: Formula): Formula => ({ op: 'not', operand });
const both = (op: 'and' | 'or', second = pin(1)): Formula => ({ op, operands: [pin(0), second] });

function gate(name: string, inputs: readonly string[], formula: Formula, output = 'Y'): Cell {
  return { name, spelling: name, area: 0, inputs, output, timing: inputs.map(() => UNIT_DELAY), formula };
}

/** Gates that Yosys knows without a library. It has no ties, so those have the names that it gives them in EDIF. */
export const GATES = {
  low: gate('GND', [], { op: 'const', value: false }, 'G'),
  high: gate('VCC', [], { op: 'const', value: true }, 'P'),
  buffer: gate('$_BUF_', ['A'], pin(0)),
  not: gate('$_NOT_', ['A'], not(pin(0))),
  and: gate('$_AND_', ['A', 'B'], both('and')),
  nand: gate('$_NAND_', ['A', 'B'], not(both('and'))),
  or: gate('$_OR_', ['A', 'B'], both('or')),
  nor: gate('$_NOR_', ['A', 'B'], not(both('or'))),
  andNot: gate('$_ANDNOT_', ['A', 'B'], both('and', not(pin(1)))),
  orNot: gate('$_ORNOT_', ['A', 'B'], both('or', not(pin(1)))),
};

function flipFlop(name: string, differences: Partial<FlipFlopCell> = {}): FlipFlopCell {
  const base = { ...genericFlipFlop(false), name, spelling: name, clock: 'C', generic: false, ...differences };
  return { ...base, timing: base.inputs.map(() => UNIT_DELAY) };
}

export const PLAIN_FLIP_FLOP = flipFlop('$_DFF_P_');

/** Indexed by whether the reset is active low, then by the value that it gives. */
export const RESET_FLIP_FLOPS = [pin(1), not(pin(1))].map((active, isLow) =>
  ['clear', 'preset'].map((action, value) =>
    flipFlop(`$_DFF_P${isLow ? 'N' : 'P'}${value}_`, { inputs: ['D', 'R'], [action]: active }),
  ),
);

export const SIMPLE_GATES: Library = {
  name: 'yosys',
  cells: Object.values(GATES).filter(({ inputs }) => inputs.length),
  flipFlops: [PLAIN_FLIP_FLOP, ...RESET_FLIP_FLOPS.flat()],
  span: new SourceFile('yosys', '').span(0),
};
