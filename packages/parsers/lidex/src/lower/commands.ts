/** The commands of a module's step. */
import {
  allOf,
  bitLength,
  connect,
  constant,
  type Expr,
  type FacilityId,
  memoryWord,
  not,
  rangeLength,
  type Ref,
  slice,
  type Statement,
  transfer,
  TRUE,
  visitExpr,
} from '@decksmith/ir';
import { type Meter, quote } from '@decksmith/parser-kit';
import { fail, type Span } from '@decksmith/source';
import { type Assignment, type Command, type Conditional, flattened } from '../syntax.ts';
import type { Net } from './carriers.ts';
import { isWiring } from './circuit.ts';
import { itemsOf } from './dumps.ts';
import { type Context, lowerCondition, lowerExpression, placeOf, targetOf } from './expressions.ts';
import type { Site } from './integers.ts';
import type { Machine } from './machine.ts';
import { nounOf, type Unit } from './model.ts';
import { checkedAddress, type Field, type Place, readAmong } from './places.ts';
import type { Scope } from './scope.ts';
import { callUnit } from './units.ts';

interface Guarded {
  /** The conditions around it within its step. */
  readonly when: Expr;
  readonly span: Span;
}

export interface Jump extends Guarded {
  readonly to: number;
}

export interface Write extends Guarded, Field {
  readonly memory: FacilityId;
  readonly address: Expr;
  readonly source: Expr;
  /** Where its statement belongs. */
  readonly branch: Branch;
}

/** A step, with those of its commands that are lowered together once all are known. */
export interface Effects {
  readonly name: string;
  /** 1 in each clock cycle of the step. */
  readonly active: Expr;
  /** 1 in the last of them. */
  readonly enable: Expr;
  /** It has more than one. */
  readonly isLong: boolean;
  readonly jumps: Jump[];
  readonly stores: Write[];
}

/** A condition of more operations than this gets a terminal, since go-tos and checks repeat it. */
const MOST_REPEATED = 24;

const drivesBus = (command: Command): boolean => command.kind === 'assign' && command.operator.type === 'equals';

function partsOf(value: Expr): Expr[] {
  const parts: Expr[] = [];
  visitExpr(value, (part) => parts.push(part));
  return parts;
}

/** The commands of a step that stand under the same conditions. */
export class Branch implements Context {
  readonly scope: Scope;
  readonly meter: Meter;

  /** @param isForBus Its expressions decide the value of a bus, so they are read as the step begins. */
  constructor(
    private readonly machine: Machine,
    private readonly effects: Effects,
    readonly body: Statement[],
    private readonly when: Expr,
    private readonly isForBus: boolean,
  ) {
    this.scope = machine.module.scope;
    this.meter = machine.circuit.reading.meter;
  }

  lowerAll(commands: readonly Command[]): void {
    for (const command of commands) {
      this.meter.spend(1, command.span);
      this.scope.diagnostics.attempt(() => this.meter.nested(command.span, () => this.lower(command)));
    }
  }

  siteAt(span: Span): Site {
    const { bans } = this.machine.circuit.builder;
    return {
      span,
      meter: this.meter,
      keep: (value) => this.keep(value, span),
      forbid: (condition, diagnostic) => bans.push({ condition: allOf([this.evaluated(), condition]), diagnostic }),
    };
  }

  read(place: Place): Expr {
    const { machine, isForBus } = this;
    const { carrier, index, low, width, reference } = place;
    if (isForBus && carrier.type !== 'var') {
      fail(
        'misplaced',
        reference.span,
        `${quote(reference)} is on ${nounOf(carrier)}, and no bus may depend on a bus`,
        {
          hint: 'the value of a bus, its subscript and the conditions around it read only registers; connect the two, or go through a register',
        },
      );
    }
    const storage = machine.carriers.of(machine.instance, carrier);
    if ('memory' in storage) return slice(memoryWord(storage.memory, rangeLength(carrier.bits), index), low, width);
    const valueOf = (net: Net): Expr => (isForBus && this.effects.isLong ? machine.steady(net) : net.value);
    return readAmong(place, (at) => valueOf(storage.nets[at]!), this.siteAt(reference.span));
  }

