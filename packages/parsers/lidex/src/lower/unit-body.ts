/**
 * A unit's algorithm as a procedure.
 *
 * The commands of a step act at once, and those of a procedure in turn. So a variable that a step reads after assigning it is
 * read from a copy, and a go-to that other commands follow is noted, and taken at the end of the step.
 */
import {
  anyOf,
  bitLength,
  constant,
  equal,
  type Expr,
  type FacilityId,
  maskOf,
  not,
  type Procedure,
  rangeLength,
  type Ref,
  slice,
  type Step,
  TRUE,
} from '@decksmith/ir';
import { type Meter, quote } from '@decksmith/parser-kit';
import { fail, type Span } from '@decksmith/source';
import {
  type Assignment,
  childrenOf,
  type Command,
  type Expression,
  flattened,
  type Step as UnitStep,
} from '../syntax.ts';
import { isWiring } from './circuit.ts';
import { type Context, lowerCondition, lowerExpression, placeOf, targetOf } from './expressions.ts';
import { elementName } from './hierarchy.ts';
import type { Site } from './integers.ts';
import { type Carrier, countOf, type Unit } from './model.ts';
import { checkedAddress, decided, type Place, readAmong } from './places.ts';
import type { Scope } from './scope.ts';
import type { UnitCopy } from './units.ts';

type Jump = { -readonly [Key in keyof Extract<Step, { kind: 'jump' }>]: Extract<Step, { kind: 'jump' }>[Key] };

/** The go-tos of a step that wait for its end. `choice` holds the number of the last one reached, from 1. */
interface Pending {
  readonly choice: Ref | undefined;
  readonly gotos: Extract<Command, { kind: 'goto' }>[];
  /** The commands under no condition. */
  readonly outermost: ReadonlySet<Command>;
}

export class UnitBody implements Context {
  readonly scope: Scope;
  readonly meter: Meter;
  readonly result: Carrier;
  private readonly code: Step[] = [];
  private readonly elements = new Map<Carrier, Ref[]>();
  /** The values from before this step of the variables that need it. */
  private before = new Map<Carrier, Ref[]>();
  /** By variable: the bits that this step assigns under no condition. */
  private readonly certain = new Map<FacilityId, bigint>();
  /** The jumps whose `to` is still the index of a step of the unit. */
  private readonly gotos: Jump[] = [];

  constructor(
    private readonly unit: Unit,
    private readonly copy: UnitCopy,
  ) {
    this.scope = unit.scope;
    this.result = unit.result;
    this.meter = copy.circuit.reading.meter;
  }

  lower(): { procedure: Procedure; result: Ref } {
    const { unit, code, elements } = this;
    const { name, result, parameters, variables } = unit;
    for (const carrier of [result, ...parameters, ...variables])
      elements.set(carrier, this.elementsFor(carrier, 'var'));
    for (const carrier of [result, ...variables])
      for (const element of elements.get(carrier)!) this.set(element, constant(0n, element.width), carrier.name.span);
    const starts = unit.steps.map((step) => {
      const start = code.length;
      this.lowerStep(step);
      return start;
    });
    for (const jump of this.gotos) jump.to = starts[jump.to]!;
    this.copy.hasLoop ||= code.some((step, at) => step.kind === 'jump' && step.to <= at);
    const ids = parameters.map((parameter) => elements.get(parameter)![0]!.facility);
    return {
      procedure: { name: name.text, parameters: ids, steps: code, span: name.span },
      result: elements.get(result)![0]!,
    };
  }

  siteAt(span: Span): Site {
    return {
      span,
      meter: this.meter,
      keep: (value) => (isWiring(value) ? value : this.saved(value, span)),
      forbid: (condition, diagnostic) => {
        const flag = this.copy.faultFlag(`${this.unit.name.text}_fault`, diagnostic);
        this.set(flag, anyOf([flag, condition]), span);
      },
    };
  }

  read(place: Place): Expr {
    const elements = this.before.get(place.carrier) ?? this.elements.get(place.carrier)!;
    return readAmong(place, (at) => elements[at]!, this.siteAt(place.reference.span));
  }

  call(unit: Unit, values: readonly Expr[], span: Span): Expr {
    const { procedure, result } = this.copy.procedureOf(unit);
    this.code.push({ kind: 'call', procedure, values, span });
    return this.saved(result, span);
  }

  private elementsFor(carrier: Carrier, role: string): Ref[] {
    const { bits, name } = carrier;
    this.meter.spend(countOf(carrier), name.span);
    return Array.from({ length: countOf(carrier) }, (_, index) =>
      this.copy.variable(`${this.unit.name.text}_${role}_${elementName(carrier, index)}`, rangeLength(bits), name.span),
    );
  }

  private set(target: Ref, source: Expr, span: Span): void {
    this.code.push({ kind: 'assign', target: [target], source, span });
  }

  private saved(value: Expr, span: Span): Ref {
    const variable = this.copy.variable(`${this.unit.name.text}_value`, value.width, span);
    this.set(variable, value, span);
    return variable;
  }

