import { type Expr, isOnes, rangeLength } from '@decksmith/ir';
import { type Meter, quote } from '@decksmith/parser-kit';
import { didYouMean, fail, plural, type Span } from '@decksmith/source';
import { checkWidth } from '../errors.ts';
import type { Token } from '../lexer.ts';
import type { Expression, Reference } from '../syntax.ts';
import { constantOf, type Integer, literal, type Site, unsigned, widthOf } from './integers.ts';
import { type Algorithm, type Carrier, nounOf, type Unit } from './model.ts';
import { BINARY, truthOf, UNARY } from './operators.ts';
import { addressOf, fieldOf, indexOf, type Place, subscriptOf } from './places.ts';
import { numberOf, type Scope } from './scope.ts';

/** What an expression needs of the module or the unit in which it stands. */
export interface Context {
  readonly scope: Scope;
  readonly meter: Meter;
  /** In a unit, the variable that bears its name. */
  readonly result?: Carrier;
  siteAt(span: Span): Site;
  read(place: Place): Expr;
  call(unit: Unit, values: readonly Expr[], span: Span): Expr;
}

export function lowerExpression(node: Expression, context: Context): Integer {
  const { meter } = context;
  meter.spend(1, node.span);
  return meter.nested(node.span, () => {
    switch (node.kind) {
      case 'number':
        return literal(numberOf(node.token));
      case 'reference':
        return lowerReference(node, context);
      case 'unary':
        return UNARY[node.operator.text]!(lowerExpression(node.operand, context), context.siteAt(node.span));
      case 'binary': {
        const [left, right] = [lowerExpression(node.left, context), lowerExpression(node.right, context)];
        const result = BINARY[node.operator.text]!(left, right, context.siteAt(node.span));
        if (node.operator.type === 'relation' && result.min === result.max) {
          warnOfComplement(node.left, left, context);
          warnOfComplement(node.right, right, context);
        }
        return result;
      }
    }
  });
}

export function lowerCondition(node: Expression, context: Context): Expr {
  const value = lowerExpression(node, context);
  const truth = truthOf(value);
  if (isOnes(truth)) warnOfComplement(node, value, context);
  return truth;
}

/** For a `not` that has made a test constant. */
function warnOfComplement(node: Expression, { min, max }: Integer, { scope }: Context): void {
  if (node.kind !== 'unary' || node.operator.type !== 'NOT' || max >= 0n || min === max) return;
  scope.diagnostics.warn(
    'constant-test',
    node.span,
    `${quote(node)} is always negative, so this test has one outcome`,
    {
      hint: `not inverts the zeros in front too; test ${quote(node.operand)} == 0, or cut the complement with and`,
    },
  );
}

function lowerReference(node: Reference, context: Context): Integer {
  const entry = context.scope.get(node.name);
  if (entry.kind === 'unit') return unsigned(lowerCall(entry, node, context));
  if (node.arguments.length > 0 && entry === context.result) {
    fail('recursion', node.span, `${node.name.text} calls itself`, {
      hint: 'a unit is logic; write a loop with a go-to',
    });
  }
  if (entry.kind !== 'constant') return unsigned(context.read(placeOf(node, context)));
  if (node.arguments.length === 0 && !node.bits) return literal(entry.value);
  fail('bad-reference', node.span, `${node.name.text} is a constant, which has no elements or bits`, {
    hint: 'take bits of it with shr and and',
  });
}

function lowerCall(unit: Unit, node: Reference, context: Context): Expr {
  const { name, parameters } = unit;
  if (name.span.start > node.span.start) {
    fail('undeclared', node.name.span, `the unit ${name.text} is used before it is described`, {
      hint: 'move it above the first unit or module that uses it',
    });
  }
  if (node.arguments.length !== parameters.length) {
    fail(
      'argument-count',
      node.span,
      `${name.text} takes ${plural(parameters.length, 'value')}, but is given ${node.arguments.length}`,
      {
        hint: `write ${name.text}(${parameters.map((parameter) => parameter.name.text).join(', ')})`,
      },
    );
  }
  if (node.bits)
    fail('bad-reference', node.bits.span, 'the call of a unit has no bitfield', {
      hint: 'take bits of it with shr and and',
    });
  const values = parameters.map(({ bits }, at) =>
    lowerExpression(node.arguments[at]!, context).bits(rangeLength(bits)),
  );
  return context.call(unit, values, node.span);
}

export function placeOf(reference: Reference, context: Context): Place {
  const { name, span } = reference;
  const entry = context.scope.get(name);
  if (entry.kind !== 'carrier' && entry.kind !== 'alias') {
    fail('bad-reference', name.span, `${name.text} is ${nounOf(entry)}, not a register or a bus`, {
      hint:
        entry.kind === 'part'
          ? 'connect its carrier to one of this module, and name that'
          : 'only a carrier takes a value',
    });
  }
  const carrier = entry.kind === 'alias' ? entry.carrier : entry;
  const field = fieldOf(entry, reference.bits, context.scope);
  const node = subscriptOf(carrier, reference);
  if (!node) return { ...field, carrier, reference, index: 0 };
  const subscript = lowerExpression(node, context);
  const fixed = constantOf(subscript);
  const index =
    fixed === undefined ? addressOf(carrier, subscript, context.siteAt(span)) : indexOf(carrier, fixed, node);
  return { ...field, carrier, reference, index };
}

/** The value of an expression in a connection or an initialization. */
export function constantIn(node: Expression, scope: Scope, meter: Meter): bigint {
  const refuse = (): never =>
    fail('not-constant', node.span, `${quote(node)} is not constant`, {
      hint: 'use only numbers, constants and the variables of for',
    });
  const siteAt = (span: Span): Site => ({ span, meter, keep: refuse, forbid: refuse });
  const value = lowerExpression(node, { scope, meter, siteAt, read: refuse, call: refuse });
  checkWidth(widthOf(value), node);
  return constantOf(value) ?? refuse();
}

/** The index of the step that a go-to names. */
export function targetOf(label: Token, { labels }: Algorithm): number {
  return (
    labels.get(label.text) ??
    fail('undeclared', label.span, `no step has the label ${label.text}`, {
      hint: didYouMean(label.text, labels.keys()) ?? 'a go-to stays within its own behavior',
    })
  );
}
