import { writeListing } from '@decksmith/format-equations';
import { DEVICES } from '@decksmith/format-pla';
import { loadStage, saveStage } from '@decksmith/format-saved';
import { type Design, equationsAsDesign } from '@decksmith/ir';
import {
  flatNetlist,
  type Netlist,
  netlistAsNetwork,
  type PlaArray,
  type PlaProgram,
  programAsNetwork,
} from '@decksmith/logic';
import { readDeck } from '@decksmith/parser-ddl';
import {
  type Checked,
  listEquations,
  load,
  type Loaded,
  optimize,
  plaFromDeck,
  plainDesignOf,
  prove,
  synthesize,
} from '@decksmith/pipeline/internal';
import { Random, SourceFile } from '@decksmith/source';
import { PASS_TITLES, translate, translateThrough } from '@decksmith/translate';
import { Bench } from './bench.ts';
import { CLEAR_ONLY } from './clear-only.ts';
import { compareEngines } from './compare-engines.ts';
import { compareModel } from './compare-model.ts';
import { compareSchedule } from './compare-schedules.ts';
import type { Deck } from './languages/index.ts';

export interface CompareOptions {
  /** The text of one more library to map onto. */
  readonly liberty: string;
  /** Longer checks, and at each step all the ways of which the seed otherwise picks one. */
  readonly isThorough?: boolean;
  /** Changes results before they are compared, to show that the comparison can fail. */
  readonly spoil?: {
    readonly netlist?: (netlist: Netlist) => Netlist;
    readonly program?: (program: PlaProgram) => PlaProgram;
    readonly listing?: (text: string) => string;
  };
}

export interface Comparison {
  readonly problems: readonly string[];
  /** The ANDs of its network, before optimization. */
  readonly gates: number;
  readonly outputsChange: boolean;
}

/**
 * Takes a deck through every form, and compares each with the reference simulator. The jobs also check and prove their
 * own results, and throw if that fails, as they do if they refuse the deck.
 * @param seed Picks the stimulus and the options.
 */
export function compareForms(deck: Deck, seed: number, options: CompareOptions): Comparison {
  const trial = new Trial(deck, seed, options);
  const problems = [...trial.simulators(), ...trial.savedDesign(), ...trial.plainDesign(), ...trial.equations()];
  const { gates, problems: ofNetworks } = trial.networks();
  problems.push(...ofNetworks, ...trial.netlist(), ...trial.arrays());
  trial.prove();
  return { problems, gates, outputsChange: trial.source.outputsChange };
}

const CYCLES = 32;

const unproved = (form: string, { verdict }: Checked): string[] =>
  verdict === 'proved' ? [] : [`${form} is not proved`];

class Trial {
  readonly source: Bench;
  /** What hardware agrees with clock by clock: the source, unless that has processes. */
  private readonly clocked: Bench;
  private readonly random: Random;
  private readonly loaded: Loaded;
  private readonly plain: Design;
  private readonly checkCycles: number;

  constructor(
    private readonly deck: Deck,
    private readonly seed: number,
    private readonly options: CompareOptions,
  ) {
    const random = (this.random = new Random(seed));
    this.loaded = load(new SourceFile('deck', deck.text), {
      triesRepairs: false,
      language: deck.language,
      set: Object.entries(deck.start ?? {}).map(([name, value]) => [name, BigInt(value)]),
      scheduling: { readPorts: random.pick([1, 1, 2]), handshake: random.chance(0.3) },
    });
    const { design } = this.loaded;
    this.plain = plainDesignOf(this.loaded);
    this.source = new Bench(design, seed, CYCLES);
    this.clocked = design.processes ? new Bench(this.plain, seed, CYCLES) : this.source;
    this.checkCycles = options.isThorough ? 160 : 8;
  }

  /** A switch circuit has only one engine, so its two-valued twin is compiled. */
  simulators(): string[] {
    const { design } = this.loaded;
    return [
      ...(this.deck.model ? compareModel(design, this.deck.model) : []),
      ...compareEngines(design.circuit ? this.plain : design, this.seed, CYCLES, this.options.isThorough ?? false),
    ];
  }

  savedDesign(): string[] {
    const { inputs, settled, unroll, scheduling, ...deck } = this.loaded;
    return this.source.tryDesign('the saved design', this.readBack({ ...deck, form: 'design' as const }).design);
  }

  /** Unrolled, scheduled, or without its unknown values. */
  plainDesign(): string[] {
    const { design, scheduling = {} } = this.loaded;
    if (design.processes) return compareSchedule(design, this.random.pick([scheduling, { isExact: true }]), this.seed);
    return design === this.plain ? [] : this.source.tryDesign('the plain design', this.plain);
  }

