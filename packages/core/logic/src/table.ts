import { NameTable } from '@decksmith/ir';
import type { Span } from '@decksmith/source';
import { Aig, HIGH, type Literal } from './aig.ts';
import { Cover, ONE } from './cover.ts';
import type { Network, Port } from './network.ts';
import type { TwoLevel } from './two-level.ts';

/** Logic that is given in two levels: a Berkeley file, an encoded state table, a chip or a dump of one. */
export interface Table {
  readonly name: string;
  readonly span: Span;
  /** The names of the columns, which are all distinct. They are users' text, without spaces. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** Whether the names are the file's own. */
  readonly named: { readonly inputs: boolean; readonly outputs: boolean };
  readonly logic: TwoLevel;
  /** The outputs whose complement `logic` describes. */
  readonly inverted: readonly boolean[];
  /** The outputs that the file wants minimized as their complements. */
  readonly phases?: readonly boolean[] | undefined;
  readonly registers: readonly TableRegister[];
}

/** An input column that holds what an output column was before the clock's edge. */
export interface TableRegister {
  readonly input: number;
  readonly output: number;
  readonly initial: boolean;
  /** Whether it is also an output of the circuit. */
  readonly isPort: boolean;
}

/** A finite-state machine whose states have names. No two rows disagree. */
export interface StateTable {
  readonly name: string;
  readonly span: Span;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** The first is the state at the start. */
  readonly states: readonly string[];
  /** The codes that the file gives, as strings of 0 and 1. */
  readonly codes: readonly string[] | undefined;
  readonly rows: readonly Transition[];
}

export interface Transition {
  /** Strings of 0, 1 and -. */
  readonly inputs: string;
  readonly outputs: string;
  readonly from: number;
  /** Undefined where any state will do. */
  readonly to: number | undefined;
  readonly span?: Span | undefined;
}

export const binaryCodes = (count: number): string[] =>
  Array.from({ length: count }, (_, code) => code.toString(2).padStart((count - 1).toString(2).length, '0'));

/**
 * The machine's logic: its inputs and then the state's bits, to the next state's bits and then its outputs. Both covers
 * have a cube for each row. What no row mentions, unused codes included, is free.
 */
export function encodeStates({ name, span, inputs, outputs, rows }: StateTable, codes: readonly string[]): Table {
  const width = codes[0]!.length;
  const names = new NameTable([...inputs, ...outputs]);
  const bits = (stem: string): string[] =>
    Array.from({ length: width }, (_, bit) => names.claim(`${stem}${width - 1 - bit}`));
  const [on, off] = [0, 1].map(() => new Cover(inputs.length + width, width + outputs.length, rows.length)) as [
    Cover,
    Cover,
  ];
  for (const row of rows) {
    const results = (row.to === undefined ? '-'.repeat(width) : codes[row.to]!) + row.outputs;
    const cube = off.add(on.cube(on.addProduct(row.inputs + codes[row.from]!)));
    for (let output = 0; output < results.length; output++) {
      if (results[output] !== '-') (results[output] === '1' ? on : off).setOutput(cube, output, true);
    }
  }
  return {
    name,
    span,
    inputs: [...inputs, ...bits('state')],
    outputs: [...bits('next'), ...outputs],
    named: { inputs: true, outputs: true },
    logic: { on, off },
    inverted: Array<boolean>(on.outputs).fill(false),
    registers: Array.from(codes[0]!, (digit, bit) => ({
      input: inputs.length + bit,
      output: bit,
      initial: digit === '1',
      isPort: false,
    })),
  };
}

/** The sum of the cubes of each output, given a literal for each input that they bind. */
export function sumsOf(aig: Aig, cover: Cover, inputs: readonly Literal[], outputs: readonly number[]): Literal[] {
  const products: Literal[] = [];
  const productOf = (cube: number): Literal =>
    (products[cube] ??= aig.all(
      'and',
      cover.boundInputs(cube).map((input) => inputs[input]! ^ (cover.input(cube, input) === ONE ? 0 : HIGH)),
    ));
  return outputs.map((output) => aig.all('or', cover.cubesOf(output).map(productOf)));
}

/**
 * A table as a circuit whose logic is a cover. Input column k is node k + 1, and each port is one bit.
 * @param inverted The outputs whose complement the cover gives.
 */
export function tableAsNetwork(table: Table, cover: Cover, inverted: readonly boolean[]): Network {
  const aig = new Aig();
  const sources = table.inputs.map(() => aig.addInput());
  const columns = sumsOf(aig, cover, sources, [...inverted.keys()]).map((sum, output) => sum ^ +inverted[output]!);
  const port = (name: string, bit: Literal): Port => ({ name, shape: [], span: table.span, bits: [bit] });
  const held = new Set(table.registers.map(({ input }) => input));
  const stored = new Set(table.registers.map(({ output }) => output));
  const shell = {
    name: table.name,
    inputs: table.inputs.flatMap((name, input) => (held.has(input) ? [] : port(name, sources[input]!))),
    outputs: [
      ...table.outputs.flatMap((name, output) => (stored.has(output) ? [] : port(name, columns[output]!))),
      ...table.registers.flatMap(({ input, isPort }) => (isPort ? port(table.inputs[input]!, sources[input]!) : [])),
    ],
    clocked: held.size > 0,
    reset: undefined,
    flops: table.registers.map(({ input, output, initial }, facility) => ({
      register: { name: table.inputs[input]!, shape: [] as const, span: table.span },
      offset: 0,
      facility,
      word: undefined,
      initial,
      output: sources[input]!,
      next: columns[output]!,
    })),
    memories: [],
  };
  return { shell, aig, labels: new Map() };
}

/** That circuit, with what says where the table specifies each of its outputs, and where its next state. */
export function specificationOf(
  table: Table,
  cover: Cover,
  inverted: readonly boolean[],
): { network: Network; cares: Literal[]; goesOn: Literal } {
  const network = tableAsNetwork(table, cover, inverted);
  const { aig, shell } = network;
  const { on, off, dontCare } = table.logic;
  const sums = (terms: Cover): Literal[] =>
    sumsOf(
      aig,
      terms,
      table.inputs.map((_, input) => 2 * input + 2),
      [...table.outputs.keys()],
    );
  const [ones, others] = [off ? sums(on) : [], sums(off ?? dontCare)];
  const cares = sinkColumns(table).map((column) =>
    column === undefined ? HIGH : off ? aig.or(ones[column]!, others[column]!) : others[column]! ^ 1,
  );
  const ports = shell.outputs.length;
  return { network, cares: cares.slice(0, ports), goesOn: aig.all('and', cares.slice(ports)) };
}

/** The output column behind each sink of that circuit. A port that shows a register has none. */
export function sinkColumns({ outputs, registers }: Table): (number | undefined)[] {
  const stored = registers.map(({ output }) => output);
  return [
    ...[...outputs.keys()].filter((output) => !stored.includes(output)),
    ...registers.filter(({ isPort }) => isPort).map(() => undefined),
    ...stored,
  ];
}
