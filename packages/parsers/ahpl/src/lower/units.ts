/** Copies of the units that a deck defines. Each copy is a block, whose connections hold in every cycle. */
import { type Argument, concat, constant, type Expr, type Range, type Ref } from '@decksmith/ir';
import { fail, plural } from '@decksmith/source';
import { checkWidth, failTwice } from '../errors.ts';
import type { Alternative, Declaration, Loop, Node, Operation, Reference, Unit } from '../syntax.ts';
import { lowerAssignment } from './assignments.ts';
import { checkCount } from './built-ins.ts';
import { declareUnit } from './calls.ts';
import { checkPlain } from './declarations.ts';
import { valueLike } from './expressions.ts';
import { bitsOf, dimensionsOf, fromZero, integerOf, shapeOf } from './integers.ts';
import { Lowering, Scope } from './scope.ts';

interface Copy {
  /** The outputs, catenated. */
  readonly value: Expr;
  readonly columns: Range;
}

/** A block and its terminals cost as much as so many operands. */
const COST_OF_COPY = 20;
const DEEPEST = 100;

/** Uses with the same arguments share one copy. */
export function copyOf(
  unit: Unit,
  sizes: readonly bigint[],
  values: readonly Node[],
  call: Reference,
  caller: Scope,
): Copy {
  const { lowering } = caller;
  const { builder, openUnits } = lowering;
  lowering.usedUnits.add(unit);
  if (openUnits.includes(unit)) {
    fail('recursion', call.span, `${unit.name.text} contains itself`, { hint: 'repeat connections with FOR' });
  }
  // Every unit above this one would fail in the same way.
  if (openUnits.length >= DEEPEST)
    lowering.diagnostics.abort('limit', call.span, `units are nested more than ${DEEPEST} deep`);
  const numbers = numbersOf(unit, sizes, call, caller);
  const inputs = inputsOf(unit).map((input) => ({ input, dimensions: dimensionsOf(input, numbers) }));
  checkCount(values, call, inputs.length);
  const given = inputs.map(({ input, dimensions }, at) => {
    checkWidth(bitsOf(dimensions), input);
    return valueLike(values[at]!, caller, bitsOf(dimensions), input);
  });
  const key = JSON.stringify([unit.name.text, sizes, given], (_, item: unknown) =>
    typeof item === 'bigint' ? String(item) : item,
  );
  const known = caller.copies.get(key);
  if (known) return known;

  lowering.meter.spend(COST_OF_COPY, call.span);
  const parameters = inputs.map(({ input: { name }, dimensions }, at): Argument => ({
    name: name.text,
    shape: shapeOf(dimensions),
    value: caller.share(given[at]!, `${name.text}_arg`, values[at]!.span),
  }));
  const definition = unit.name.text;
  const place = { parent: caller.block, span: call.span };
  const block = builder.addBlock({ kind: 'module', name: call.name.text, definition, parameters, ...place });
  const scope = new Scope(lowering, block, numbers);
  inputs.forEach(({ input, dimensions }, at) =>
    scope.declare(input.name, { kind: 'input', value: parameters[at]!.value, ...dimensions }),
  );
  openUnits.push(unit);
  try {
    const copy = lowerUnit(unit, scope, call);
    caller.copies.set(key, copy);
    return copy;
  } finally {
    openUnits.pop();
  }
}

/** Finds the errors of a unit that nothing uses, in a design that is thrown away. */
export function checkUnit(unit: Unit, { units, diagnostics }: Lowering): void {
  if (unit.parameters) return;
  const { name } = unit;
  const { span } = name;
  const scope = new Scope(new Lowering(units, diagnostics), 0);
  scope.lowering.builder.addBlock({ kind: 'system', name: name.text, span });
  const zero: Node = { kind: 'number', token: { type: 'number', text: '0', span }, span };
  const values = inputsOf(unit).map(() => zero);
  copyOf(unit, [], values, { kind: 'reference', name, rows: null, columns: null, arguments: values, span }, scope);
}

/** A scope with the unit's parameters alone. */
function numbersOf({ name, parameters }: Unit, sizes: readonly bigint[], call: Reference, caller: Scope): Scope {
  const wanted = parameters ?? [];
  if (sizes.length !== wanted.length) {
    fail(
      'argument-count',
      call.span,
      `${name.text} has ${plural(wanted.length, 'parameter')}, but is given ${sizes.length}`,
      {
        hint: `parameters stand in braces in the declaration, as in CLUNITS: U <: ${name.text}{8}.`,
      },
    );
  }
  const scope = new Scope(caller.lowering, caller.block);
  wanted.forEach((parameter, at) => scope.declare(parameter, { kind: 'number', value: sizes[at]! }));
  return scope;
}

