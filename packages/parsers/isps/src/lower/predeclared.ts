import { type Act, constant, isZero, not, reduce, subtract } from '@decksmith/ir';
import { fail } from '@decksmith/source';
import type { Node, Reference } from '../syntax.ts';
import { lowerCondition } from './behaviour.ts';
import type { Code } from './code.ts';
import { ban, type Context, setRunning } from './context.ts';
import { lowerValue } from './expressions.ts';

/** It stands around the whole of each process. */
export const stopLabel = (context: Context): number => context.label('stop');

export function callPredeclared(code: Code, { name: { text: name }, actuals, span }: Reference): void {
  const { context } = code;
  const isTimed = name === 'WAIT' || name === 'DELAY';
  if (actuals?.length !== Number(isTimed)) {
    fail('argument-count', span, `${name} takes ${isTimed ? 'one parameter' : 'an empty list of parameters'}`, {
      hint: `write ${name}(${isTimed ? 'X' : ''})`,
    });
  }
  if (name === 'STOP') {
    context.spend(context.flags.size, span);
    code.emit(setRunning([...context.flags.values()], false, span));
    code.emit({ kind: 'leave', label: stopLabel(context), span });
  } else if (name === 'UNDEFINED') {
    code.emit(
      ban({
        severity: 'warning',
        code: 'undefined-result',
        span,
        message: 'UNDEFINED() is called',
        hint: 'it may change any carrier, and here changes none',
      }),
    );
  } else if (name === 'UNPREDICTABLE') {
    code.emit(
      ban({
        severity: 'error',
        code: 'unpredictable',
        span,
        message: 'UNPREDICTABLE() is called',
        hint: 'the description does not say what happens next',
      }),
    );
  } else if (isTimed) {
    const label = context.label();
    const again: Act = { kind: 'restart', label, span };
    const body = name === 'WAIT' ? waiting(code, actuals[0]!, again) : counting(code, actuals[0]!, again);
    code.emit({ kind: 'labelled', label, body, span });
  }
}

function waiting(code: Code, node: Node, again: Act): Act[] {
  const { span } = again;
  return code.collect(() =>
    code.emit({ kind: 'if', condition: not(lowerCondition(code, node)), then: [again], otherwise: [], span }),
  );
}

function counting(code: Code, node: Node, again: Act): Act[] {
  const { span } = again;
  const cycles = lowerValue(code, node);
  if (isZero(cycles)) return [];
  const left = code.copy(cycles, span);
  const count: Act = { kind: 'assign', target: [left], source: subtract(left, constant(1n, left.width)), span };
  return [{ kind: 'if', condition: reduce('or', left), then: [count, again], otherwise: [], span }];
}
