import { type Aig, enlarged, type Literal, lowestBit, variableWord } from '@decksmith/logic';

const MOST_NODES = 200;
/** Nodes times words. Past this, CaDiCaL is quicker. */
const MOST_WORK = 1 << 15;
/** The cuts that are tried, by their leaves. */
const CUT_SIZES = [6, 9, 13];

/**
 * Settles a small question by simulating every value of a cut below it, 32 at a time. A cut of inputs gives either
 * answer; any other can only show that the answer is no.
 */
export class Exhaustion {
  /** The place of each node in the question, plus 1. */
  private places = new Int32Array(0);
  private readonly values = new Int32Array(MOST_NODES + 8);
  private leaves: number[] = [];
  private gates: number[] = [];
  private pattern = 0;

  constructor(private readonly aig: Aig) {}

  /**
   * Whether the literals can all be 1, or with `differ` whether the two can differ. Undefined if it cannot tell.
   */
  ask(literals: readonly Literal[], differ: boolean): boolean | undefined {
    if (literals.length > MOST_NODES) return undefined;
    if (this.places.length < this.aig.size) this.places = enlarged(this.places, this.aig.left.length);
    this.leaves = [];
    this.gates = [];
    for (const literal of literals) this.reach(literal >> 1);
    const answer = this.decide(literals, differ);
    for (const node of this.leaves) this.places[node] = 0;
    for (const node of this.gates) this.places[node] = 0;
    return answer;
  }

  witness(): Literal[] {
    return this.leaves.map((node, index) => 2 * node + (~(this.pattern >> index) & 1));
  }

  private decide(literals: readonly Literal[], differ: boolean): boolean | undefined {
    const { leaves, gates, aig } = this;
    for (const size of [...CUT_SIZES, MOST_NODES]) {
      const isWhole = this.grow(size);
      if ((!isWhole && size === MOST_NODES) || (gates.length + 1) * 2 ** (leaves.length - 5) > MOST_WORK) break;
      const found = this.search(literals, differ);
      if (!found || leaves.every((leaf) => !aig.isAnd(leaf))) return found;
    }
    return undefined;
  }

  private reach(node: number): void {
    if (node === 0 || this.places[node]) return;
    this.places[node] = this.leaves.push(node) + this.gates.length;
  }

  /** Opens the latest of the leaves that add the fewest others, while there is room. True if only inputs are left. */
  private grow(size: number): boolean {
    const { leaves, gates, places } = this;
    const { left, right } = this.aig;
    while (leaves.length + gates.length < MOST_NODES && leaves.length < 2 * CUT_SIZES.at(-1)!) {
      let best = -1;
      let least = 3;
      for (let at = 0; at < leaves.length; at++) {
        const leaf = leaves[at]!;
        if (left[leaf]! < 0) continue;
        const added = (places[left[leaf]! >> 1] ? 0 : 1) + (places[right[leaf]! >> 1] ? 0 : 1);
        if (added > least || (added === least && leaf < leaves[best]!)) continue;
        best = at;
        least = added;
      }
      if (best < 0 || leaves.length + least - 1 > size) return best < 0;
      const leaf = leaves[best]!;
      leaves[best] = leaves[leaves.length - 1]!;
      leaves.pop();
      gates.push(leaf);
      this.reach(left[leaf]! >> 1);
      this.reach(right[leaf]! >> 1);
    }
    return false;
  }

  private search(literals: readonly Literal[], differ: boolean): boolean {
    const { left, right } = this.aig;
    const { places, values, leaves } = this;
    const gates = Int32Array.from(this.gates).sort();
    for (let word = 0; word < 2 ** (leaves.length - 5); word++) {
      for (let index = 0; index < leaves.length; index++) values[places[leaves[index]!]!] = variableWord(index, word);
      for (let at = 0; at < gates.length; at++) {
        const a = left[gates[at]!]!;
        const b = right[gates[at]!]!;
        values[places[gates[at]!]!] = (values[places[a >> 1]!]! ^ -(a & 1)) & (values[places[b >> 1]!]! ^ -(b & 1));
      }
      let hits = differ ? 0 : -1;
      for (let at = 0; at < literals.length; at++) {
        const value = values[places[literals[at]! >> 1]!]! ^ -(literals[at]! & 1);
        hits = differ ? hits ^ value : hits & value;
      }
      if (hits === 0) continue;
      this.pattern = 32 * word + lowestBit(hits);
      return true;
    }
    return false;
  }
}
