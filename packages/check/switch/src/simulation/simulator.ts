import { type Design, type FacilityId, type SwitchCircuit, UNKNOWN_LEVEL } from '@decksmith/ir';
import { Simulator } from '@decksmith/sim';
import { listOf } from '@decksmith/source';
import { Settler } from './settle.ts';

const VALUES = [0n, 1n, BigInt(UNKNOWN_LEVEL)];

/** Runs a design that is a switch circuit. There is no clock, so a cycle only lets the circuit settle. */
export class SwitchSimulator extends Simulator {
  private readonly settler: Settler;
  private isAtRest = false;

  constructor(design: Design, circuit: SwitchCircuit) {
    super(design);
    const inputs = design.facilities.flatMap(({ kind }, node) => (kind === 'input' ? node : []));
    this.settler = new Settler(circuit, inputs);
    this.values.forEach((value, node) => Number(value) !== UNKNOWN_LEVEL && this.put(node, value));
  }

  override put(node: FacilityId, value: bigint): void {
    this.settler.set(node, Math.min(Number(value), UNKNOWN_LEVEL));
    this.isAtRest = false;
  }

  override settle(): void {
    if (this.isAtRest) return;
    this.isAtRest = true;
    const restless = this.settler.settle().map((node) => this.design.facilities[node]!);
    this.settler.levels.forEach((level, node) => (this.values[node] = VALUES[level]!));
    if (restless.length === 0) return;
    const [verb, be] = restless.length > 1 ? ['oscillate', 'are'] : ['oscillates', 'is'];
    this.report({
      severity: 'warning',
      code: 'oscillation',
      span: restless[0]!.span,
      message: `${listOf(restless.map(({ name }) => name))} ${verb}, and ${be} taken as X`,
      hint: 'look for a loop that inverts, or for a latch whose two inputs are released at once',
    });
  }
}
