/** What a cell does. A function that is at fault fails; a sound cell that mapping cannot use is undefined. */
import type { Cell, FlipFlopCell, Formula } from '@decksmith/logic';
import { fail } from '@decksmith/source';
import { bind, complement, type NamedFormula, type Notation, numbered, readFormula } from '../formula.ts';
import { type Group, groupsOf, type Statement, valueSpan } from './groups.ts';
import type { Pins } from './pins.ts';
import { wordsOf } from './values.ts';

export type Behaviour =
  | Pick<Cell, 'inputs' | 'output' | 'formula'>
  | Pick<FlipFlopCell, 'inputs' | 'output' | 'inverted' | 'clock' | 'next' | 'clear' | 'preset'>;

/** XOR binds tighter than AND. Quotes stand around a function, and around a name that starts with a digit. */
const NOTATION: Notation = {
  precedence: ['or', 'and', 'xor'],
  constants: ['0', '1'],
  ignored: /["\\]|\/\/.*|\/\*[^]*?(?:\*\/|$)/,
  example: '"!(A & B | C)"',
};

export function behaviourOf(cell: Group, pins: Pins): Behaviour | undefined {
  const [ff, another] = groupsOf(cell, 'ff');
  if (another || pins.outputs.some(({ attributes }) => !attributes.has('function'))) return undefined;
  return ff ? flipFlop(ff, pins) : gate(pins);
}

function gate(pins: Pins): Behaviour | undefined {
  const [output, another] = pins.outputs;
  if (!output || another) return undefined;
  const inputs = pins.inputs.map(({ name }) => name);
  const logic = readFunction(output.attributes.get('function')!, inputs);
  if (!usesAll([logic], inputs)) return undefined;
  return { inputs, output: output.name, formula: bind(logic, numbered(inputs)) };
}

function flipFlop(ff: Group, pins: Pins): Behaviour | undefined {
  const variables = wordsOf(ff);
  const known = [...[...pins.inputs, ...pins.outputs].map(({ name }) => name), ...variables];
  const [edge, next, clear, preset] = ['clocked_on', 'next_state', 'clear', 'preset'].map((name) => {
    const attribute = ff.attributes.get(name);
    return attribute && readFunction(attribute, known);
  });
  if (!edge || !next || ff.attributes.has('clocked_on_also') || variables.length > 2) return undefined;
  const clock = edge.formula.op === 'pin' && pins.inputs.find(({ name }) => name === edge.names[0])?.name;
  if (!clock) return undefined;

  // Whether each name for the state has the value of the first variable, or else its complement.
  const isUpright = new Map(variables.map((name, index) => [name, index === 0]));
  for (const { name, attributes } of pins.outputs) {
    const { formula, names } = readFunction(attributes.get('function')!, known);
    const isPlain = formula.op === 'pin';
    if (!isPlain && !(formula.op === 'not' && formula.operand.op === 'pin')) return undefined;
    const source = isUpright.get(names[0]!);
    if (source === undefined) return undefined;
    isUpright.set(name, source === isPlain);
  }
  const outputs = pins.outputs.map(({ name }) => name);
  const [upright, opposite] = [true, false].map((sense) => outputs.filter((name) => isUpright.get(name) === sense));
  const [output, inverted] = [...upright!, ...opposite!];
  if (output === undefined || upright!.length > 1 || opposite!.length > 1) return undefined;

  const inputs = pins.inputs.map(({ name }) => name).filter((name) => name !== clock);
  const functions = [next, clear, preset].filter((logic) => logic !== undefined);
  if (!usesAll(functions, inputs) || usesAll(functions, [clock])) return undefined;

  // Our state is the value on `output`, so it is the complement of Liberty's where that is the inverted pin.
  const agrees = isUpright.get(output);
  const state: Formula = { op: 'pin', pin: inputs.length };
  const meanings = numbered(inputs);
  for (const [name, sense] of isUpright) meanings.set(name, sense === agrees ? state : complement(state));
  const [toZero, toOne] = (agrees ? [clear, preset] : [preset, clear]).map((when) => when && bind(when, meanings));
  const value = bind(next, meanings);
  return { inputs, output, inverted, clock, next: agrees ? value : complement(value), clear: toZero, preset: toOne };
}

function readFunction(attribute: Statement, known: readonly string[]): NamedFormula {
  const span = valueSpan(attribute);
  const logic = readFormula(span, NOTATION);
  const stranger = logic.names.find((name) => !known.includes(name));
  if (stranger === undefined) return logic;
  return fail('undeclared', span, `${stranger} is no input of the cell`, {
    hint: `declare it with pin (${stranger}) { direction : input; }`,
  });
}

/** An input that no function names does something that we do not know of, so we could not wire it. */
function usesAll(functions: readonly NamedFormula[], inputs: readonly string[]): boolean {
  return inputs.every((input) => functions.some(({ names }) => names.includes(input)));
}
