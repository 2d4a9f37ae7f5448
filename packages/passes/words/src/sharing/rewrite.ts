/**
 * Writes merges back into the equations. Each shared operator is one new terminal, with a bit for each of its gates,
 * multiplexers and select signals. An expression refers to those bits wherever it computed a merged gate, and
 * otherwise stays a word as it was.
 */
import {
  allOf,
  anyOf,
  type BooleanEquation,
  concat,
  constant,
  type Equations,
  type Expr,
  type FacilityId,
  gate,
  gated,
  groupBy,
  mapOperands,
  mux,
  not,
  type Ref,
  ref,
  runsOf,
  slice,
} from '@decksmith/ir';
import { HIGH, type Literal } from '@decksmith/logic';
import { FacilityTable } from '@decksmith/translate';
import type { Circuit } from './circuit.ts';
import { armsOf, type Couple, haveCommonArm, upright } from './match.ts';
import type { Merge } from './plan.ts';

export function applyMerges(equations: Equations, circuit: Circuit, merges: readonly Merge[]): Equations {
  const table = new FacilityTable(equations);
  const firstId = equations.facilities.length;
  const shared = new Map<number, Ref>();
  merges.forEach(({ pairs }, index) =>
    pairs.forEach(({ first, second }, offset) => {
      const bit = ref(firstId + index, 1, offset);
      shared.set(first, bit).set(second, bit);
    }),
  );

  const rewriter = new Rewriter(circuit, shared);
  const operators = merges.flatMap((merge, index): BooleanEquation[] => {
    const sources = operatorBits(circuit, rewriter, merge, firstId + index);
    const owner = equations.facilities[circuit.ownerOf(merge.pairs.at(-1)!.first) ?? 0]!;
    const { facility } = table.derive(owner, 'shared', sources.length, { kind: 'terminal', generated: true });
    return sources.map((source, offset) => ({ target: ref(facility, 1, offset), source }));
  });
  const rewrite = (expr: Expr): Expr => rewriter.rewrite(expr);
  return {
    ...equations,
    facilities: table.facilities,
    terminals: [
      ...equations.terminals.map(({ target, source }) => ({ target, source: rewrite(source) })),
      ...operators,
    ],
    transfers: equations.transfers.map((transfer) => ({
      ...transfer,
      condition: rewrite(transfer.condition),
      source: rewrite(transfer.source),
    })),
    stores: equations.stores.map(({ memory, condition, address, source }) => ({
      memory,
      condition: rewrite(condition),
      address: rewrite(address),
      source: rewrite(source),
    })),
  };
}

/** The sources of an operator's bits: first its gates, in the order of the pairs, and then what they read. */
function operatorBits({ graph }: Circuit, rewriter: Rewriter, { pairs, select }: Merge, facility: FacilityId): Expr[] {
  const helpers: Expr[] = [];
  const named = new Map<string, Expr>();
  const once = (key: string, sourceOf: () => Expr): Expr => {
    if (!named.has(key)) named.set(key, ref(facility, 1, pairs.length + helpers.push(sourceOf()) - 1));
    return named.get(key)!;
  };
  const exprOf = (literal: Literal): Expr => rewriter.exprOf(literal);
  const sum = once('select', () => anyOf(select.sum.map((product) => allOf(product.map(exprOf)))));
  const sides = select.isInverted ? [not(sum), sum] : [sum, not(sum)];

  const overAllArms = (couple: Couple): Expr => {
    const arms = couple.flatMap((literal, side) => armsOf(graph, literal).map((arm) => ({ ...arm, side })));
    const [last, ...others] = groupBy(arms, ({ value }) => value);
    return others.reduce((rest, [value, ways]) => {
      const key = ways.map(({ side, path }) => `${side}:${path.join()}`).join(' ');
      const when = once(key, () => anyOf(ways.map(({ side, path }) => allOf([sides[side]!, ...path.map(exprOf)]))));
      return mux(when, exprOf(value), rest);
    }, exprOf(last![0]));
  };
  const operandOf = (couple: Couple): Expr => {
    const [a, b] = couple;
    if (rewriter.keyOf(a) === rewriter.keyOf(b)) return exprOf(a);
    if (a & 1) return not(operandOf(upright(couple)));
    return once(couple.join(), () =>
      haveCommonArm(graph, couple) ? overAllArms(couple) : mux(sides[0]!, exprOf(a), exprOf(b)),
    );
  };
  const gates = pairs.map(({ first, operands }) =>
    gate(graph.nodes[first]!.kind === 'xor' ? 'xor' : 'and', operands.map(operandOf)),
  );
  return [...gates, ...helpers];
}