  call(unit: Unit, values: readonly Expr[], span: Span): Expr {
    const { circuit, instance } = this.machine;
    const given = values.map((value) =>
      partsOf(value).some(({ op }) => op === 'read') ? this.keep(value, span) : value,
    );
    return callUnit(unit, given, this.evaluated(), { block: instance.block, span }, circuit);
  }

  /** Logic is cheaper without conditions. But a memory is read only under them, so that it needs no further port. */
  keep(value: Expr, span: Span): Expr {
    if (isWiring(value)) return value;
    const { circuit, instance } = this.machine;
    const terminal = circuit.terminal(`${this.effects.name}_value`, value.width, { block: instance.block, span });
    if (partsOf(value).some(({ op }) => op === 'read')) this.body.push(connect(terminal, value, span));
    else circuit.always(instance.block, connect(terminal, value, span));
    return terminal;
  }

  /** 1 in the clock cycles in which its expressions count. */
  private evaluated(): Expr {
    return allOf([this.effects.active, this.when, this.isForBus ? TRUE : this.effects.enable]);
  }

  private reading(isForBus: boolean): Branch {
    return new Branch(this.machine, this.effects, this.body, this.when, isForBus);
  }

  private lower(command: Command): void {
    const { machine, effects, when } = this;
    const { span } = command;
    switch (command.kind) {
      case 'assign':
        return this.reading(drivesBus(command)).assign(command);
      case 'conditional':
        return this.reading(flattened(command.commands).some(drivesBus)).choose(command);
      case 'goto':
        effects.jumps.push({ when, span, to: targetOf(command.label, machine.module) });
        break;
      case 'stop':
        this.body.push(transfer(machine.circuit.stopFlag(span), TRUE, span, effects.enable));
        break;
      case 'dump':
        machine.dumps.push({ when: this.evaluated(), items: itemsOf(command, machine), span });
        break;
      case 'nop':
    }
  }

  private choose({ commands, condition: node, span }: Conditional): void {
    const small = (value: Expr): Expr => (partsOf(value).length > MOST_REPEATED ? this.keep(value, node.span) : value);
    const condition = small(this.scope.diagnostics.attempt(() => lowerCondition(node, this)) ?? TRUE);
    const then: Statement[] = [];
    this.body.push({ kind: 'if', condition, then, otherwise: [], span });
    new Branch(this.machine, this.effects, then, allOf([this.when, condition]), false).lowerAll(commands);
  }

  private assign({ target, operator, source: node, span }: Assignment): void {
    const { machine, effects, body, when } = this;
    const place = placeOf(target, this);
    const { carrier, index, low, width } = place;
    if ((carrier.type !== 'var') !== this.isForBus) {
      fail(
        'bad-target',
        operator.span,
        `${quote(target)} is ${nounOf(carrier)}, which does not take ${operator.text}`,
        {
          hint: 'a register is assigned with := and a bus with =',
        },
      );
    }
    const source = lowerExpression(node, this).bits(width);
    const storage = machine.carriers.of(machine.instance, carrier);
    if ('memory' in storage) {
      const address = typeof index === 'number' ? constant(BigInt(index), bitLength(index)) : index;
      effects.stores.push({ memory: storage.memory, address, source, low, width, when, span, branch: this });
      return;
    }
    const action = (net: Net, value: Expr): Statement => {
      const bits = slice(machine.carriers.targetOf(net), low, width) as Ref;
      if (net.type === 'var') return transfer(bits, value, span, effects.enable);
      return connect(bits, net.type === 'onebus' ? not(value) : value, span);
    };
    if (typeof index === 'number') {
      body.push(action(storage.nets[index]!, source));
      return;
    }
    const [subject, kept] = [checkedAddress(place, index, this.siteAt(span)), this.keep(source, span)];
    const cases = storage.nets
      .slice(0, 2 ** subject.width)
      .map((net, at) => ({ values: [BigInt(at)], body: [action(net, kept)] }));
    body.push({ kind: 'select', subject, cases, otherwise: [], span });
  }
}
