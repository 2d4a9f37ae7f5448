/**
 * The deck's own operators. Each use is a copy in logic: the statements run once, from the top, on values rather than
 * on storage. A body has no way back to an earlier statement, so that always ends.
 */
import {
  allOf,
  anyOf,
  concat,
  constant,
  type Expr,
  isOnes,
  isZero,
  mux,
  not,
  shapeWidth,
  slice,
  TRUE,
} from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { type DiagnosticList, fail, type Span } from '@decksmith/source';
import { failQuietly } from '../errors.ts';
import { keyOf, type Token, tokenize } from '../lexer.ts';
import type { Unit } from '../outline.ts';
import { parse, parseBody } from '../parse.ts';
import { type Application, descendants, type Labelled, type Node, type Replacement } from '../syntax.ts';
import { checkOperands, isStandard } from './built-ins.ts';
import type { Scope } from './circuit.ts';
import { declareDevices, shapeOf } from './declarations.ts';
import { type Device, type Devices, nounOf } from './devices.ts';
import { lowerCondition, lowerInto, lowerValue, widened } from './expressions.ts';
import { Namespace } from './names.ts';
import { networkValue } from './networks.ts';
import { resolve, type Run, select } from './references.ts';
import { partsOfTarget, splitSource } from './statements.ts';

export interface Operator {
  readonly name: Token;
  readonly parameters: readonly Device[];
  readonly locals: Devices;
  readonly statements: readonly Labelled[];
}

export function declareOperators(units: readonly Unit[], diagnostics: DiagnosticList): Namespace<Operator> {
  const operators = new Namespace<Operator>(diagnostics);
  for (const unit of units) {
    const operator = diagnostics.attempt(() => operatorOf(unit, diagnostics));
    if (operator) operators.declare(operator);
    else for (const token of tokenize(unit.heading)) if (token.text.startsWith('.')) operators.lose(token);
  }
  return operators;
}

function operatorOf(unit: Unit, diagnostics: DiagnosticList): Operator {
  const body = parseBody(unit, diagnostics);
  const { operator: name, parameters: heads } = parse('heading', unit.heading);
  if (isStandard(keyOf(name))) {
    diagnostics.warn('redefined-operator', name.span, `${name.text} is built in, and this definition takes its place`, {
      hint: 'CDL forbids that; give the operator another name',
    });
  }
  const parameters = heads.map((head): Device => ({
    kind: 'register',
    name: head.name,
    shape: shapeOf(head, 'register', diagnostics),
  }));
  const locals = declareDevices(body, diagnostics, parameters);
  for (const device of locals.devices.all) {
    if (device.kind === 'register' || device.kind === 'network' || device.kind === 'bus') continue;
    fail('misplaced', device.name.span, `an operator cannot have a ${nounOf(device)}`, {
      hint: 'declare it in the main design',
    });
  }
  if (!body.isWhole) failQuietly();
  const { statements } = body;
  const labelled = statements.find(({ label }) => label);
  if (labelled) {
    fail('misplaced', labelled.span, "an operator's statements have blank labels", {
      hint: 'write //IF(CONDITION)THEN(...); they run once, from the top',
    });
  }
  if (!descendants(statements.flatMap((statement) => statement.body)).some(({ kind }) => kind === 'return'))
    fail('syntax', name.span, `${name.text} has no RETURN`, { hint: 'write //EXPRESSION,RETURN' });
  return { name, parameters, locals, statements };
}

export function callOperator(operator: Operator, node: Application, scope: Scope): Expr {
  const { name, parameters } = operator;
  checkOperands(node, parameters.length);
  const values = parameters.map((parameter, at) =>
    lowerInto(node.operands[at]!, scope, shapeWidth(parameter.shape), `${parameter.name.text} of ${name.text}`),
  );
  return expand(operator, values, scope, node.span);
}

/** Reports the faults of an operator that nothing uses. */
export function checkOperator(operator: Operator, scope: Scope): void {
  const zeros = operator.parameters.map(({ shape }) => constant(0n, shapeWidth(shape)));
  scope.circuit.rehearse(() => expand(operator, zeros, scope, operator.name.span));
}

function expand(operator: Operator, values: readonly Expr[], scope: Scope, span: Span): Expr {
  const { open, used } = scope.circuit;
  if (open.has(operator)) {
    fail('recursion', span, `${operator.name.text} uses itself`, {
      hint: 'an operator is logic, so each use must come to an end',
    });
  }
  used.add(operator);
  open.add(operator);
  try {
    return new Expansion(operator, scope, span).run(values);
  } finally {
    open.delete(operator);
  }
}

