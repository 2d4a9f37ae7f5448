import {
  bitLength,
  constant,
  type Expr,
  plainShape,
  reduce,
  type Ref,
  type Statement,
  subtract,
  transfer,
  TRUE,
} from '@decksmith/ir';
import { fail, limits } from '@decksmith/source';
import type { Declaration } from '../syntax.ts';
import { numberOf } from './integers.ts';
import type { Scope } from './scope.ts';

function periodsOf({ name, rows, columns, arguments: values, definition, parameters, span }: Declaration): bigint {
  const hint = `write ${name.text}(3) for one that lasts three clock periods`;
  if (rows ?? columns) fail('unsupported', span, 'a one-shot with rows or columns is not supported', { hint });
  const [length, ...more] = values ?? [];
  const periods = !length ? 1n : length.kind === 'number' ? numberOf(length.token) : 0n;
  if (periods < 1n || more.length > 0 || (definition ?? parameters))
    fail('bad-declaration', span, `${name.text} needs a number of periods, of at least 1`, { hint });
  if (periods > limits.cycles) fail('limit', span, `${name.text} lasts more than ${limits.cycles} periods`);
  return periods;
}

/** A flip-flop that a transfer of 1 sets for some periods, which a counter beside it counts down. */
export function declareOneShot(declaration: Declaration, scope: Scope): void {
  const { name, span } = declaration;
  const { block, lowering } = scope;
  const periods = periodsOf(declaration);
  const register = (localName: string, width: number): Ref =>
    lowering.builder.addFacility({ kind: 'register', initial: 0n, localName, block, shape: plainShape(width), span });
  const choice = (condition: Expr, then: Statement[], otherwise: Statement[]): Statement => ({
    kind: 'if',
    condition,
    then,
    otherwise,
    span,
  });

  const value = register(name.text, 1);
  const trigger = scope.generate(`${name.text}_fire`, 1, span);
  const only = { left: 0, right: 0 };
  scope.declare(name, { kind: 'oneShot', value, trigger, rows: only, columns: only });
  const body = lowering.builder.bodies[block]!;
  if (periods === 1n) return void body.push(transfer(value, trigger, span));
  const left = register(`${name.text}_left`, bitLength(periods - 1n));
  const isRunning = reduce('or', left);
  const countDown = choice(isRunning, [transfer(left, subtract(left, constant(1n, left.width)), span)], []);
  const start = [transfer(value, TRUE, span), transfer(left, constant(periods - 1n, left.width), span)];
  body.push(choice(trigger, start, [transfer(value, isRunning, span), countDown]));
}
