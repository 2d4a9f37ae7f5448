/**
 * Finds the gates that a cell's function is made of, however its library writes the formula.
 *
 * It is a decomposition into disjoint supports, from the inputs on. Two or three variables act only through one function
 * of them if their cofactors are of just two kinds. They are then replaced by a variable for that gate, until one is left.
 * De Morgan's laws then move the inversions to where a data book has them.
 */
import { type Cell, evaluateFormula } from '@decksmith/logic';

export type Gate = { readonly inverted: boolean } & (
  | { readonly op: 'pin'; readonly pin: number }
  /** A multiplexer has the values for 0 and for 1, and then what selects. */
  | { readonly op: 'and' | 'or' | 'xor' | 'mux'; readonly operands: readonly Gate[] }
);

const MOST_PINS = 10;

/** Undefined if the function is no tree that reads each pin once. */
export function gatesOf({ inputs, formula }: Pick<Cell, 'inputs' | 'formula'>): Gate | undefined {
  if (inputs.length === 0 || inputs.length > MOST_PINS) return undefined;
  let variables = inputs.map((_, pin): Gate => ({ op: 'pin', pin, inverted: false }));
  let table = Array.from({ length: 2 ** inputs.length }, (_, row) => evaluateFormula(formula, (pin) => row >> pin) & 1);
  while (variables.length > 1) {
    const merged = mergeSome(variables, table);
    if (!merged) return undefined;
    ({ variables, table } = merged);
  }
  return table[0] === table[1] ? undefined : tidied(flipped(variables[0]!, table[0] === 1), 1).gate;
}

const flipped = (gate: Gate, flip = true): Gate => (flip ? { ...gate, inverted: !gate.inverted } : gate);

function* subsets(count: number): Generator<number[]> {
  for (let a = 0; a < count; a++) for (let b = a + 1; b < count; b++) yield [a, b];
  for (let a = 0; a < count; a++)
    for (let b = a + 1; b < count; b++) for (let c = b + 1; c < count; c++) yield [a, b, c];
}

function mergeSome(
  variables: readonly Gate[],
  table: readonly number[],
): { variables: Gate[]; table: number[] } | undefined {
  for (const chosen of subsets(variables.length)) {
    const cofactors = Array<string>(2 ** chosen.length).fill('');
    table.forEach(
      (value, row) => (cofactors[chosen.reduce((at, one, bit) => at | (((row >> one) & 1) << bit), 0)]! += value),
    );
    const kinds = [...new Set(cofactors)];
    if (kinds.length !== 2) continue;
    const values = cofactors.map((cofactor) => kinds.indexOf(cofactor));
    const operands = chosen.map((one) => variables[one]!);
    const gate = chosen.length === 2 ? pairGate(values, operands) : multiplexer(values, operands);
    if (!gate) continue;
    return {
      variables: [...variables.filter((_, one) => !chosen.includes(one)), gate],
      table: Array.from(kinds.join(''), Number),
    };
  }
  return undefined;
}

/** The first of the values is 0. */
function pairGate(values: readonly number[], operands: readonly Gate[]): Gate | undefined {
  const ones = values.filter((value) => value).length;
  const op = ones === 2 ? 'xor' : 'and';
  if (op === 'xor' && values[3]) return undefined;
  const odd = op === 'xor' ? 3 : values.indexOf(ones === 1 ? 1 : 0);
  const literals = operands.map((operand, bit) => flipped(operand, !((odd >> bit) & 1)));
  return {
    op,
    inverted: op === 'xor' ? literals[0]!.inverted !== literals[1]!.inverted : ones === 3,
    operands: literals.flatMap((one) => {
      const literal = op === 'xor' ? { ...one, inverted: false } : one;
      return literal.op === op && !literal.inverted ? literal.operands : literal;
    }),
  };
}

function multiplexer(values: readonly number[], operands: readonly Gate[]): Gate | undefined {
  for (const order of ['012', '102', '021', '201', '120', '210']) {
    const [low, high, select] = Array.from(order, Number) as [number, number, number];
    const flips = [values[0]!, values[1 << select]!];
    const fits = values.every((value, row) => {
      const side = (row >> select) & 1;
      return value === (((row >> (side ? high : low)) & 1) ^ flips[side]!);
    });
    if (!fits) continue;
    const data = [low, high].map((one, side) => flipped(operands[one]!, flips[side] === 1));
    const control = operands[select]!;
    if (control.inverted) data.reverse();
    return { op: 'mux', inverted: false, operands: [...data, { ...control, inverted: false }] };
  }
  return undefined;
}

/** The cheaper of a gate and its dual. A bubble costs least at the output, and most at a pin. */
function tidied(gate: Gate, price: number): { gate: Gate; cost: number } {
  if (gate.op === 'pin') return { gate, cost: gate.inverted ? 3 : 0 };
  const forms = [gate];
  if (gate.op !== 'xor') {
    const operands = gate.operands.map((operand, at) => flipped(operand, gate.op !== 'mux' || at < 2));
    forms.push({ op: gate.op === 'mux' ? 'mux' : 'or', inverted: !gate.inverted, operands });
  }
  return forms
    .map((form) => {
      const parts = form.operands.map((operand) => tidied(operand, 2));
      const cost = parts.reduce((sum, part) => sum + part.cost, form.inverted ? price : 0);
      return { gate: { ...form, operands: parts.map((part) => part.gate) }, cost };
    })
    .reduce((best, one) => (one.cost < best.cost ? one : best));
}
