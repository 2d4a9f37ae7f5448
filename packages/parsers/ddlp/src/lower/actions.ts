/** Turns actions into effects. An operation becomes one procedure for each set of lengths and constants that it is given. */
import { bitLength, type Expr, type Ref, TRUE } from '@decksmith/ir';
import { failNesting } from '@decksmith/parser-kit';
import { type Label, limits, type Span } from '@decksmith/source';
import { quote, TOO_MUCH } from '../errors.ts';
import { LONGEST } from '../resolve/constants.ts';
import type { Action, Choice, Operation } from '../resolve/model.ts';
import type { Effect, Procedure } from './effects.ts';
import { type Context, Evaluator } from './evaluate.ts';
import * as logic from './logic.ts';
import { below, number, resize, trim } from './logic.ts';
import { fixed, isFixed, lengthText, type Value, warnOfLengths } from './values.ts';

interface Site {
  readonly formals: readonly Value[];
  readonly isConditional: boolean;
  /** A jump may lead into a case that its selector never chooses. */
  readonly hasLabels: boolean;
  readonly depth: number;
  /** The forms of the arguments in each open call of this operation, outermost first. */
  readonly calls: readonly (readonly string[])[];
  readonly owner: Operation | undefined;
  readonly caller: Label | undefined;
}

/** The form of an argument that may have any length. */
const ANY = 'any';

export class Actions {
  private readonly procedures = new Map<string, Procedure>();
  private deepest = 0;

  constructor(private readonly context: Context) {}

  ofState(body: readonly Action[]): Effect[] {
    const site = { formals: [], isConditional: false, hasLabels: false, depth: 0, calls: [] };
    return this.lower(body, { ...site, owner: undefined, caller: undefined });
  }

  private lower(actions: readonly Action[], site: Site, effects: Effect[] = []): Effect[] {
    const { circuit } = this.context;
    for (const action of actions) {
      const { span } = action;
      const emit = (effect: Effect): void => {
        circuit.meter.spend(1, span);
        effects.push(effect);
      };
      const keep = (value: Expr): Ref => {
        const temporary = circuit.temporary(value.width);
        emit({ kind: 'let', temporary, value, span });
        return temporary;
      };
      const evaluator = new Evaluator(this.context, {
        ...{ keep, emit, report: (fault) => emit({ kind: 'fault', ...fault, span }) },
        ...{ formals: site.formals, isConditional: site.isConditional, depth: site.depth, guard: TRUE },
        ...{ stores: action.stores ?? false, expanded: new Map() },
      });
      circuit.diagnostics.attempt(
        () => this.action(action, site, evaluator).forEach((effect) => emit(effect)),
        site.caller,
      );
    }
    return effects;
  }

  private action(action: Action, site: Site, evaluator: Evaluator): readonly Effect[] {
    const { span } = action;
    switch (action.kind) {
      case 'store':
        store(action, evaluator);
        return [];
      case 'input':
        evaluator.input(action);
        return [];
      case 'output': {
        const items = action.items.map((item) => ({ label: quote(item), value: evaluator.evaluate(item).bits }));
        return [{ kind: 'show', items, span }];
      }
      case 'time': {
        const value = evaluator.share(trim(evaluator.evaluate(action.value).bits));
        this.context.circuit.timeWidth = Math.max(this.context.circuit.timeWidth, value.width);
        return [{ kind: 'time', value, span }];
      }
      case 'call': {
        const values = action.values.map((value) => evaluator.evaluate(value));
        return [this.call(action.operation, values, site, evaluator, span)];
      }
      case 'choice':
        return this.choice(action, site, evaluator);
      case 'label':
      case 'jump':
        return [action];
      case 'goto':
      case 'enter':
      case 'return':
      case 'level':
        return [{ kind: 'move', move: action, span }];
    }
  }

  private choice({ selector, cases, span }: Choice<readonly Action[]>, site: Site, evaluator: Evaluator): Effect[] {
    const bits = trim(evaluator.evaluate(selector).bits);
    const inner = { ...site, depth: this.reach(site.depth + 1, span) };
    if (bits.op === 'const' && !site.hasLabels)
      return this.lower(cases[Number(bits.value) - 1] ?? cases.at(-1)!, inner);
    const subject = cases.length > 2 ? evaluator.share(bits) : bits;
    const count = site.hasLabels ? cases.length - 1 : Math.min(cases.length - 1, Number(logic.highest(subject)));
    const lists = [...cases.slice(0, count), cases.at(-1)!];
    const bodies = lists.map((list) => this.lower(list, { ...inner, isConditional: true }));
    return [{ kind: 'branch', subject, values: Array.from({ length: count }, (_, at) => at + 1), bodies, span }];
  }

