import { anyOf, type Expr, ones } from '@decksmith/ir';
import type { Machine } from './machine.ts';

export interface ConsoleWiring {
  /** In a cycle of its strobe, an input has the next key, and a register takes it at the edge. With no key, that is 0. */
  readonly keyboards: readonly { readonly strobe: Expr; readonly target: Expr; readonly isInput: boolean }[];
  /** In a cycle of its strobe, the value's low eight bits are printed. */
  readonly printers: readonly { readonly strobe: Expr; readonly value: Expr }[];
}

export interface ConsoleEnds {
  /** The next byte, or undefined if there is none. It is asked for only when the design wants one. */
  key(): number | undefined;
  print(byte: number): void;
}

/** A keyboard and a printer for one run. */
export class Console {
  /** One bit. A cycle in which it is 1 must go through `offer` and `step`. */
  readonly isBusy: Expr;
  /** The key of this cycle, once it has been asked for. */
  private key: bigint | undefined;

  constructor(
    private readonly wiring: ConsoleWiring,
    private readonly ends: ConsoleEnds,
  ) {
    this.isBusy = anyOf([...wiring.keyboards, ...wiring.printers].map(({ strobe }) => strobe));
  }

  /** Gives the inputs their key, so that the cycle's values can be shown. */
  offer(machine: Machine): void {
    for (const { strobe, target, isInput } of this.wiring.keyboards)
      if (isInput && machine.get(strobe) === 1n) machine.set(target, this.keyFor(target));
  }

  /** The edge. */
  step(machine: Machine): void {
    const { keyboards, printers } = this.wiring;
    this.offer(machine);
    for (const { strobe, value } of printers)
      if (machine.get(strobe) === 1n) this.ends.print(Number(machine.get(value) & 255n));
    const served = keyboards.filter(({ strobe }) => machine.get(strobe) === 1n);
    machine.step();
    for (const { target, isInput } of served) machine.set(target, isInput ? 0n : this.keyFor(target));
    if (served.length) this.key = undefined;
  }

  private keyFor({ width }: Expr): bigint {
    return (this.key ??= BigInt(this.ends.key() ?? 0)) & ones(width);
  }
}
