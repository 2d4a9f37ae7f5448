/**
 * When each node matters: a sum of products of the conditions on the ways from it to the sinks.
 *
 * Within a gate, an operand is only ever guarded by operands that come before it in one order. So all nodes may be
 * wrong at once wherever they do not matter, and a care still has its value: the first of a product's literals that is
 * 0 matters, and is therefore right. That is why a product is never shortened, and a sum that grows too long becomes
 * `ALWAYS`.
 */
import { HIGH, type Literal, LOW } from '@decksmith/logic';
import type { Circuit } from './circuit.ts';
import type { GateGraph } from './gate-graph.ts';

/** Sorted. */
export type Product = readonly Literal[];

/** Equal sums are one object. */
export interface Care {
  readonly id: number;
  readonly products: readonly Product[];
}

export const ALWAYS: Care = { id: 0, products: [[]] };

const MOST_PRODUCTS = 128;
const MOST_LITERALS = 48;
/** The weight from which an operand of a condition may be an operator. */
const HEAVY = 3;

/** By node; undefined for those that never matter. */
export function caresOf(circuit: Circuit): (Care | undefined)[] {
  const { graph, sinks } = circuit;
  const algebra = new CareAlgebra(graph);
  const cares = Array<Care | undefined>(graph.size).fill(undefined);
  const need = (literal: Literal, care: Care, guards: readonly Literal[]): void => {
    const before = cares[literal >> 1];
    if (before === ALWAYS || graph.nodeOf(literal).operands.length === 0) return;
    const narrowed = guards.reduce((sum, guard) => algebra.and(sum, guard), care);
    cares[literal >> 1] = before ? algebra.or(before, narrowed) : narrowed;
  };

  for (const { literal, condition } of sinks) need(literal, ALWAYS, [condition]);
  for (let node = graph.size - 1; node > 0; node--) {
    const care = cares[node];
    if (!care) continue;
    const { kind, operands } = graph.nodes[node]!;
    if (kind === 'mux') {
      need(operands[0]!, care, []);
      need(operands[1]!, care, [operands[0]!]);
      need(operands[2]!, care, [operands[0]! ^ 1]);
    } else if (kind === 'and') {
      const guards = guardsOf(circuit, node);
      for (const operand of operands) need(operand, care, guards.includes(operand) ? [] : guards);
    } else for (const operand of operands) need(operand, kind === 'source' ? ALWAYS : care, []);
  }
  return cares;
}

/**
 * The operands of an AND that guard the others. Any choice is sound. This one takes those that look like control, since
 * a guard from within an operator would cut it in two.
 */
function guardsOf({ graph, switches, conjunctions }: Circuit, node: number): readonly Literal[] {
  const { operands } = graph.nodes[node]!;
  const weightOf = (literal: Literal): number => graph.nodeOf(literal).weight;
  const data = operands.filter((operand) => !switches.has(operand >> 1));
  if (conjunctions.has(node)) {
    const isCondition = data.length === 0 || switches.has(node);
    const heaviest = (isCondition ? operands : data).reduce((a, b) => (weightOf(b) > weightOf(a) ? b : a));
    if (weightOf(heaviest) >= HEAVY && (isCondition || data.length === operands.length))
      return operands.filter((operand) => operand !== heaviest);
  }
  return operands.filter((operand) => switches.has(operand >> 1));
}

class CareAlgebra {
  private readonly known = new Map<string, Care>([['', ALWAYS]]);
  private readonly results = new Map<string, Care>();

  constructor(private readonly graph: GateGraph) {}

  and(care: Care, guard: Literal): Care {
    if (guard === HIGH || guard === LOW) return care;
    return this.remember(
      `${care.id}*${guard}`,
      () => {
        const factors = this.factorsOf(guard);
        return care.products.map((product) => [...new Set([...product, ...factors])].sort((a, b) => a - b));
      },
      care,
    );
  }

  or(a: Care, b: Care): Care {
    if (a === b || b === ALWAYS) return b;
    return this.remember(`${a.id}+${b.id}`, () => [...a.products, ...b.products], ALWAYS);
  }

  /** A guard as a product, taken apart as far as a few literals allow. */
  private factorsOf(guard: Literal): Literal[] {
    const factors: Literal[] = [];
    const pending = [guard];
    for (const literal of pending) {
      const { kind, operands } = this.graph.nodeOf(literal);
      if (kind === 'and' && !(literal & 1) && pending.length + operands.length <= MOST_LITERALS / 2)
        pending.push(...operands);
      else factors.push(literal);
    }
    return factors;
  }

  /** @param wider What stands for a sum that is too large. */
  private remember(question: string, productsOf: () => Product[], wider: Care): Care {
    let care = this.results.get(question);
    if (care) return care;
    const products: Product[] = [];
    for (const product of productsOf().sort((a, b) => a.length - b.length))
      if (!products.some((shorter) => shorter.every((literal) => product.includes(literal)))) products.push(product);
    if (products.length > MOST_PRODUCTS || products.at(-1)!.length > MOST_LITERALS) care = wider;
    else {
      const key = products.map(String).sort().join('+');
      care = this.known.get(key) ?? { id: this.known.size, products };
      this.known.set(key, care);
    }
    this.results.set(question, care);
    return care;
  }
}
