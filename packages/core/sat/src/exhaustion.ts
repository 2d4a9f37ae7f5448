import { type Aig, type Literal, variableWord } from '@decksmith/logic';

const MOST_NODES = 300;
/** Nodes times words. Past this, CaDiCaL is quicker. */
const MOST_WORK = 1 << 15;

/** Settles a small question by simulating all its inputs, 32 patterns at a time. */
export class Exhaustion {
  /** The place of each node in the question, plus 1. */
  private places = new Int32Array(0);
  private readonly values = new Int32Array(MOST_NODES + 1);
  private inputs: number[] = [];
  private pattern = 0;

  constructor(private readonly aig: Aig) {}

  /** Undefined if the question is too large. */
  canHold(literals: readonly Literal[]): boolean | undefined {
    const { left, right } = this.aig;
    if (this.places.length < left.length) this.places = new Int32Array(left.length);
    const { places } = this;
    const cone: number[] = [];
    const inputs: number[] = (this.inputs = []);
    const reach = (node: number): void => {
      if (places[node]) return;
      places[node] = cone.push(node);
      if (left[node]! < 0) inputs.push(node);
    };
    const isSmall = (): boolean => cone.length <= MOST_NODES && cone.length * 2 ** (inputs.length - 5) <= MOST_WORK;
    for (const literal of literals) reach(literal >> 1);
    for (let at = 0; at < cone.length && isSmall(); at++) {
      if (left[cone[at]!]! < 0) continue;
      reach(left[cone[at]!]! >> 1);
      reach(right[cone[at]!]! >> 1);
    }
    const answer = isSmall() ? this.search(Int32Array.from(cone).sort(), literals) : undefined;
    for (const node of cone) places[node] = 0;
    return answer;
  }

  witness(): Literal[] {
    return this.inputs.map((node, index) => 2 * node + (~(this.pattern >> index) & 1));
  }

  private search(cone: Int32Array, literals: readonly Literal[]): boolean {
    const { left, right } = this.aig;
    const { places, values, inputs } = this;
    for (let word = 0; word < 2 ** (inputs.length - 5); word++) {
      for (let index = 0; index < inputs.length; index++) values[places[inputs[index]!]!] = variableWord(index, word);
      for (let at = 0; at < cone.length; at++) {
        const node = cone[at]!;
        const a = left[node]!;
        const b = right[node]!;
        if (a >= 0)
          values[places[node]!] = (values[places[a >> 1]!]! ^ -(a & 1)) & (values[places[b >> 1]!]! ^ -(b & 1));
      }
      let all = -1;
      for (const literal of literals) all &= values[places[literal >> 1]!]! ^ -(literal & 1);
      if (all === 0) continue;
      this.pattern = 32 * word + 31 - Math.clz32(all & -all);
      return true;
    }
    return false;
  }
}
