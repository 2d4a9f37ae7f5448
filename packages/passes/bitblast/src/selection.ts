/** Structures that choose one of several values: decoders, multiplexer trees and priority selects. */
import { type Expr, not } from '@decksmith/ir';
import { type Aig, HIGH, type Literal, LOW } from '@decksmith/logic';

export type Goal = 'area' | 'delay';

/**
 * The first `count` lines of a decoder, all 0 unless `enable` holds. Each half of the address is decoded first, so a
 * line costs one gate, and ports with one address share the predecoders that `enable` does not enter.
 */
export function decode(aig: Aig, address: readonly Literal[], count: number, enable = HIGH): Literal[] {
  if (address.length <= 1) {
    const lines = address.length ? [address[0]! ^ 1, address[0]!] : [HIGH];
    return Array.from({ length: count }, (_, line) => aig.and(enable, lines[line] ?? LOW));
  }
  const half = Math.ceil(address.length / 2);
  const low = decode(aig, address.slice(0, half), Math.min(count, 2 ** half));
  const high = decode(aig, address.slice(half), Math.ceil(count / low.length), enable);
  return Array.from({ length: count }, (_, line) =>
    aig.and(high[Math.floor(line / low.length)]!, low[line % low.length]!),
  );
}

/** The OR of the values whose lines are 1. */
export function andOr(aig: Pick<Aig, 'all'>, lines: readonly Literal[], values: readonly Literal[]): Literal {
  return aig.all(
    'or',
    values.map((value, at) => aig.all('and', [lines[at]!, value])),
  );
}

/**
 * The word at an address, or 0 beyond the last. It is a tree of multiplexers, each level of which decodes `step` bits
 * of the address: one bit gives two-way multiplexers, and all of them give one decoder with an AND-OR.
 */
export function selectWord(
  aig: Aig,
  address: readonly Literal[],
  words: readonly (readonly Literal[])[],
  step: number,
): readonly Literal[] {
  let level = words;
  for (const rest = [...address]; rest.length > 0;) {
    // The last level takes any bits that are only tested for 0, so that this is done once and not for each data bit.
    const bits = rest.splice(0, level.length > 2 ** step ? step : rest.length);
    const lines = decode(aig, bits, Math.min(level.length, 2 ** bits.length));
    const next: Literal[][] = [];
    for (let first = 0; first < level.length; first += lines.length) {
      const group = level.slice(first, first + lines.length);
      const column = (offset: number): Literal[] => group.map((word) => word[offset]!);
      next.push(group[0]!.map((_, offset) => andOr(aig, lines, column(offset))));
    }
    level = next;
  }
  return level[0]!;
}

/**
 * The `step` of a read port. Four-way levels are the fastest. A decoder is paid for once and saves a little on each bit
 * of the word, so it is the smaller unless the word is narrow.
 */
export function readStep(goal: Goal, width: number): number {
  return goal === 'delay' ? 2 : width < 4 ? 1 : 3;
}

/** Nested multiplexers: the value at the first condition that holds, or else the last value. */
interface Chain {
  readonly conditions: readonly Expr[];
  readonly values: readonly Expr[];
}

/**
 * The chain that starts at an expression, if decoding its conditions serves the goal. That is faster from two
 * conditions up, and smaller only if the chain is both long and wide.
 */
export function chainToDecode(expr: Expr, goal: Goal): Chain | undefined {
  const conditions: Expr[] = [];
  const values: Expr[] = [];
  let rest = expr;
  while (rest.op === 'mux') {
    const isInThen = rest.then.op === 'mux' && rest.otherwise.op !== 'mux';
    conditions.push(isInThen ? not(rest.condition) : rest.condition);
    values.push(isInThen ? rest.otherwise : rest.then);
    rest = isInThen ? rest.then : rest.otherwise;
  }
  const pays = goal === 'delay' ? conditions.length >= 2 : conditions.length >= 7 && expr.width >= 8;
  return pays ? { conditions, values: [...values, rest] } : undefined;
}

/** A line for each condition, which is 1 if it is the first that holds, and a last line for none. */
export function priorityLines(aig: Pick<Aig, 'all'>, conditions: readonly Literal[]): Literal[] {
  const failed = conditions.map((condition) => condition ^ 1);
  return [...conditions, HIGH].map((condition, at) => aig.all('and', [...failed.slice(0, at), condition]));
}
