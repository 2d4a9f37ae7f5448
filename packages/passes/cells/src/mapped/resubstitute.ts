/**
 * Resubstitution on cells: each is made anew from other nets in its window, with its don't-cares, where that takes less
 * area than it frees. Changes that gain nothing are made too, and under a temperature some that lose a little, since
 * they open the way for others.
 */
import { enlarged, lowestBit, wordAlgebra } from '@decksmith/logic';
import { type Constraint, foldForm, type FormLimits, Forms, Window, type WindowSize } from '@decksmith/optimize';
import type { Random } from '@decksmith/source';
import { literalWord } from '../matching/truth.ts';
import type { Mapped } from './mapped.ts';
import type { Plan, Plans, Tree } from './plans.ts';

export interface ResubstitutionOptions {
  readonly size: WindowSize & FormLimits;
  /** The mean of the area that a change may add, in inverters. */
  readonly temperature: number;
  readonly constraints: readonly Constraint[];
  readonly random: Random;
}

const EPSILON = 1e-6;

export function resubstituteCells(mapped: Mapped, plans: Plans, options: ResubstitutionOptions): Mapped {
  const copy = mapped.copy();
  const pass = new Resubstitution(copy, plans, options);
  const gates = copy.gates();
  for (const gate of gates) pass.noteInverter(gate);
  for (const gate of gates)
    if (copy.dag.kinds[gate]! >= 0 && copy.dag.kinds[gate] !== copy.freeKind) pass.improve(gate);
  return copy;
}

class Resubstitution {
  private readonly window: Window;
  private readonly forms: Forms;
  /** An inverter on each node, which may since have gone. */
  private inverters: Int32Array;
  private root = 0;
  private rootInverter = 0;
  /** For each variable of the present expression, the literal of the graph that it is. */
  private readonly variables: number[] = [];
  private best: { tree: Tree; variables: number[]; phase: number } | undefined;
  private equals = 0;
  private least = 0;

  constructor(
    private readonly mapped: Mapped,
    private readonly plans: Plans,
    private readonly options: ResubstitutionOptions,
  ) {
    const { matcher } = mapped.target;
    const areas = Float64Array.from({ length: mapped.freeKind + 1 }, (_, kind) => mapped.areaOf(kind));
    const types = { areas, sums: [...matcher.sums, [-1, 1]] };
    this.window = new Window(mapped.dag, types, options.size, options.constraints, options.random);
    this.inverters = new Int32Array(mapped.dag.kinds.length);
    const floors = new Float64Array(6);
    for (let count = 2; count < floors.length; count++) {
      floors[count] = Math.min(...matcher.leastAreas.slice(count).filter((area) => area >= 0));
      for (let part = 2; part < count; part++)
        floors[count] = Math.min(floors[count]!, floors[part]! + floors[count + 1 - part]!);
    }
    this.forms = new Forms(this.window, options.size, floors, 0, () => this.visit());
  }

  noteInverter(node: number): void {
    const { dag } = this.mapped;
    if (this.inverters.length < dag.kinds.length) this.inverters = enlarged(this.inverters, dag.kinds.length);
    if (this.isInverter(node)) this.inverters[dag.fanins[node << dag.shift]! >> 1] = node;
  }

  improve(root: number): void {
    const { window, mapped } = this;
    const { random, temperature } = this.options;
    window.measure((this.root = root));
    if (!window.open(root)) return;
    this.rootInverter = this.isInverter(root) ? 0 : this.inverterOn(root);
    this.equals = 0;
    const allowance = -temperature * mapped.target.matcher.inverter.area * Math.log((random.word() + 1) / 2 ** 32);
    this.least = window.freedArea + allowance;
    this.forms.search(this.least + EPSILON);
    if (this.equals === 0) return;

    const { tree, variables, phase } = this.best!;
    const node = this.build(tree, variables, new Map());
    if (phase && this.rootInverter) {
      const inverter = this.rootInverter;
      const complement = this.netOf(2 * node + 1);
      this.move(inverter, node);
      if (mapped.dag.kinds[root]! >= 0) this.move(root, complement);
      mapped.dag.prune(complement);
    } else this.move(root, node);
  }

  private isInverter(node: number): boolean {
    const { dag, target, freeKind } = this.mapped;
    return dag.kinds[node] === freeKind || (dag.kinds[node] === target.matcher.inverter.kind && dag.counts[node] === 1);
  }

  /** 0 if there is none. */
  private inverterOn(node: number): number {
    const { kinds, fanins, shift } = this.mapped.dag;
    const inverter = this.inverters[node]!;
    return inverter !== this.root && kinds[inverter]! >= 0 && fanins[inverter << shift] === 2 * node ? inverter : 0;
  }

