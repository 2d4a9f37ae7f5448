import {
  constant,
  type Design,
  equal,
  type Expr,
  type Facility,
  mapOperands,
  not,
  operandsOf,
  type Ref,
  TRUE,
  wholeOf,
} from '@decksmith/ir';
import type { Shown, Warnings } from '@decksmith/sim';
import type { Diagnostic } from '@decksmith/source';
import { type Order, set, when } from '../orders.ts';
import { Storage } from '../storage.ts';

/** What a handler may do, in the middle of a cycle. Of the variables, only shared ones are up to date. */
export interface Host {
  read(variable: Ref): bigint;
  put(variable: number, value: bigint): void;
  readWord(memory: number, address: bigint): bigint;
  /** Gives a warning when the cycle is over. Those of one cycle are given by rank, as the reference finds them. */
  warn(rank: number, give: (warnings: Warnings, cycle: number) => void): void;
  show(items: Shown): void;
  /** Makes this cycle the last of the burst. */
  halt(): void;
}

export type Handler = (host: Host) => void;

/** Statements have the ranks from 0 up. */
export const RANK = { ban: -2, process: -1, routine: Number.MAX_SAFE_INTEGER };

/** What the parts of a cycle share while their orders are made. */
export class Context {
  readonly storage: Storage;
  readonly handlers: Handler[] = [];
  readonly cycle: Ref;

  /** @param facilities The design's, and perhaps more. */
  constructor(
    readonly design: Design,
    facilities: readonly Facility[],
    private readonly setsClocks: boolean,
  ) {
    this.storage = new Storage(facilities);
    this.cycle = this.storage.declare('shared', 64);
  }

  /** The same value without states, and without clocks that pulse in every cycle. */
  resolve(expr: Expr): Expr {
    if (expr.op === 'const') return expr;
    if (expr.op === 'ref') {
      const facility = this.design.facilities[expr.facility];
      if (facility?.kind === 'clock' && facility.period === 1 && facility.width === 1 && !this.setsClocks) return TRUE;
      if (facility?.kind !== 'state') return expr;
      const register = wholeOf(this.design, facility.register);
      return equal(register, constant(facility.code, register.width));
    }
    const operands = operandsOf(expr);
    const resolved = operands.map((operand) => this.resolve(operand));
    if (resolved.every((operand, at) => operand === operands[at])) return expr;
    return mapOperands(expr, () => resolved.shift()!);
  }

  alarm(handler: Handler): Order {
    return { kind: 'alarm', index: this.handlers.push(handler) - 1 };
  }

  /** An alarm that goes off the first time only, since the same warning is not given again. */
  once(handler: Handler, before: readonly Order[] = []): readonly Order[] {
    const given = this.storage.declare('shared', 1);
    return when(not(given), [set(given, 1), ...before, this.alarm(handler)]);
  }

  ban(diagnostic: Diagnostic, rank: number): readonly Order[] {
    return this.once((host) => {
      host.warn(rank, (warnings, cycle) => warnings.banned(diagnostic, cycle));
      if (diagnostic.severity === 'error') host.halt();
    });
  }
}