/** What one statement does. Its microstatements all read the values from before it. */
interface Effects {
  readonly stores: { readonly when: Expr; readonly device: Device; readonly run: Run; readonly source: Expr }[];
  readonly returns: Expr[];
}

/** Whether an IF is an expression, with a value on every path. */
const isValue = (node: Node): boolean =>
  node.kind === 'if'
    ? [node.then, node.otherwise].every((branch) => branch.length === 1 && isValue(branch[0]!))
    : node.kind !== 'replace' && node.kind !== 'do' && node.kind !== 'return';

class Expansion {
  private readonly values = new Map<Device, Expr>();
  private readonly results: { readonly when: Expr; readonly value: Expr }[] = [];
  private readonly scope: Scope;

  constructor(
    private readonly operator: Operator,
    { circuit, view }: Scope,
    private readonly span: Span,
  ) {
    this.scope = { circuit, view, locals: { ...operator.locals, valueOf: (device) => this.valueOf(device) } };
  }

  run(values: readonly Expr[]): Expr {
    const { name, parameters, statements } = this.operator;
    parameters.forEach((parameter, at) => this.values.set(parameter, this.share(values[at]!, parameter.name.text)));
    let running: Expr = TRUE;
    for (const { body } of statements) {
      const effects: Effects = { stores: [], returns: [] };
      this.walk(body, running, effects);
      for (const store of effects.stores) this.store(store);
      if (effects.returns.length) running = this.share(allOf([running, not(anyOf(effects.returns))]), 'goes_on');
    }
    if (!this.results.length)
      fail('syntax', name.span, `${name.text} gives no result`, { hint: 'write //EXPRESSION,RETURN' });
    const results = widened(this.results.map(({ value }) => value));
    return this.results.reduce<Expr>(
      (earlier, { when }, at) => (isOnes(when) ? results[at]! : mux(when, results[at]!, this.share(earlier, 'result'))),
      constant(0n, results[0]!.width),
    );
  }

  private share(value: Expr, what: string): Expr {
    return this.scope.circuit.share(value, `op_${this.operator.name.text.slice(1, -1)}_${what}`, this.span);
  }

  private valueOf(device: Device): Expr {
    if (device.kind === 'network') return this.share(networkValue(device, this.scope), device.name.text);
    return this.values.get(device) ?? constant(0n, shapeWidth(device.shape));
  }

  private walk(nodes: readonly Node[], when: Expr, effects: Effects): void {
    const { scope } = this;
    for (const node of nodes) {
      if (isValue(node)) this.results.push({ when, value: lowerValue(node, scope) });
      else if (node.kind === 'return') effects.returns.push(when);
      else if (node.kind === 'replace') this.replace(node, when, effects);
      else if (node.kind === 'if') {
        const test = this.share(lowerCondition(node.condition, scope), 'if');
        scope.circuit.nested(node.span, () => {
          this.walk(node.then, this.share(allOf([when, test]), 'then'), effects);
          if (node.otherwise.length) this.walk(node.otherwise, this.share(allOf([when, not(test)]), 'else'), effects);
        });
      } else fail('misplaced', node.span, 'an operator cannot call a block', { hint: 'it only computes a value' });
    }
  }

  private replace(node: Replacement, when: Expr, { stores }: Effects): void {
    const { scope } = this;
    const selections = partsOfTarget(node.target).map((reference) => {
      const { device, part, isLocal } = resolve(reference, scope);
      if (isLocal && device.kind !== 'network') return select(device, part, reference, scope);
      return fail('bad-target', reference.span, `an operator cannot store into ${quote(reference)}`, {
        hint: 'it only computes a value; it may store into its arguments and into registers that it declares',
      });
    });
    for (const { part, source } of splitSource(node, selections, scope)) {
      for (const choice of part.choices) {
        let offset = source.width;
        for (const run of choice.runs)
          stores.push({
            when: allOf([when, choice.when]),
            device: part.device,
            run,
            source: slice(source, (offset -= run.width), run.width),
          });
      }
    }
  }

  private store({ when, device, run: { low, width }, source }: Effects['stores'][number]): void {
    if (isZero(when)) return;
    const old = this.valueOf(device);
    const above = old.width - low - width;
    const middle = isOnes(when) ? source : mux(when, source, slice(old, low, width));
    const parts = [...(above ? [slice(old, low + width, above)] : []), middle, ...(low ? [slice(old, 0, low)] : [])];
    this.values.set(device, this.share(concat(parts), device.name.text));
  }
}
