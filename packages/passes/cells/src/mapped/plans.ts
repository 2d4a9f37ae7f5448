/**
 * Plans: trees of a few cells for a function of up to five variables. A plan is one cell, an inverter on a plan, or a
 * plan for a part of the function that has variables of its own, put into a plan for the rest.
 */
import { countBits, variableWord } from '@decksmith/logic';
import { type Match, type Matcher, WIRE } from '../matching/matcher.ts';
import { narrowed, supportOf } from '../matching/truth.ts';

/** A literal, or a cell on other trees. */
export type Tree = number | { readonly kind: number; readonly inputs: readonly Tree[] };

export interface Plan {
  readonly area: number;
  /** A bit for each literal in the tree. */
  readonly needs: number;
  readonly tree: Tree;
}

const VARIABLES = 5;
const MOST_PLANS = 16;
const EPSILON = 1e-6;

export class Plans {
  private readonly known = new Map<number, readonly Plan[]>();

  constructor(private readonly matcher: Matcher) {}

  /** Smallest first. None can be had as cheaply from another and inverters on its inputs. */
  of(truth: number): readonly Plan[] {
    if (!this.known.has(truth)) {
      const { inverter } = this.matcher;
      const direct = [this.direct(truth), this.direct(~truth)];
      direct.forEach((plans, phase) => {
        const inverted = direct[1 - phase]!.filter(({ area }) => area > 0).map(({ area, needs, tree }) => ({
          area: area + inverter.area,
          needs,
          tree: { kind: inverter.kind, inputs: inverter.pins.map(() => tree) },
        }));
        this.known.set(truth ^ -phase, this.best([...plans, ...inverted]));
      });
    }
    return this.known.get(truth)!;
  }

  private direct(truth: number): Plan[] {
    const support = supportOf([truth]);
    const variables = [0, 1, 2, 3, 4].filter((variable) => (support >> variable) & 1);
    const { matcher } = this;
    const id = matcher.functions.idOf(narrowed([truth], VARIABLES, support), variables.length);
    const plans = matcher.matchesOf(id).map(({ kind, area, pins }: Match): Plan => {
      const inputs = pins.map((pin) => 2 * variables[pin >> 1]! + (pin & 1));
      return {
        area,
        needs: inputs.reduce((mask, pin) => mask | (1 << pin), 0),
        tree: kind === WIRE ? inputs[0]! : { kind, inputs },
      };
    });

    for (let part = (support - 1) & support; part > 0; part = (part - 1) & support) {
      const split = countBits(part) > 1 ? decompose(truth, variables, part) : undefined;
      if (!split) continue;
      const inner = [this.of(split.inner), this.of(~split.inner)];
      for (const outer of this.of(split.outer)) {
        const phases = (outer.needs >> (2 * split.variable)) & 3;
        for (const plan of phases === 3 ? [] : inner[phases - 1]!) {
          plans.push({
            area: outer.area + plan.area,
            needs: (outer.needs & ~(3 << (2 * split.variable))) | plan.needs,
            tree: substituted(outer.tree, split.variable, plan.tree),
          });
        }
      }
    }
    return plans;
  }

  private best(plans: Plan[]): Plan[] {
    const { area: inverter } = this.matcher.inverter;
    const kept: Plan[] = [];
    for (const plan of plans.sort((a, b) => a.area - b.area)) {
      const isMatched = ({ area, needs }: Plan): boolean =>
        area + inverter * countBits(needs & ~plan.needs) <= plan.area + EPSILON;
      if (kept.length < MOST_PLANS && !kept.some(isMatched)) kept.push(plan);
    }
    return kept;
  }
}

function cofactor(truth: number, variable: number, value: number): number {
  const half = truth & (variableWord(variable, 0) ^ (value - 1));
  return value ? half | (half >>> (1 << variable)) : half | (half << (1 << variable));
}

/** The function as `outer`, whose `variable` stands for `inner`, a function of the variables in `part` alone. */
function decompose(
  truth: number,
  variables: readonly number[],
  part: number,
): { outer: number; inner: number; variable: number } | undefined {
  const members = variables.filter((variable) => (part >> variable) & 1);
  const columns: number[] = [];
  let inner = 0;
  for (let point = 0; point < 1 << members.length; point++) {
    let column = truth;
    let where = -1;
    members.forEach((variable, at) => {
      column = cofactor(column, variable, (point >> at) & 1);
      where &= variableWord(variable, 0) ^ (((point >> at) & 1) - 1);
    });
    if (!columns.includes(column) && columns.push(column) > 2) return undefined;
    if (column !== columns[0]) inner |= where;
  }
  const holds = variableWord(members[0]!, 0);
  return { outer: (columns[0]! & ~holds) | (columns[1]! & holds), inner, variable: members[0]! };
}

function substituted(tree: Tree, variable: number, by: Tree): Tree {
  if (typeof tree === 'number') return tree >> 1 === variable ? by : tree;
  return { kind: tree.kind, inputs: tree.inputs.map((input) => substituted(input, variable, by)) };
}
