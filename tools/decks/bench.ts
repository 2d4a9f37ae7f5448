import { definiteCount, type Design, Directory, type Expr } from '@decksmith/ir';
import type { Network } from '@decksmith/logic';
import { Simulator } from '@decksmith/sim';
import { Random } from '@decksmith/source';
import { SwitchSimulator } from '@decksmith/switch';
import { Hardware } from '@decksmith/verify';

export const simulatorOf = (design: Design): Simulator =>
  design.circuit ? new SwitchSimulator(design, design.circuit) : new Simulator(design);

export function selected(directory: Directory, name: string): Expr {
  const value = directory.select(name);
  if ('problem' in value) throw new Error(`${name}: ${value.problem}`);
  return value;
}

/**
 * One run of a design on random inputs in the reference simulator, which other forms must repeat at their ports.
 * Ports match by name. Each method returns the disagreement, if there is one.
 */
export class Bench {
  readonly inputs: readonly string[];
  private readonly outputs: readonly string[];
  readonly stimulus: readonly (readonly bigint[])[];
  /** The outputs of each cycle, joined by commas. */
  readonly expected: readonly string[];

  constructor(design: Design, seed: number, cycles: number) {
    const random = new Random(seed);
    const inputs = design.facilities.filter(({ kind }) => kind === 'input');
    this.inputs = inputs.map(({ name }) => name);
    this.outputs = design.outputs.map(({ name }) => name);
    this.stimulus = Array.from({ length: cycles }, () =>
      inputs.map(({ width, symbols }) => (symbols ? BigInt(random.below(definiteCount(symbols))) : random.bits(width))),
    );
    this.expected = this.traceOf(simulatorOf(design));
  }

  get outputsChange(): boolean {
    return new Set(this.expected).size > 1;
  }

  tryDesign(form: string, design: Design): string[] {
    return this.compare(form, this.traceOf(simulatorOf(design)));
  }

  /** A listing has no starting values, so it gets those of the design that it lists. */
  tryListing(form: string, listed: Design, origin: Design): string[] {
    const simulator = new Simulator(listed);
    const ids = new Map(listed.facilities.map(({ name }, id) => [name.toUpperCase(), id]));
    for (const facility of origin.facilities) {
      const id = ids.get(facility.name.toUpperCase());
      if (id === undefined) continue;
      if (facility.kind === 'register') simulator.put(id, facility.initial);
      if (facility.kind === 'memory') for (const word of facility.contents) simulator.writeWord(id, ...word);
    }
    return this.compare(form, this.traceOf(simulator));
  }

  tryNetwork(form: string, network: Network): string[] {
    const hardware = new Hardware(network);
    const ports = new Map([...network.shell.inputs, ...network.shell.outputs].map(({ name, bits }) => [name, bits]));
    const missing = [...this.inputs, ...this.outputs].find((name) => !ports.has(name));
    if (missing) return [`${form} has no port ${missing}`];
    const trace = this.stimulus.map((row) => {
      this.inputs.forEach((name, at) => hardware.setWord(ports.get(name)!, row[at]!));
      hardware.settle();
      const values = this.outputs.map((name) => hardware.word(ports.get(name)!));
      hardware.step();
      return values.join();
    });
    return this.compare(form, trace);
  }

  private traceOf(simulator: Simulator): string[] {
    const { design } = simulator;
    const directory = new Directory(design);
    const own = new Map(design.outputs.map(({ name, value }) => [name, value]));
    const inputs = this.inputs.map((name) => selected(directory, name));
    const outputs = this.outputs.map((name) => own.get(name) ?? selected(directory, name));
    return this.stimulus.map((row) => {
      inputs.forEach((input, at) => simulator.set(input, row[at]!));
      const values = outputs.map((output) => simulator.get(output));
      simulator.step();
      return values.join();
    });
  }

  private compare(form: string, trace: readonly string[]): string[] {
    const cycle = this.expected.findIndex((row, at) => row !== trace[at]);
    if (cycle < 0) return [];
    return [
      `${form} differs in cycle ${cycle}: ${this.outputs.join()} are ${trace[cycle]!}, not ${this.expected[cycle]!}`,
    ];
  }
}