  private call(operation: Operation, actuals: readonly Value[], site: Site, evaluator: Evaluator, span: Span): Effect {
    const calls = operation === site.owner ? site.calls : [];
    const forms = formsOf(operation, actuals, calls);
    const passed = actuals.map((actual, at): Expr[] => {
      const { bits, length } = actual;
      if (forms[at] !== ANY) return forms[at]!.includes('=') ? [] : isFixed(actual) ? [bits] : [bits, lengthOf(actual)];
      const message = `the argument for ${operation.formals[at]!} has grown beyond ${LONGEST} bits, and loses the leftmost`;
      const hint = 'each (+) and (-) adds a bit; keep its length with TAIL';
      evaluator.fault(below(number(LONGEST), length), {
        severity: 'warning',
        code: 'width-mismatch',
        span,
        message,
        hint,
      });
      return [resize(bits, LONGEST), resize(logic.least(length, number(LONGEST)), bitLength(LONGEST))];
    });

    const key = `${operation.name}(${forms.join()})`;
    let procedure = this.procedures.get(key);
    if (!procedure) {
      const { name, body, hasLabels, isRecursive } = operation;
      const parameters = passed.map((parts) => parts.map(({ width }) => this.context.circuit.temporary(width)));
      const formals = parameters.map(([bits, length], at) =>
        bits ? { ...fixed(bits), ...(length && { length }) } : actuals[at]!,
      );
      const mayRepeat = hasLabels || isRecursive;
      procedure = { name, parameters: parameters.flat(), effects: [], mayRepeat, height: 1, span: operation.span };
      this.procedures.set(key, procedure);
      const [outer, depth] = [this.deepest, site.depth + 1];
      this.deepest = 0;
      const caller = formals.length ? { span, message: 'with these arguments' } : undefined;
      const inner = {
        formals,
        isConditional: hasLabels,
        hasLabels,
        calls: [...calls, forms],
        owner: operation,
        caller,
      };
      this.lower(body, { ...inner, depth: this.reach(depth, span) }, procedure.effects);
      [procedure.height, this.deepest] = [this.deepest - site.depth, outer];
    }
    this.reach(site.depth + procedure.height, span);
    return { kind: 'call', procedure, values: passed.flat(), span };
  }

  private reach(depth: number, span: Span): number {
    if (depth > limits.nesting) failNesting(TOO_MUCH, span);
    this.deepest = Math.max(this.deepest, depth);
    return depth;
  }
}

const lengthOf = ({ bits, length }: Value): Expr => resize(length, bitLength(bits.width));

/** An argument such as `N (-) 1` is longer in each recursive call, so its third form is one that has all lengths. */
function formsOf({ isRecursive }: Operation, actuals: readonly Value[], calls: Site['calls']): string[] {
  return actuals.map((actual, at) => {
    const { bits } = actual;
    const known = bits.op === 'const' && !isRecursive ? `=${bits.value}` : '';
    const form = isFixed(actual) ? `${bits.width}${known}` : `up to ${bits.width}`;
    const earlier = new Set(calls.map((forms) => forms[at]));
    return earlier.has(ANY) || (earlier.size >= 2 && !earlier.has(form)) ? ANY : form;
  });
}

function store({ targets, source, span }: Extract<Action, { kind: 'store' }>, evaluator: Evaluator): void {
  // With two targets, the store to one must not change what the other gets.
  const isKept = targets.length > 1 && targets.some(({ isDelayed }) => !isDelayed);
  const locations = targets.map(({ place }) => evaluator.locate(place, isKept || undefined));
  const whole = evaluator.evaluate(source);
  const length = locations.map((location) => location.length).reduce((a, b) => trim(logic.plus(a, b)));
  const names = targets.map(({ place }) => quote(place)).join(' CON ');
  const message =
    length.op === 'const' && isFixed(whole)
      ? `${quote(source)} has ${lengthText(whole)}, but ${names} has ${length.value}`
      : `${quote(source)} and ${names} have different lengths`;
  const hint = 'a longer value loses its leftmost bits, and a shorter one leaves those of the target; use TAIL or CON';
  warnOfLengths(length, whole.length, span, message, hint, evaluator);

  const [right, left] = locations.toReversed();
  const bits = isKept ? evaluator.kept(whole.bits) : left ? evaluator.share(whole.bits) : whole.bits;
  evaluator.store(right!, { ...whole, bits }, targets.at(-1)!.isDelayed);
  if (!left) return;
  const rest = logic.minus(logic.greatest(whole.length, right!.length), right!.length);
  const value = { bits: logic.shift('right', bits, right!.length, evaluator.share), length: evaluator.share(rest) };
  evaluator.store(left, value, targets[0]!.isDelayed);
}
