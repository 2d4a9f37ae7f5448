import { buildFormula, type Literal } from '@decksmith/logic';
import { type Choices, type Circuit, Dag, SINK, sameInputs, tidy, withInputs } from '@decksmith/optimize';
import type { Cover } from '../covering/cover.ts';
import { WIRE } from '../matching/matcher.ts';
import type { Target } from '../target.ts';

/**
 * A circuit of cells that can be changed in place. A gate's kind is its cell's, or `freeKind` for the inverted output of
 * a flip-flop. No edge is complemented.
 */
export class Mapped {
  readonly dag: Dag;
  readonly sinks: number[] = [];
  readonly freeKind: number;

  private constructor(
    readonly target: Target,
    readonly inputs: number,
    size: number,
  ) {
    const pins = target.matcher.cells.reduce((most, cell) => Math.max(most, cell.inputs.length), 2);
    this.dag = new Dag(32 - Math.clz32(pins - 1), inputs, size);
    this.freeKind = target.matcher.cells.length;
  }

  static of({ size, inputs, roots }: Choices, cover: Cover, target: Target): Mapped {
    const mapped = new Mapped(target, inputs, size + roots.length);
    const nodes = new Int32Array(2 * size);
    for (let plain = 0; plain < 2 * size; plain += 2) {
      for (let literal = plain; literal < plain + 2; literal++) {
        if (cover.uses[literal] === 0 || cover.isInverted[literal]) continue;
        const match = cover.matches[literal];
        const fanins = match?.pins.map((pin) => nodes[cover.leafOf(cover.cuts[literal]!, pin)]!);
        nodes[literal] = !match ? literal >> 1 : match.kind === WIRE ? fanins![0]! : mapped.add(match.kind, fanins!);
      }
      for (let literal = plain; literal < plain + 2; literal++)
        if (cover.uses[literal]! > 0 && cover.isInverted[literal])
          nodes[literal] = mapped.addInverter(nodes[literal ^ 1]!);
    }
    return mapped.finish(roots.map((root) => nodes[root]!));
  }

  get area(): number {
    const { kinds, size } = this.dag;
    let area = 0;
    for (let node = this.inputs + 1; node < size; node++) if (kinds[node]! >= 0) area += this.areaOf(kinds[node]!);
    return area;
  }

  areaOf(kind: number): number {
    return kind === this.freeKind ? 0 : this.target.matcher.cells[kind]!.area;
  }

  /** Those below some of the roots, each after its fanins. */
  gates(isWanted: (root: number) => boolean = () => true): number[] {
    return this.dag.gatesBelow(this.sinks.filter((_, root) => isWanted(root)));
  }

  faninsOf(node: number): number[] {
    const { counts, fanins, shift } = this.dag;
    const nodes: number[] = [];
    for (let pin = 0; pin < counts[node]!; pin++) nodes.push(fanins[(node << shift) + pin]! >> 1);
    return nodes;
  }

  /** The nodes that the sinks read. */
  roots(): number[] {
    return this.sinks.map((sink) => this.dag.fanins[sink << this.dag.shift]! >> 1);
  }

  add(kind: number, fanins: readonly number[]): number {
    const node = this.dag.add(kind);
    for (const fanin of fanins) this.dag.addFanin(node, 2 * fanin);
    return node;
  }

  addInverter(node: number): number {
    const { inverter } = this.target.matcher;
    if (this.target.freeComplements.has(node)) return this.add(this.freeKind, [node]);
    return this.add(
      inverter.kind,
      inverter.pins.map(() => node),
    );
  }

  /** The same circuit, without the gaps that changes leave. */
  copy(): Mapped {
    const gates = this.gates();
    const copy = new Mapped(this.target, this.inputs, this.inputs + gates.length + this.sinks.length);
    const nodes = sameInputs(this.dag.size, this.inputs).map((literal) => literal >> 1);
    for (const gate of gates) {
      nodes[gate] = copy.add(
        this.dag.kinds[gate]!,
        this.faninsOf(gate).map((fanin) => nodes[fanin]!),
      );
    }
    return copy.finish(this.roots().map((root) => nodes[root]!));
  }

  asCircuit(): Circuit {
    return tidy(this.functionsOf(this.roots(), []));
  }

  /** The functions of some nodes, as the roots of a circuit that need not be tidy. */
  functionsOf(nodes: readonly number[], complementedInputs: readonly number[]): Circuit {
    const { inputs, dag } = this;
    const aig = withInputs(inputs);
    const images = sameInputs(dag.size, inputs);
    for (const input of complementedInputs) images[input]! ^= 1;
    for (const gate of this.gates()) {
      const pins: Literal[] = this.faninsOf(gate).map((fanin) => images[fanin]!);
      const cell = this.target.matcher.cells[dag.kinds[gate]!];
      images[gate] = cell ? buildFormula(cell.formula, aig, pins) : pins[0]! ^ 1;
    }
    return { aig, inputs, roots: nodes.map((node) => images[node]!) };
  }

  private finish(roots: readonly number[]): this {
    for (const root of roots) this.sinks.push(this.add(SINK, [root]));
    this.dag.startEditing();
    return this;
  }
}
