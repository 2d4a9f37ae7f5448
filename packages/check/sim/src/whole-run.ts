/** A run from start to end as plain data, for the simulators' own packages. */
import {
  asRefs,
  type Column,
  type Design,
  Directory,
  type Expr,
  labelOf,
  Rows,
  type Stimulus,
  type StimulusStream,
  symbolsOf,
} from '@decksmith/ir';
import { type Diagnostic, DiagnosticError, UsageError } from '@decksmith/source';
import type { Engine } from './machine.ts';
import { planOf, runStimulus } from './stimulus.ts';

export interface RunOptions {
  /** Values of inputs by name, for each cycle. An input starts at 0, and keeps its value until it is given another. */
  readonly inputs?: readonly Readonly<Record<string, bigint | number>>[] | undefined;
  /** In place of `inputs`: what `readStimulus` gives. */
  readonly stimulus?: Stimulus | undefined;
  /** The run ends after these, with the inputs, or where the design stops. */
  readonly cycles?: number | undefined;
  /** Such as `A`, `CPU.A(1:8)` or `M[17]`. The default is the outputs. */
  readonly watch?: readonly string[] | undefined;
}

export interface Recording {
  readonly columns: readonly Column[];
  /** Row k is cycle k: registers before its edge, and terminals as its inputs make them. */
  readonly rows: readonly (readonly bigint[])[];
  /** Warnings. An error is thrown. */
  readonly diagnostics: readonly Diagnostic[];
}

export function runWhole(engine: Engine, design: Design, options: RunOptions): Recording {
  const { inputs, cycles, watch } = options;
  if (inputs && options.stimulus) throw new UsageError('give inputs or a stimulus, not both');
  if (cycles === undefined && !inputs && !options.stimulus)
    throw new UsageError('nothing says how long to run; give inputs, a stimulus or cycles');
  if (cycles !== undefined && !(Number.isSafeInteger(cycles) && cycles >= 0))
    throw new UsageError('the number of cycles must be a whole number');

  const directory = new Directory(design);
  const probes =
    watch?.map((label) => {
      const value = select(directory, label);
      return { label, value, symbols: symbolsOf(design, value) };
    }) ?? design.outputs.map((output) => ({ ...output, label: labelOf(output) }));
  const stimulus = inputs ? stimulusOf(design, directory, inputs) : options.stimulus;
  const running = {
    stimulus: stimulus && streamOf(stimulus),
    cycles: cycles ?? Infinity,
    watched: probes.map(({ value }) => value),
  };

  const machine = engine(design, planOf(design, running));
  const rows: bigint[][] = [];
  for (const event of runStimulus(machine, running)) {
    if (event.kind === 'row') rows.push(event.values as bigint[]);
    if (event.kind === 'rows') for (let row = 0; row < event.rows.count; row++) rows.push(event.rows.values(row));
  }
  const { diagnostics } = machine;
  if (diagnostics.some(({ severity }) => severity === 'error')) throw new DiagnosticError(diagnostics);
  return {
    columns: probes.map(({ label, value, symbols }) => ({ label, width: value.width, symbols })),
    rows,
    diagnostics,
  };
}

function select(directory: Directory, name: string): Expr {
  const found = directory.select(name);
  if ('problem' in found) throw new UsageError([found.problem, found.hint].filter(Boolean).join('; '));
  return found;
}

function stimulusOf(design: Design, directory: Directory, inputs: NonNullable<RunOptions['inputs']>): Stimulus {
  const names = [...new Set(inputs.flatMap((row) => Object.keys(row)))];
  const targets = names.map((name) => {
    const target = select(directory, name);
    if (asRefs(target)?.every(({ facility }) => design.facilities[facility]!.kind === 'input')) return target;
    throw new UsageError(`${name} is not an input of ${design.name}`);
  });
  const values = names.map(() => 0n);
  const rows = inputs.map((row, cycle) => {
    for (const [name, given] of Object.entries(row)) {
      const column = names.indexOf(name);
      const isWhole = typeof given === 'bigint' || Number.isSafeInteger(given);
      if (!isWhole || BigInt(given) >> BigInt(targets[column]!.width))
        throw new UsageError(`in cycle ${cycle}, ${given} does not fit ${name}`);
      values[column] = BigInt(given);
    }
    return [...values];
  });
  return { targets, rows };
}

function streamOf({ targets, rows }: Stimulus): StimulusStream {
  const widths = targets.map(({ width }) => width);
  const block = Rows.of(widths, rows.length);
  rows.forEach((values, row) => values.forEach((value, column) => block.put(row, column, value)));
  return { targets, length: rows.length, blocks: () => [block] };
}
