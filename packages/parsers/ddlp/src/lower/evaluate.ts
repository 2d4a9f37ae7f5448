/** Evaluates expressions, with the faults and the stores of INPUT that go with them. */
import { type Expr, FALSE, isOnes, isZero, TRUE } from '@decksmith/ir';
import { failNesting } from '@decksmith/parser-kit';
import { type Diagnostic, DiagnosticError, limits, plural, type Span } from '@decksmith/source';
import { TOO_MUCH } from '../errors.ts';
import type { Choice, Expression, Input, Network, Place } from '../resolve/model.ts';
import type { Circuit } from './circuit.ts';
import { type Effect, type Fault, faultKey, onlyIf, testsOf } from './effects.ts';
import { type Facilities, widthOf } from './facilities.ts';
import { and, below, choose, highest, isAtom, number, or, pick, resize, same, trim } from './logic.ts';
import { bitsOf, locate, type Location, read, write } from './places.ts';
import * as values from './values.ts';
import { fixed, isFixed, type Value, type Workshop } from './values.ts';

/** A terminal's value, and what can go wrong in finding it. */
export interface Evaluated {
  readonly value: Value;
  readonly faults: readonly Fault[];
}

export interface Context {
  readonly circuit: Circuit;
  readonly facilities: Facilities;
  /** The terminals that need not be expanded, since their facilities have the right values. */
  readonly settled: ReadonlyMap<Network, Evaluated>;
}

export interface Frame {
  /** Keeps the value that an expression has now. */
  readonly keep: (expr: Expr) => Expr;
  readonly emit: (effect: Effect) => void;
  readonly report: (fault: Fault) => void;
  readonly formals: readonly Value[];
  /** The conditional expressions around it have chosen it. */
  readonly guard: Expr;
  /** It stands within a conditional, or among labels. */
  readonly isConditional: boolean;
  /** An INPUT may change a facility between the reading of an operand and its use. */
  readonly stores: boolean;
  /** The terminals that this action has expanded already. */
  readonly expanded: Map<Network, Evaluated>;
  readonly depth: number;
}

/** A long series keeps its result this often, so that no expression is deep. */
const RUN = 16;

export class Evaluator implements Workshop {
  constructor(
    private readonly context: Context,
    private readonly frame: Frame,
  ) {}

  readonly share = (expr: Expr): Expr => (isAtom(expr) ? expr : this.frame.keep(expr));

  /** A certain fault is reported at once, unless the arguments that make it certain may also make it unreachable. */
  fault(condition: Expr, diagnostic: Diagnostic): void {
    const { formals, isConditional, guard, report } = this.frame;
    const { severity, code, span, message } = diagnostic;
    if (isZero(condition)) return;
    if (isOnes(condition) && severity === 'warning')
      this.context.circuit.diagnostics.warn(code, span, message, diagnostic);
    else if (isOnes(condition) && !(formals.length && isConditional)) throw new DiagnosticError([diagnostic]);
    else report({ condition: and(guard, condition), diagnostic });
  }

  evaluate(node: Expression): Value {
    const { depth } = this.frame;
    if (depth >= limits.nesting) failNesting(TOO_MUCH, node.span);
    this.context.circuit.meter.spend(1, node.span);
    return this.within({ depth: depth + 1 }).compute(node);
  }

  /** @param isKept A store comes between now and the use of the subscripts. */
  locate(place: Place, isKept = this.frame.stores): Location {
    const subscripts = [place.word, place.left, place.right].map((node) => {
      const bits = node && trim(this.evaluate(node).bits);
      return bits && (isKept ? this.kept(bits) : this.share(bits));
    });
    const { words } = place.facility;
    if (words && subscripts[0]?.op !== 'const' && !this.context.facilities.isMemory(place.facility))
      this.context.circuit.meter.spend(widthOf(words), place.span);
    return locate(place, subscripts, this);
  }

  store(location: Location, source: Value, isDelayed: boolean): void {
    const { guard, emit } = this.frame;
    const effects = write(location, source, isDelayed, this.context.facilities, this);
    onlyIf(guard, effects, location.place.span).forEach((effect) => emit(effect));
  }

  kept(expr: Expr): Expr {
    return expr.op === 'const' ? expr : this.frame.keep(expr);
  }

  /** Its value is the last that it reads. */
  input({ targets }: Input): Value {
    const { facilities } = this.context;
    const entered = targets.map((target) => {
      if (target.kind === 'self') return fixed(facilities.portOf(target));
      const location = this.locate(target, true);
      const port = facilities.portOf(target.facility, location.word?.op === 'const' ? location.word.value : undefined);
      const value = bitsOf(location, port, this);
      this.store(location, value, target.facility.sequences !== undefined);
      return value;
    });
    return entered.at(-1)!;
  }