  private visit(): void {
    const { forms, window, variables } = this;
    // Each divisor is a variable, in the polarity in which it first comes.
    let code = 0;
    variables.length = 0;
    for (let at = 0; at < forms.count; at++) {
      const literal = 2 * window.divisors[forms.literals[at]! >> 1]! + (forms.literals[at]! & 1);
      let variable = 0;
      while (variable < variables.length && variables[variable]! >> 1 !== literal >> 1) variable++;
      if (variable === variables.length) variables.push(literal);
      code |= (2 * variable + ((variables[variable]! ^ literal) & 1)) << (4 * at);
    }
    const truth = truthOfForm(forms.shape, forms.count, code);
    for (let phase = 0; phase < (this.rootInverter ? 2 : 1); phase++) {
      const plans = this.plans.of(truth ^ -phase);
      for (let at = 0; at < plans.length && plans[at]!.area <= forms.bound; at++) this.consider(plans[at]!, phase);
    }
  }

  private consider({ area, needs, tree }: Plan, phase: number): void {
    const { variables, window } = this;
    const { matcher, freeComplements } = this.mapped.target;
    let cost = area;
    let kept = this.forms.kept;
    for (let rest = needs; rest !== 0; rest &= rest - 1) {
      const literal = variables[lowestBit(rest) >> 1]! ^ (lowestBit(rest) & 1);
      if ((literal & 1) === 0) continue;
      const inverter = this.inverterOn(literal >> 1);
      if (inverter) kept |= window.keptBy(inverter);
      else if (!freeComplements.has(literal >> 1)) cost += matcher.inverter.area;
    }
    cost += window.areaOf(kept);
    if (cost > this.least + EPSILON || (phase === 0 && this.isPresent(tree, this.root))) return;
    if (cost < this.least - EPSILON) this.equals = 0;
    this.least = cost;
    this.forms.bound = cost + EPSILON;
    // Any of the cheapest is as likely as another.
    if (this.options.random.below(++this.equals) === 0) this.best = { tree, variables: [...variables], phase };
  }

  /** Whether a tree is what a node is already, but perhaps for the order of its pins. */
  private isPresent(tree: Tree, node: number): boolean {
    const { kinds, counts, fanins, shift } = this.mapped.dag;
    if (typeof tree === 'number') {
      const literal = this.variables[tree >> 1]! ^ (tree & 1);
      return literal & 1 ? this.isInverter(node) && fanins[node << shift] === literal - 1 : literal === 2 * node;
    }
    if (kinds[node] !== tree.kind) return false;
    for (const input of tree.inputs) {
      let pin = 0;
      while (pin < counts[node]! && !this.isPresent(input, fanins[(node << shift) + pin]! >> 1)) pin++;
      if (pin === counts[node]) return false;
    }
    return true;
  }

  private build(tree: Tree, variables: readonly number[], built: Map<Tree, number>): number {
    if (typeof tree === 'number') return this.netOf(variables[tree >> 1]! ^ (tree & 1));
    if (!built.has(tree)) {
      const fanins = tree.inputs.map((input) => this.build(input, variables, built));
      built.set(tree, this.mapped.add(tree.kind, fanins));
      this.noteInverter(built.get(tree)!);
    }
    return built.get(tree)!;
  }

  private netOf(literal: number): number {
    if ((literal & 1) === 0) return literal >> 1;
    const { fanins, shift } = this.mapped.dag;
    if (this.isInverter(literal >> 1)) return fanins[(literal >> 1) << shift]! >> 1;
    const inverter = this.inverterOn(literal >> 1) || this.mapped.addInverter(literal >> 1);
    this.noteInverter(inverter);
    return inverter;
  }

  private move(node: number, replacement: number): void {
    const { dag } = this.mapped;
    for (let edge = dag.firstUse[node]!; edge !== 0; edge = dag.firstUse[node]!) {
      dag.redirect(edge, 2 * replacement);
      this.noteInverter(edge >> dag.shift);
    }
    dag.prune(node);
  }
}

const truths = new Map<number, number>();

/** @param code The literal in each place of the form, four bits to each. */
function truthOfForm(shape: number, count: number, code: number): number {
  const key = (8 * shape + count) * 2 ** 20 + code;
  let truth = truths.get(key);
  if (truth === undefined) {
    const algebra = wordAlgebra((pin) => literalWord((code >> (4 * pin)) & 15, 0));
    truths.set(key, (truth = foldForm(shape, count, algebra)));
  }
  return truth;
}