  private jump(condition: Expr, to: number, span: Span): Jump {
    const jump: Jump = { kind: 'jump', condition, to, span };
    this.code.push(jump);
    return jump;
  }

  /** Adds code that is passed over while a condition holds. */
  private unless(condition: Expr, span: Span, addCode: () => void): void {
    const jump = this.jump(condition, 0, span);
    addCode();
    jump.to = this.code.length;
  }

  private lowerStep({ phase, commands, span }: UnitStep): void {
    if (phase)
      this.scope.diagnostics.error('misplaced', phase.span, 'a unit has no phases', { hint: 'its steps take no time' });
    this.before = new Map();
    this.certain.clear();
    for (const name of readAfterAssignment(commands)) {
      const carrier = this.scope.peek(name);
      if (carrier?.kind !== 'carrier') continue;
      const copies = this.elementsFor(carrier, 'old');
      this.elements.get(carrier)!.forEach((element, at) => this.set(copies[at]!, element, span));
      this.before.set(carrier, copies);
    }
    const count = flattened(commands)
      .slice(0, -1)
      .filter(({ kind }) => kind === 'goto').length;
    const pending: Pending = {
      choice: count ? this.saved(constant(0n, bitLength(count)), span) : undefined,
      gotos: [],
      outermost: new Set(commands),
    };
    this.lowerAll(commands, pending, true);
    pending.gotos.forEach((goto, at) => {
      const isChosen = equal(pending.choice!, constant(BigInt(at + 1), pending.choice!.width));
      this.gotos.push(this.jump(isChosen, targetOf(goto.label, this.unit), goto.span));
    });
  }

  /** @param endsStep No command of the step stands after these. */
  private lowerAll(commands: readonly Command[], pending: Pending, endsStep: boolean): void {
    commands.forEach((command, at) => {
      const isLast = endsStep && at === commands.length - 1;
      this.meter.spend(1, command.span);
      this.scope.diagnostics.attempt(() =>
        this.meter.nested(command.span, () => this.lowerCommand(command, pending, isLast)),
      );
    });
  }

  private lowerCommand(command: Command, pending: Pending, isLast: boolean): void {
    const { span } = command;
    switch (command.kind) {
      case 'assign':
        return this.assign(command, pending.outermost.has(command));
      case 'conditional':
        return this.unless(not(lowerCondition(command.condition, this)), span, () =>
          this.lowerAll(command.commands, pending, isLast),
        );
      case 'goto': {
        const to = targetOf(command.label, this.unit);
        if (isLast) this.gotos.push(this.jump(TRUE, to, span));
        else this.set(pending.choice!, constant(BigInt(pending.gotos.push(command)), pending.choice!.width), span);
        return;
      }
      case 'nop':
        return;
      case 'stop':
      case 'dump':
        fail('misplaced', span, `a unit cannot ${command.kind}`, {
          hint: 'it only computes a value; do that in a module',
        });
    }
  }

  private noteCertain(bits: Ref, target: Expression): void {
    const earlier = this.certain.get(bits.facility) ?? 0n;
    this.certain.set(bits.facility, earlier | maskOf(bits));
    if (!(earlier & maskOf(bits))) return;
    this.scope.diagnostics.warn('conflicting-drivers', target.span, `${quote(target)} is assigned twice in one step`, {
      hint: 'the commands of a step act at once, and this one wins; start a new step with a colon',
    });
  }

  private assign({ target, operator, source: node, span }: Assignment, isCertain: boolean): void {
    if (operator.type !== 'becomes')
      fail('bad-target', operator.span, `${quote(target)} does not take = in a unit`, {
        hint: 'a unit has no buses; write :=',
      });
    const place = placeOf(target, this);
    const { carrier, index, low, width } = place;
    const source = lowerExpression(node, this).bits(width);
    if (isCertain && typeof index === 'number')
      this.noteCertain(slice(this.elements.get(carrier)![index]!, low, width) as Ref, target);
    const store = (at: number | undefined, value: Expr): void => {
      if (at !== undefined) this.set(slice(this.elements.get(carrier)![at]!, low, width) as Ref, value, span);
    };
    if (typeof index === 'number') return store(index, source);
    const [address, kept] = [
      checkedAddress(place, this.saved(index, span), this.siteAt(span)),
      this.saved(source, span),
    ];
    decided(
      address,
      countOf(carrier),
      (at) => store(at, kept),
      (bit, ifSet, ifClear) => {
        this.unless(not(bit), span, ifSet);
        this.unless(bit, span, ifClear);
      },
    );
  }
}

/** The names that a step reads later in its text than it assigns to them. */
function readAfterAssignment(commands: readonly Command[]): Set<string> {
  const [assigned, found] = [new Set<string>(), new Set<string>()];
  const visit = (node: Command | Expression): void => {
    if (node.kind === 'reference' && assigned.has(node.name.text)) found.add(node.name.text);
    (node.kind === 'assign' ? [...node.target.arguments, node.source] : childrenOf(node)).forEach(visit);
    if (node.kind === 'assign') assigned.add(node.target.name.text);
  };
  commands.forEach(visit);
  return found;
}
