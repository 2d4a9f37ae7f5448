/**
 * Boolean matching. When a function is first asked about, it is set against each wiring of a cell that has its profile,
 * which is quick to compute and the same for all that differ only in the order and the polarity of their variables.
 */
import { type Cell, irredundantSum, type Library } from '@decksmith/logic';
import { fail } from '@decksmith/source';
import { eachAssignment } from './assignments.ts';
import { Functions, VARIABLE } from './functions.ts';
import { binatesOf, MOST_INPUTS, onesIn } from './truth.ts';
import { profileOf, type Wiring, wiringsOf } from './wirings.ts';

export interface Match {
  /** The cell's index, or WIRE. */
  readonly kind: number;
  readonly area: number;
  /** The literal on each pin, over the function's variables. */
  readonly pins: readonly number[];
  /** A bit for each of those literals. */
  readonly needs: number;
}

/** No cell: the function is the literal on the one pin. */
export const WIRE = -1;

/** For a library with no cell that ties a net low or high. ABC gives its own these names. */
const tie = (value: boolean): Cell => ({
  name: `_const${+value}_`,
  spelling: `_const${+value}_`,
  area: 0,
  inputs: [],
  timing: [],
  output: 'z',
  formula: { op: 'const', value },
});

export class Matcher {
  readonly functions = new Functions();
  /** By kind, smallest first. */
  readonly cells: readonly Cell[];
  /** As `GateTypes` has them. */
  readonly sums: number[][] = [];
  readonly inverter: Match;
  readonly buffer: Match | undefined;
  /** The most variables that a cell can take. */
  readonly cutSize: number;
  /** The most that a cell takes whose function, like a multiplexer's, needs some input in two places. */
  readonly widestBinate: number = 0;
  /** For each number of variables, the least area of a cell that takes so many. */
  readonly leastAreas: number[] = [];
  private readonly wirings = new Map<string, Wiring[]>();
  private readonly densities = new Set<number>();
  private readonly known: (readonly Match[] | undefined)[] = [];

  /** @param keepsLarger Whether to list a cell although a smaller one fits, since it may be faster. */
  constructor(
    library: Library,
    private readonly keepsLarger: boolean,
  ) {
    const usable = library.cells.filter(({ inputs, dontUse }) => !dontUse && inputs.length <= MOST_INPUTS);
    this.cells = [...usable.toSorted((a, b) => a.area - b.area), tie(false), tie(true)];
    for (const [kind, cell] of this.cells.entries()) {
      const wirings = wiringsOf(cell, kind);
      if (wirings[0] && binatesOf(wirings[0].truth, cell.inputs.length))
        this.widestBinate = Math.max(this.widestBinate, cell.inputs.length);
      this.sums.push(wirings[0] ? sumOf(wirings[0]) : []);
      for (const wiring of wirings) {
        const { truth, variables, profile } = wiring;
        this.wirings.set(profile, [...(this.wirings.get(profile) ?? []), wiring]);
        this.densities.add(variables + onesIn(truth) / (32 * truth.length));
        this.leastAreas[variables] ??= cell.area;
      }
    }
    this.cutSize = this.leastAreas.length - 1;

    const ofOne = (id: number): Match | undefined => this.search(id).find(({ needs }) => needs === 1);
    const and = this.functions.and(VARIABLE, VARIABLE, 0x201) >> 8;
    const inverter = ofOne(VARIABLE ^ 1);
    if (!inverter || this.search(and).length + this.search(and ^ 1).length === 0) {
      fail(
        'incomplete-library',
        library.span,
        `no cell of the library can be ${inverter ? 'an AND, OR, NAND or NOR' : 'an inverter'}`,
        {
          hint: 'mapping needs an inverter and one such gate',
        },
      );
    }
    this.inverter = inverter;
    this.buffer = ofOne(VARIABLE);
    for (const phase of [0, 1])
      this.known[VARIABLE + phase] = [{ kind: WIRE, area: 0, pins: [phase], needs: 1 << phase }];
  }

  /** Smallest first. */
  matchesOf(id: number): readonly Match[] {
    while (this.known.length <= id) this.known.push(undefined);
    return (this.known[id] ??= this.search(id));
  }

  /** False if no cell has a function with this share of ones, or its complement. */
  mayMatch(variables: number, density: number): boolean {
    return this.densities.has(variables + density) || this.densities.has(variables + 1 - density);
  }

  /** Every way to make a function of one cell. */
  search(id: number): Match[] {
    const variables = this.functions.variables[id >> 1]!;
    if (!this.densities.has(variables + this.functions.densityOf(id))) return [];
    const truth = this.functions.truthOf(id);
    const matches: Match[] = [];
    for (const wiring of this.wirings.get(profileOf(truth, variables)) ?? []) {
      const { kind } = wiring;
      const isTied = wiring.pins.length > variables;
      eachAssignment(wiring, truth, (literals) => {
        const pins = wiring.pins.map((pin) => literals[pin >> 1]! ^ (pin & 1));
        const needs = pins.reduce((mask, pin) => mask | (1 << pin), 0);
        const isNoBetter = (other: Match): boolean =>
          (other.needs & ~needs) === 0 && (isTied || !this.keepsLarger || other.kind === kind);
        if (!matches.some(isNoBetter)) matches.push({ kind, area: this.cells[kind]!.area, pins, needs });
      });
    }
    return matches;
  }
}

/** The shorter sum, of the function or of its complement. */
function sumOf({ truth, variables }: Wiring): number[] {
  if (variables === 0) return [truth[0]!];
  const [plain, complement] = [0, -1].map((flip) => {
    const table = Int32Array.from(truth, (word) => word ^ flip);
    return [flip, ...irredundantSum(table, table, variables)!];
  });
  return complement!.length < plain!.length ? complement! : plain!;
}