  equations(): string[] {
    const { plain, clocked, loaded } = this;
    const tryListing = (form: string, text: string): string[] =>
      clocked.tryListing(
        form,
        readDeck(new SourceFile('listing', this.options.spoil?.listing?.(text) ?? text)).design,
        plain,
      );
    const pass = 1 + this.random.below(PASS_TITLES.length);
    const listing = writeListing(translateThrough(plain, pass), { notation: loaded.notation ?? '1978', title: 'Pass' });
    const { equations } = this.sometimes(0.2)
      ? this.readBack({ form: 'equations' as const, equations: translate(plain).output })
      : { equations: translate(plain).output };
    const earlier = this.options.isThorough ? PASS_TITLES.map((_, at) => at + 1).slice(1, -1) : [];
    return [
      ...earlier.flatMap((other) => clocked.tryDesign(`pass ${other}`, translateThrough(plain, other))),
      ...clocked.tryDesign('the equations', equationsAsDesign(equations)),
      ...tryListing(`the listing of pass ${pass}`, listing),
      ...(this.sometimes(0.05) ? tryListing('the minimized listing', listEquations(loaded, { minimize: true })) : []),
    ];
  }

  networks(): { gates: number; problems: string[] } {
    const { origin, result, before, checked } = optimize(this.loaded, this.anyOptions());
    const { network } = this.sometimes(0.2)
      ? this.readBack({ form: 'network' as const, network: result })
      : { network: result };
    const problems = [
      ...this.clocked.tryNetwork('the network', origin),
      ...this.clocked.tryNetwork('the optimized network', network),
      ...unproved('the optimized network', checked),
    ];
    return { gates: before.ands, problems };
  }

  netlist(): string[] {
    const { random, options } = this;
    const library = random.pick([undefined, options.liberty, CLEAR_ONLY]);
    const modular = random.chance(0.3);
    const { netlist, flat, checked } = synthesize(this.loaded, {
      ...this.anyOptions(),
      library: library === undefined ? undefined : new SourceFile('library', library),
      clocking: random.pick(['enable', 'enable', 'gated'] as const),
      modular,
      invertedOutputs: random.chance(0.8),
    });
    const saved = this.sometimes(0.2) && this.readBack({ form: 'netlist' as const, netlist }).netlist;
    // A hierarchy with black boxes can be flattened only with its design.
    const cells = saved && !(modular && this.plain.elements.length) ? flatNetlist(saved) : flat;
    return [
      ...this.clocked.tryNetwork('the netlist', netlistAsNetwork(options.spoil?.netlist?.(cells) ?? cells)),
      ...unproved('the netlist', checked),
    ];
  }

  arrays(): string[] {
    const { random } = this;
    const limits = {
      inputs: random.pick([2, 3, 5, 16, 20]),
      terms: random.pick([1, 2, 4, 12, 48]),
      outputs: random.pick([1, 3, 8]),
    };
    const { program, checked, leftOut } = plaFromDeck(this.loaded, {
      ...(random.chance(0.5) ? { limits } : { device: random.pick(DEVICES).name }),
      memory: random.pick(['ports', 'ports', 'flops'] as const),
      scope: random.pick(['all', 'all', 'control'] as const),
      reset: random.pick(['sync', 'none'] as const),
      effort: this.anyEffort(),
      cycles: this.checkCycles,
    });
    const isTooLarge = ({ inputs, outputs, cover }: PlaArray): boolean =>
      inputs.length > limits.inputs || cover.size > limits.terms || outputs.length > limits.outputs;
    const whole = leftOut ? undefined : programAsNetwork(this.options.spoil?.program?.(program) ?? program);
    return [
      ...(!program.device && program.arrays.some(isTooLarge) ? ['an array passes its limits'] : []),
      ...(whole ? this.clocked.tryNetwork('the program', whole) : []),
      ...unproved('the program', checked),
    ];
  }

  /** Each counterexample is replayed in the simulator, which throws if it disagrees. */
  prove(): void {
    if (this.sometimes(0.1)) prove(this.loaded, undefined, { effort: 'fast' });
  }

  private sometimes(probability: number): boolean {
    return this.random.chance(probability) || !!this.options.isThorough;
  }

  private anyEffort(): 'fast' | 'default' {
    return this.random.chance(this.options.isThorough ? 0.2 : 0.03) ? 'default' : 'fast';
  }

  private anyOptions() {
    const { random } = this;
    return {
      goal: random.pick(['area', 'area', 'delay'] as const),
      effort: this.anyEffort(),
      encoding: random.chance(0.03) ? ('auto' as const) : random.pick(['given', 'binary', 'gray', 'one-hot'] as const),
      reset: random.pick(['sync', 'async', 'none'] as const),
      memory: random.pick(['ports', 'ports', 'flops'] as const),
      keepRegisters: random.chance(0.2),
      seed: 1 + random.below(1000),
      cycles: this.checkCycles,
    };
  }

  private readBack<Stage extends Parameters<typeof saveStage>[0]>(stage: Stage): Stage {
    return loadStage(new SourceFile('saved', saveStage(stage))) as Stage;
  }
}
