/** The simulator that a program steps. A page carries this file, so it imports no parser and no pass. */
import {
  constant,
  type Design,
  Directory,
  entryOf,
  type Expr,
  type Setting,
  storageOf,
  symbolsOf,
  symbolText,
} from '@decksmith/ir';
import { type Engine, type Machine, planOf, runStimulus } from '@decksmith/sim';
import { didYouMean, listOf, UsageError } from '@decksmith/source';
import { choosePorts } from '@decksmith/switch';
import { guarded, publicDiagnostic } from './errors.ts';
import { engineFor, SIMULATION_ENGINES } from './jobs/engines.ts';
import { resolved, valueFor } from './jobs/values.ts';
import type { Diagnostic, Simulator, SimulatorOptions, Value, Values } from './types.ts';

const UNSEEN = { watched: [], final: true } as const;
const OPTIONS = ['set', 'engine'];

export class Stepper implements Simulator {
  readonly #design: Design;
  readonly #directory: Directory;
  readonly #engine: Engine;
  readonly #start: readonly (readonly [string, unknown])[];
  /** An engine keeps what it has prepared for an expression, so each name has one. */
  readonly #found = new Map<string, Expr>();
  #machine: Machine;

  /** @param inputs The values that inputs were given as the design was read. */
  constructor(design: Design, inputs: Values, options: SimulatorOptions) {
    const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
    if (unknown !== undefined) {
      const hint = didYouMean(unknown, OPTIONS) ?? `to give it a value, write { set: { ${unknown}: ... } }`;
      throw new UsageError(`a simulator has no option ${unknown}`, hint);
    }
    const { engine = 'auto' } = options;
    if (!SIMULATION_ENGINES.includes(engine))
      throw new UsageError(`expected ${listOf(SIMULATION_ENGINES, 'or')}, but found ${engine}`);
    this.#start = [...entriesOf(inputs), ...entriesOf(options.set ?? {})];
    this.#design = choosePorts(design, (directory) => this.#start.map(([name]) => directory.select(name)));
    this.#directory = new Directory(this.#design);
    this.#engine = engineFor(engine, Infinity, true);
    this.#machine = this.#started();
  }

  get cycle(): number {
    return this.#machine.cycle;
  }

  get stopped(): boolean {
    const { stop } = this.#design;
    return this.#hasFailed() || (stop !== undefined && guarded(() => this.#machine.get(stop)) === 1n);
  }

  get diagnostics(): readonly Diagnostic[] {
    return this.#machine.diagnostics.map(publicDiagnostic);
  }

  set(names: string | Values, value?: Value): void {
    guarded(() => this.#give(this.#machine, typeof names === 'string' ? [[names, value]] : entriesOf(names)));
  }

  get(name: string): bigint {
    return guarded(() => this.#machine.get(this.#find(name)));
  }

  text(name: string): string {
    const [value, target] = [this.get(name), this.#find(name)];
    const { facilities } = this.#design;
    const isWhole = target.op === 'ref' && target.width === facilities[target.facility]!.width;
    const state = facilities.find(
      (one) => isWhole && one.kind === 'state' && one.register === target.facility && one.code === value,
    );
    return state?.localName ?? symbolText(value, symbolsOf(this.#design, target));
  }

  step(cycles = 1): number {
    return guarded(() => {
      if (!Number.isSafeInteger(cycles) || cycles < 0)
        throw new UsageError('the number of cycles must be a whole number');
      const before = this.cycle;
      if (!this.#hasFailed()) Array.from(runStimulus(this.#machine, { ...UNSEEN, cycles }));
      return this.cycle - before;
    });
  }

  reset(): void {
    this.#machine = guarded(() => this.#started());
  }

  #started(): Machine {
    const machine = this.#engine(this.#design, planOf(this.#design, { ...UNSEEN, cycles: Infinity }));
    this.#give(machine, this.#start);
    return machine;
  }

  #hasFailed(): boolean {
    return this.#machine.diagnostics.some(({ severity }) => severity === 'error');
  }

  #find(name: string): Expr {
    if (typeof name !== 'string') throw new UsageError('a name is a string');
    if (!this.#found.has(name)) this.#found.set(name, resolved(this.#directory.select(name)));
    return this.#found.get(name)!;
  }

  #give(machine: Machine, values: readonly (readonly [string, unknown])[]): void {
    const settings = values.map(([name, given]) => this.#settingOf(machine, name, given));
    for (const { target, value } of settings) machine.set(target, value);
  }

  #settingOf(machine: Machine, name: string, given: unknown): Setting {
    const design = this.#design;
    const named = this.#find(name);
    const value = valueFor(name, plain(given, name), named, design);
    const entry = entryOf(design, { target: named, value });
    if (entry) return entry;
    const node = named.op === 'ref' ? named.facility : -1;
    if (design.circuit?.top.ports[node] === 'open' && design.facilities[node]!.kind !== 'input')
      throw new UsageError(`${name} is an output of this simulator`, 'the option set makes an open port an input');
    const target = storageOf(design, named, (word) =>
      word.address.op === 'const'
        ? word
        : { ...word, address: constant(machine.get(word.address), word.address.width) },
    );
    if (target) return { target, value };
    throw new UsageError(
      `${name} cannot be set, since the design computes it`,
      design.facilities[node]?.kind === 'clock'
        ? 'a clock pulses by itself at each step'
        : 'set an input, a register, a delay or a memory word, or set a state to 1',
    );
  }
}

function entriesOf(values: Values): [string, unknown][] {
  if (typeof values !== 'object' || values === null || Symbol.iterator in values)
    throw new UsageError('values are given as a name and a value, or as an object such as { A: 1 }');
  return Object.entries(values);
}

function plain(given: unknown, name: string): bigint | string {
  if (typeof given === 'bigint' || typeof given === 'string') return given;
  if (typeof given === 'boolean' || Number.isSafeInteger(given)) return BigInt(given as boolean | number);
  throw new UsageError(
    `the value of ${name} must be a whole number`,
    Number.isInteger(given) ? 'beyond 2 ** 53, write a bigint' : undefined,
  );
}