  /** A terminal without parameters, apart from any guard. */
  isolate(network: Network): Evaluated {
    const faults = new Map<string, Fault>();
    const report = ({ condition, diagnostic }: Fault): void => {
      const before = faults.get(faultKey(diagnostic))?.condition ?? FALSE;
      faults.set(faultKey(diagnostic), { condition: this.share(or(before, condition)), diagnostic });
    };
    const bits = this.within({ guard: TRUE, report }).expand(network, []);
    return { value: fixed(bits), faults: [...faults.values()] };
  }

  private within(changes: Partial<Frame>): Evaluator {
    // Spelt out, since every node makes one and a spread is several times slower.
    const { keep, emit, report, formals, guard, isConditional, stores, expanded, depth } = this.frame;
    const frame = { keep, emit, report, formals, guard, isConditional, stores, expanded, depth };
    return new Evaluator(this.context, Object.assign(frame, changes));
  }

  private compute(node: Expression): Value {
    switch (node.kind) {
      case 'constant':
        return fixed(node.value);
      case 'formal':
        return this.frame.formals[node.index]!;
      case 'place': {
        const value = read(this.locate(node), this.context.facilities, this);
        return this.frame.stores ? { ...value, bits: this.kept(value.bits) } : value;
      }
      case 'input':
        return this.input(node);
      case 'network':
        return this.network(node.network, node.values, node.span);
      case 'unary':
        return values.applyUnary(node.sign, this.evaluate(node.operand), this);
      case 'reduction':
        return values.applyReduction(node.sign, this.evaluate(node.operand), this);
      case 'series':
        return node.rest.reduce((left, { sign, operand }, at) => {
          const before = at % RUN === RUN - 1 ? this.shared(left) : left;
          return values.applyBinary(sign, before, this.evaluate(operand), node.span, this);
        }, this.evaluate(node.first));
      case 'choice':
        return this.choice(node);
    }
  }

  private shared(value: Value): Value {
    return { ...value, bits: this.share(value.bits) };
  }

  private network(network: Network, actuals: readonly Expression[], span: Span): Value {
    const { expanded, stores, guard, report } = this.frame;
    let known = this.context.settled.get(network) ?? expanded.get(network);
    if (!known && (network.formals || stores)) {
      const formals = actuals.map((actual) => this.shared(this.evaluate(actual)));
      return fixed(this.expand(network, formals));
    }
    if (!known) {
      const { value, faults } = this.isolate(network);
      expanded.set(network, (known = { value: this.shared(value), faults }));
    }
    this.context.circuit.meter.spend(known.faults.length, span);
    for (const { condition, diagnostic } of known.faults) report({ condition: and(guard, condition), diagnostic });
    return known.value;
  }

  private expand({ name, bits, value: node, span }: Network, formals: readonly Value[]): Expr {
    const isConditional = this.frame.isConditional && this.frame.formals.length > 0;
    const inner = this.within({ formals, isConditional });
    const [value, width] = [inner.evaluate(node), widthOf(bits)];
    const message = `${name} has ${plural(width, 'bit')}, but its function has ${isFixed(value) ? value.bits.width : 'another length'}`;
    const hint = 'bits are dropped or zeros are added on the left; declare its length, or say so with TAIL or CON';
    values.warnOfLengths(value.length, number(width), span, message, hint, inner);
    return resize(value.bits, width);
  }

  private choice({ selector, cases }: Choice<Expression>): Value {
    const subject = this.share(trim(this.evaluate(selector).bits));
    if (subject.op === 'const') return this.evaluate(cases[Number(subject.value) - 1] ?? cases.at(-1)!);
    const count = Math.min(cases.length - 1, Number(highest(subject)));
    const listed = Array.from({ length: count }, (_, at) => at + 1);
    const results = testsOf(subject, listed).map((test, at) =>
      this.within({ guard: and(this.frame.guard, test), isConditional: true }).evaluate(
        cases.at(at < count ? at : -1)!,
      ),
    );
    const select = (parts: readonly Expr[]): Expr => {
      const width = parts.reduce((most, part) => Math.max(most, part.width), 1);
      const part = (at: number): Expr => resize(parts.at(at)!, width);
      if (count === 1) return choose(same(subject, number(1)), part(0), part(1));
      const chosen = pick(subject, 1, count, (at) => part(at - 1));
      return choose(or(same(subject, number(0)), below(number(count), subject)), part(-1), chosen);
    };
    const bits = select(results.map((result) => result.bits));
    if (results.every((result) => isFixed(result) && result.bits.width === bits.width)) return fixed(bits);
    return { bits: this.share(bits), length: this.share(select(results.map(({ length }) => length))) };
  }
}