/** In the order of the head's list, if there is one. */
function inputsOf({ name, arguments: listed, declarations }: Unit): Declaration[] {
  const inputs = new Map<string, Declaration>();
  for (const input of declarations.filter(({ type }) => type === 'INPUTS')) {
    checkPlain(input);
    const earlier = inputs.get(input.name.text);
    if (earlier) failTwice(input.name, earlier);
    inputs.set(input.name.text, input);
  }
  if (!listed) return [...inputs.values()];
  const hint = 'the head lists the inputs, and INPUTS gives their sizes';
  const ordered = listed.map(
    ({ text, span }) => inputs.get(text) ?? fail('undeclared', span, `${text} is not among the INPUTS`, { hint }),
  );
  const extra = [...inputs.values()].find((input) => !ordered.includes(input));
  if (extra) fail('argument-count', extra.span, `${extra.name.text} is no argument of ${name.text}`, { hint });
  return ordered;
}

function lowerUnit(unit: Unit, scope: Scope, call: Reference): Copy {
  const { builder, diagnostics, driven } = scope.lowering;
  const terminals: { declaration: Declaration; value: Ref }[] = [];
  for (const declaration of unit.declarations) {
    const { type, name, span } = declaration;
    if (type === 'CLUNITS') declareUnit(declaration, scope);
    else if (type === 'OUTPUTS' || type === 'BUSES') {
      checkPlain(declaration);
      const dimensions = dimensionsOf(declaration, scope);
      checkWidth(bitsOf(dimensions), declaration);
      // With its own name, it would force a prefix on a module's facility of that name, which may be a port.
      const localName = `${name.text}_${type === 'OUTPUTS' ? 'out' : 'term'}`;
      const value = builder.addFacility({
        kind: 'terminal',
        localName,
        block: scope.block,
        shape: shapeOf(dimensions),
        span,
      });
      scope.declare(name, { kind: 'bus', value, ...dimensions });
      terminals.push({ declaration, value });
    } else if (type !== 'INPUTS') {
      fail('misplaced', span, `a unit has no ${type}`, { hint: 'it declares INPUTS, OUTPUTS, CTERMS and CLUNITS' });
    }
  }
  const outputs = terminals.filter(({ declaration }) => declaration.type === 'OUTPUTS');
  if (outputs.length === 0) {
    fail('bad-declaration', unit.name.span, `${unit.name.text} has no outputs`, { hint: 'declare them with OUTPUTS:' });
  }
  const context = call.span === unit.name.span ? undefined : { span: call.span, message: 'in this use' };
  for (const operation of unit.body) diagnostics.attempt(() => lowerConnections([operation], scope), context);

  for (const { declaration, value } of terminals.filter((one) => !driven.has(one.value.facility))) {
    if (!diagnostics.hasErrors) warnOfUndriven(declaration, scope);
    scope.connect(value, constant(0n, value.width), declaration.span);
  }
  const value = concat(outputs.map((output) => output.value));
  const [own, more] = builder.facilities[outputs[0]!.value.facility]!.shape;
  return { value, columns: own && !more && outputs.length === 1 ? own : fromZero(value.width) };
}

export function warnOfUndriven({ name }: Declaration, { lowering }: Scope): void {
  lowering.diagnostics.warn('undriven-bits', name.span, `nothing drives ${name.text}`, {
    hint: 'it is always 0; connect something to it',
  });
}

function lowerConnections(operations: readonly Operation[], scope: Scope): void {
  for (const operation of operations) {
    scope.lowering.meter.spend(1, operation.span);
    if (operation.kind === 'connection') {
      for (const one of lowerAssignment(operation, scope)) scope.lowering.builder.bodies[scope.block]!.push(one);
    } else if (operation.kind === 'if') {
      const chosen = holds(operation, scope) ? operation.then : operation.otherwise;
      scope.lowering.meter.nested(operation.span, () => lowerConnections(chosen, scope));
    } else if (operation.kind === 'for') {
      for (const inner of passesOf(operation, scope))
        scope.lowering.meter.nested(operation.span, () => lowerConnections(operation.body, inner));
    } else {
      fail('misplaced', operation.span, 'a unit has only connections', {
        hint: 'it has no storage and no steps; write =, and repeat with FOR I = 0 TO 3 CONSTRUCT ... ROF',
      });
    }
  }
}

function holds({ left, relation, right }: Alternative, scope: Scope): boolean {
  const difference = integerOf(left, scope) - integerOf(right, scope);
  return relation.includes(difference < 0n ? '<' : difference > 0n ? '>' : '=');
}

/** Without STEP, a loop counts down if its bounds do. */
function* passesOf({ variable, from, to, step, span }: Loop, scope: Scope): Generator<Scope> {
  const [first, last] = [integerOf(from, scope), integerOf(to, scope)];
  const stride = step ? integerOf(step, scope) : first <= last ? 1n : -1n;
  if (stride === 0n) fail('bad-constant', step!.span, 'a loop cannot step by 0', { hint: 'give another STEP' });
  for (let value = first; stride > 0n ? value <= last : value >= last; value += stride) {
    scope.lowering.meter.spend(1, span);
    const inner = new Scope(scope.lowering, scope.block, scope);
    inner.declare(variable, { kind: 'number', value });
    yield inner;
  }
}