class Rewriter {
  private readonly done = new Map<Expr, Expr>();

  /** @param shared The bit that stands for each merged gate. */
  constructor(
    private readonly circuit: Circuit,
    private readonly shared: ReadonlyMap<number, Ref>,
  ) {}

  /** Equal for literals that are equal once the gates are merged. */
  keyOf(literal: Literal): string {
    const bit = this.shared.get(literal >> 1);
    return bit ? `${bit.facility}.${bit.low}.${literal & 1}` : String(literal);
  }

  exprOf(literal: Literal): Expr {
    if (literal <= HIGH) return constant(BigInt(literal), 1);
    const signed = (expr: Expr, isInverted = false): Expr => (isInverted === Boolean(literal & 1) ? expr : not(expr));
    const bit = this.shared.get(literal >> 1);
    if (bit) return signed(bit);
    const origin = this.circuit.origins[literal >> 1];
    if (origin) return signed(slice(this.rewrite(origin.expr), origin.offset, 1), origin.isInverted);
    const operands = this.circuit.graph.nodeOf(literal).operands.map((operand) => this.exprOf(operand));
    return signed(gate('xor', operands));
  }

  rewrite(expr: Expr): Expr {
    if (expr.op === 'ref' || expr.op === 'const') return expr;
    let result = this.done.get(expr);
    if (!result) this.done.set(expr, (result = this.replaceBits(expr)));
    return result;
  }

  private keyOfWord(expr: Expr): string {
    const literals = this.circuit.bits.word(expr);
    return literals.map((literal) => this.keyOf(literal)).join();
  }

  /** Constant bits are replaced too, since the search for loops did not see what their expressions read. */
  private replaceBits(expr: Expr): Expr {
    if (expr.op === 'mux' && this.keyOfWord(expr.then) === this.keyOfWord(expr.otherwise))
      return this.rewrite(expr.then);
    const rest = mapOperands(this.factor(expr), (operand) => this.rewrite(operand));
    if (expr.op === 'concat' || expr.op === 'not' || expr.op === 'fan') return rest;
    const literals = this.circuit.bits.word(expr);
    const offsets = [...literals.keys()].reverse();
    const isReplaced = (offset: number): boolean =>
      literals[offset]! <= HIGH || this.shared.has(literals[offset]! >> 1);
    const kept = runsOf(offsets.filter((offset) => !isReplaced(offset)));
    const parts = [
      ...kept.map(({ low, width }) => ({ low, part: slice(rest, low, width) })),
      ...offsets.filter(isReplaced).map((low) => ({ low, part: this.exprOf(literals[low]!) })),
    ];
    return concat(parts.sort((a, b) => b.low - a.low).map(({ part }) => part));
  }

  /** Where two drivers now have one source, `a*S + b*S` becomes `(a + b)*S`. */
  private factor(expr: Expr): Expr {
    if (expr.op !== 'or' || expr.width === 1) return expr;
    const drivers = expr.operands.map((term) => {
      const [when, value, ...more] = term.op === 'and' ? term.operands : [];
      return { term, ...(when?.op === 'fan' && value && more.length === 0 && { when: when.operand, value }) };
    });
    const groups = groupBy(drivers, ({ term, value }) => (value ? this.keyOfWord(value) : term));
    const operands = [...groups.values()].map((group) => {
      const { term, value } = group[0]!;
      return value && group.length > 1 ? gated(anyOf(group.map(({ when }) => when!)), value) : term;
    });
    return { ...expr, operands };
  }
}
