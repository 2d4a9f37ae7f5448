/**
 * Boolean matching. When a function is first asked about, it is set against each wiring of a cell that has its profile,
 * by giving the wiring's variables literals one at a time while the counts of ones still agree.
 */
import { type Cell, countBits, irredundantSum, type Library } from '@decksmith/logic';
import { fail } from '@decksmith/source';
import { Functions, VARIABLE } from './functions.ts';
import { applied, literalWord, MOST_INPUTS, onesIn, type Truth } from './truth.ts';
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

/** Assignments that are tried for one function and wiring. */
const PATIENCE = 2000;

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
    this.cells.forEach((cell, kind) => {
      const wirings = wiringsOf(cell, kind);
      this.sums.push(wirings[0] ? sumOf(wirings[0]) : []);
      for (const wiring of wirings) {
        const { truth, variables } = wiring;
        const profile = profileOf(truth, variables);
        this.wirings.set(profile, [...(this.wirings.get(profile) ?? []), wiring]);
        this.densities.add(variables + onesIn(truth) / (32 * truth.length));
        this.leastAreas[variables] ??= cell.area;
      }
    });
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

/** Finds the literals that turn a wiring's function into another. Variables that can be exchanged come in one order. */
function eachAssignment(
  { truth: own, variables }: Wiring,
  truth: Truth,
  found: (literals: readonly number[]) => void,
): void {
  const within = (table: Truth, literal: number): Truth => table.map((bits, word) => bits & literalWord(literal, word));
  const agrees = (literals: readonly number[], table: Truth): boolean =>
    table.every(
      (bits, word) =>
        bits ===
        applied(
          own,
          literals.map((literal) => literalWord(literal, word)),
        ),
    );
  const identity = Array.from({ length: variables }, (_, variable) => 2 * variable);
  const follows = identity.map(
    (literal, at) => at > 0 && agrees(identity.with(at, literal - 2).with(at - 1, literal), own),
  );
  const literals: number[] = [];
  let patience = PATIENCE;

  /** The two tables are cut down to the same number of literals. */
  const assign = (ownPart: Truth, part: Truth, taken: number): void => {
    const at = literals.length;
    if (at === variables) return agrees(literals, truth) ? found(literals) : undefined;
    // The side that has more ones tells more.
    const side = 2 * onesIn(within(ownPart, 2 * at)) >= onesIn(ownPart) ? 0 : 1;
    const ownNext = within(ownPart, 2 * at + side);
    const [ones, allOnes] = [onesIn(ownNext), onesIn(within(own, 2 * at))];
    for (let literal = follows[at] ? literals[at - 1]! : 0; literal < 2 * variables && patience > 0; literal++) {
      if ((taken >> (literal >> 1)) & 1) continue;
      let [sum, allSum] = [0, 0];
      for (let word = 0; word < truth.length; word++) {
        sum += countBits(part[word]! & literalWord(literal ^ side, word));
        allSum += countBits(truth[word]! & literalWord(literal, word));
      }
      if (sum !== ones || allSum !== allOnes) continue;
      patience--;
      literals.push(literal);
      assign(ownNext, within(part, literal ^ side), taken | (1 << (literal >> 1)));
      literals.pop();
    }
  };
  assign(own, truth, 0);
}
