/** The sequencer: an automaton whose state codes are the addresses of the control store, and a stack of return addresses. */
import {
  allOf,
  bitLength,
  connect,
  constant,
  equal,
  type Expr,
  groupBy,
  less,
  not,
  type Ref,
  type Statement,
  transfer,
  TRUE,
} from '@decksmith/ir';
import type { Diagnostic, Span } from '@decksmith/source';
import type { Machine } from '../machine/machine.ts';
import { type Circuit, when } from './circuit.ts';
import { successorsOf } from './control-flow.ts';
import { bitsAt, minusOne, plusOne } from './logic.ts';

export class Sequencer {
  private readonly block: number;
  private readonly counter: Ref;
  private readonly states: Ref[] = [];
  /** Its top is the first. */
  private readonly stack: Ref[];
  /** Only the run-time errors read it, so hardware has none. */
  private readonly calls: Ref | undefined;
  private returnAddress: Ref | undefined;

  constructor(
    private readonly circuit: Circuit,
    private readonly machine: Machine,
    entry: number,
    depth: number,
  ) {
    const { instructions, vectors, program } = machine;
    const { span } = program.name;
    const end = instructions.length;
    const canEnd =
      entry === end ||
      vectors.includes(end) ||
      successorsOf(machine, end - 1).includes(end) ||
      instructions.some(
        ({ sequencing: { name, target } }) => target === end || (name === 'JVCTR' && program.endLabels.length > 0),
      );
    const width = bitLength(canEnd ? end : end - 1);
    this.block = circuit.builder.addBlock({ kind: 'automaton', name: 'upc', parent: 0, span });
    this.counter = circuit.register('upc', width, span, entry);
    this.stack = Array.from({ length: depth }, (_, at) => circuit.register(`stack${at + 1}`, width, span));
    this.calls = depth ? circuit.register('stack_depth', bitLength(depth), span) : undefined;
    this.declareStates(end + +canEnd);
    circuit.builder.stop = this.states[end];
  }

  /** @param decisions For each microinstruction, what its sequencing word reads. */
  build(decisions: readonly (Expr | undefined)[]): void {
    const { circuit } = this;
    decisions.forEach((decision, address) => circuit.steps[address]!.push(...this.sequence(address, decision)));
    const states = this.states.map(({ facility }, address) => ({
      state: facility,
      body: circuit.steps[address] ?? [],
    }));
    const { span } = this.machine.program.name;
    circuit.builder.bodies[this.block]!.push({ kind: 'states', register: this.counter.facility, states, span });
  }

  /** A microinstruction without a label is named after the one before that has, as in `FETCH_plus2`. */
  private declareStates(count: number): void {
    const { circuit, block } = this;
    const { dictionary, instructions, program } = this.machine;
    const labels = groupBy(dictionary.all('label'), ({ place }) => place?.address);
    let base = { name: 'top', address: 0 };
    for (let address = 0; address < count; address++) {
      const role = { kind: 'state', register: this.counter.facility, code: BigInt(address) } as const;
      const [label, ...others] = (labels.get(address) ?? []).map(({ name, place }) => ({ name, span: place!.span }));
      if (label) base = { name: label.name, address };
      const name =
        address === instructions.length ? 'at_end' : address ? `${base.name}_plus${address - base.address}` : 'top';
      const span = instructions[address]?.span ?? program.end;
      const state = label ? circuit.declare(label, 1, role, block) : circuit.generate({ name, span }, 1, role, block);
      for (const other of others) circuit.builder.addAlias(circuit.spelling(other, 1, block), state);
      this.states.push(state);
    }
  }

  private sequence(address: number, decision: Expr | undefined): Statement[] {
    const { name, target, span } = this.machine.instructions[address]!.sequencing;
    const go = (to: number): Statement[] => [{ kind: 'goto', state: this.states[to]!.facility, enable: TRUE, span }];
    const holds = name.endsWith('FS') ? not(decision!) : decision!;
    switch (name) {
      case 'CONT':
        return go(address + 1);
      case 'JMP':
        return go(target!);
      case 'JTR':
      case 'JFS':
        return [when(holds, go(target!), span, go(address + 1))];
      case 'JSR':
        return [...this.push(address, span), ...go(target!)];
      case 'RTN':
        return this.pop(this.states[address]!, span);
      case 'RTN.TR':
      case 'RTN.FS':
        return [when(holds, this.pop(allOf([this.states[address]!, holds]), span), span, go(address + 1))];
      case 'JVCTR':
        return this.vector(address, decision!, span);
    }
  }

  private push(address: number, span: Span): Statement[] {
    const { circuit, stack } = this;
    const calls = this.calls!;
    const back = (this.returnAddress ??= circuit.terminal('return_address', this.counter.width, span));
    circuit.control(address, 'push', { name: 'push', span }, () => [
      ...stack.map((entry, at) => transfer(entry, stack[at - 1] ?? back, span)),
      transfer(calls, plusOne(calls), span),
    ]);
    this.ban(allOf([this.states[address]!, equal(calls, constant(BigInt(stack.length), calls.width))]), {
      code: 'return-stack',
      span,
      message: `JSR overflows the stack of ${stack.length}`,
      hint: 'return from each subroutine, or give a greater --stack-depth',
    });
    return [connect(back, constant(BigInt(address + 1), back.width), span)];
  }

  private pop(happens: Expr, span: Span): Statement[] {
    const { stack, calls, counter } = this;
    this.ban(allOf([happens, calls ? equal(calls, constant(0n, calls.width)) : TRUE]), {
      code: 'return-stack',
      span,
      message: 'there is no JSR to return from',
      hint: 'enter a subroutine only by JSR; --start says where a run begins',
    });
    return [
      transfer(counter, stack[0] ?? constant(0n, counter.width), span),
      ...stack.slice(1).map((entry, at) => transfer(stack[at]!, entry, span)),
      ...(calls ? [transfer(calls, minusOne(calls), span)] : []),
    ];
  }

  private vector(address: number, vector: Expr, span: Span): Statement[] {
    const last = this.states.length - 1;
    if (2 ** vector.width - 1 > last) {
      this.ban(allOf([this.states[address]!, less(constant(BigInt(last), vector.width), vector)]), {
        code: 'out-of-range',
        span,
        message: 'JVCTR finds an address on MPC that is beyond the microprogram',
        hint: 'fill the mapping PROM with LOAD.VCTRS, and enable only that onto MPC',
      });
    }
    return [transfer(this.counter, bitsAt(vector, 0, this.counter.width), span)];
  }

  private ban(condition: Expr, diagnostic: Omit<Diagnostic, 'severity'>): void {
    this.circuit.builder.bans.push({ condition, diagnostic: { severity: 'error', ...diagnostic } });
  }
}
