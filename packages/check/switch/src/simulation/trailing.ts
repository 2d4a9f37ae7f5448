import { type LogicGate, STRENGTHS } from '@decksmith/ir';
import type { Wiring } from '../wiring.ts';

/**
 * The gates that lead to no transistor, no loop and no node that can store or is shared, each after those that it reads.
 * Nothing can remember their glitches, so they need only be evaluated once the rest has settled.
 */
export function trailingGates({ channels, controlled, drivers, readers }: Wiring): LogicGate[] {
  const gates: LogicGate[] = [];
  const waiting = readers.map(({ length }) => length);
  const admit = (node: number): void => {
    const [gate, rival] = drivers[node]!;
    if (!gate || rival || channels[node]!.length > 0 || controlled[node]!.length > 0) return;
    if (Math.min(gate.high, gate.low) > STRENGTHS.floating) gates.push(gate);
  };
  waiting.forEach((count, node) => count === 0 && admit(node));
  for (const { inputs } of gates) for (const input of inputs) if (--waiting[input]! === 0) admit(input);
  return gates.reverse();
}
