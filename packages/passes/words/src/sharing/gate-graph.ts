/**
 * Equations bit by bit, with their gates as the deck wrote them. Unlike an and-inverter graph it keeps XORs,
 * multiplexers and gates of many operands whole, so that two operators can be compared whatever their operands' order.
 *
 * Literals are numbered as in an `Aig`, and a node comes after its operands.
 */
import type { Gates } from '@decksmith/bitblast';
import type { Gate } from '@decksmith/ir';
import { HIGH, type Literal, LOW } from '@decksmith/logic';

/** Areas, in XOR gates. A full adder comes to 3.5. */
export const COST = { and: 0.375, xor: 1, mux: 1 } as const;

export interface Node {
  /** The operands of a `mux` are its condition and its two arms. Those of a `source` are a memory's address, if any. */
  readonly kind: 'source' | 'and' | 'xor' | 'mux';
  readonly operands: readonly Literal[];
  /** The area of all the logic up to it, as if it were a tree. */
  readonly weight: number;
}

export function costOf({ kind, operands }: Pick<Node, 'kind' | 'operands'>): number {
  return kind === 'source' ? 0 : kind === 'mux' ? COST.mux : COST[kind] * (operands.length - 1);
}

/** It drops an operand only if that or the result is constant, so it has the dependencies of its expressions. */
export class GateGraph implements Gates {
  readonly nodes: Node[] = [{ kind: 'source', operands: [], weight: 0 }];
  private readonly known = new Map<string, Literal>();

  get size(): number {
    return this.nodes.length;
  }

  nodeOf(literal: Literal): Node {
    return this.nodes[literal >> 1]!;
  }

  source(key: string, address: readonly Literal[] = []): Literal {
    return this.intern('source', address, `${key} ${address.join()}`);
  }

  all(gate: Gate, literals: readonly Literal[]): Literal {
    if (gate === 'or') return this.all('and', literals.map(complement)) ^ 1;
    if (gate === 'and' && literals.includes(LOW)) return LOW;
    const operands = literals.filter((literal) => literal > HIGH);
    const flip = gate === 'xor' ? literals.filter((literal) => literal === HIGH).length & 1 : 0;
    if (operands.length <= 1) return (operands[0] ?? (gate === 'and' ? HIGH : LOW)) ^ flip;
    return this.intern(gate, operands, operands.toSorted((a, b) => a - b).join()) ^ flip;
  }

  xor(a: Literal, b: Literal): Literal {
    return this.all('xor', [a, b]);
  }

  mux(condition: Literal, then: Literal, otherwise: Literal): Literal {
    const operands = [condition, then, otherwise];
    return this.intern('mux', operands, operands.join());
  }

  private intern(kind: Node['kind'], operands: readonly Literal[], detail: string): Literal {
    const key = kind + detail;
    let literal = this.known.get(key);
    if (literal === undefined) {
      const weight = operands.reduce((sum, operand) => sum + this.nodeOf(operand).weight, costOf({ kind, operands }));
      literal = 2 * (this.nodes.push({ kind, operands, weight }) - 1);
      this.known.set(key, literal);
    }
    return literal;
  }
}

const complement = (literal: Literal): Literal => literal ^ 1;
