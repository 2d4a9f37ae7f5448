/** Uses of combinational logic units. */
import { type Expr, rangeLength } from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { didYouMean, fail, plural } from '@decksmith/source';
import { checkWidth } from '../errors.ts';
import type { Declaration, Node, Reference, Unit } from '../syntax.ts';
import { BUILT_INS } from './built-ins.ts';
import { valueOf } from './expressions.ts';
import { extentOf, failUndeclared, fromZero, integerOf } from './integers.ts';
import type { Scope } from './scope.ts';
import { columnsOf, ungrouped } from './subscripts.ts';
import { copyOf } from './units.ts';

/** What later AHPL calls the built-in units after `<:`. */
const LATER_NAMES = new Map([
  ['INCR', 'INC'],
  ['DECR', 'DEC'],
  ['ADDER', 'ADD'],
  ['DCDER', 'DCD'],
  ['DECODER', 'DCD'],
]);

/** The deck's own unit of a name, or else the name of the built-in one. INC2 is a second INC. */
export function unitNamed(name: string, scope: Scope): Unit | string | undefined {
  const { units } = scope.lowering;
  const stem = name.replace(/(?<!\d)\d+$/, '');
  return units.get(name) ?? units.get(stem) ?? (BUILT_INS.has(stem) ? stem : LATER_NAMES.get(name));
}

function declaredUnit({ name, definition }: Declaration, scope: Scope): Unit | string {
  const { text, span } = definition ?? name;
  const unit = unitNamed(text, scope);
  if (unit) return unit;
  fail('undeclared', span, `the unit ${text} is not defined`, {
    hint:
      didYouMean(text, scope.lowering.units.keys()) ??
      `define it with UNIT: ${text}(X; Y).; INC, DEC, ADD, DCD and BUSFN are built in`,
  });
}

export function declareUnit(declaration: Declaration, scope: Scope): void {
  const { name, rows, columns } = declaration;
  const earlier = scope.own(name.text);
  if (earlier?.kind === 'unit') earlier.declarations.push(declaration);
  else scope.declare(name, { kind: 'unit', declarations: [declaration] });
  if (rows) {
    fail('unsupported', rows.span, 'rows of units are not supported', {
      hint: 'leave them out: each use with other arguments is a copy of its own',
    });
  }
  extentOf(columns, scope);
  declaredUnit(declaration, scope);
}

/** The argument of a node that is a whole built-in decoder. */
export function decodedBy(conditions: Node, scope: Scope): Expr | undefined {
  const node = ungrouped(conditions);
  if (node.kind !== 'reference' || node.rows || node.columns) return undefined;
  const entry = scope.find(node.name);
  if (entry && entry.kind !== 'unit') return undefined;
  const [declaration] = entry?.declarations ?? [];
  const [address, ...more] = node.arguments ?? declaration?.arguments ?? [];
  const isDecoder = unitNamed((declaration?.definition ?? declaration?.name ?? node.name).text, scope) === 'DCD';
  return isDecoder && address && more.length === 0 ? valueOf(address, scope) : undefined;
}

/** Without arguments, it has those of its declaration. */
export function callOf(call: Reference, scope: Scope): Expr {
  const entry = scope.find(call.name);
  const declarations = entry?.kind === 'unit' ? entry.declarations : [];
  const [first] = declarations;
  const unit = first ? declaredUnit(first, scope) : undeclaredUnit(call, scope);
  if (call.rows) fail('bad-reference', call.rows.span, 'a unit has no rows', { hint: 'its bits stand in [ ]' });
  const values = call.arguments ?? (declarations.length === 1 ? first!.arguments : null) ?? [];
  const results =
    typeof unit === 'string'
      ? BUILT_INS.get(unit)!(values, call, scope).map((value) => ({ value, columns: fromZero(value.width) }))
      : [copyOf(unit, first?.parameters?.map((one) => integerOf(one, scope)) ?? [], values, call, scope)];

  const extents = declarations.map(({ columns }) => columns && extentOf(columns, scope));
  for (const { value, columns } of results) {
    const extent = first ? extents.find((one) => !one || rangeLength(one) === value.width) : null;
    if (extent === undefined) continue;
    checkWidth(value.width, call);
    return columnsOf(value, extent ?? columns, call.columns, scope);
  }
  const given = plural(results[0]!.value.width, 'bit');
  fail('width-mismatch', call.span, `${call.name.text} gives ${given} here, but is declared as ${quote(first!)}`, {
    related: [{ span: first!.span, message: 'the declaration' }],
    hint: `declare it as ${call.name.text}[${results[0]!.value.width}], if need be a second time`,
  });
}

function undeclaredUnit({ name, arguments: values }: Reference, scope: Scope): Unit | string {
  const unit = values ? unitNamed(name.text, scope) : undefined;
  if (unit) return unit;
  if (values && (name.text === 'SYN' || name.text === 'SL')) {
    fail('unsupported', name.span, `${name.text} is not supported`, {
      hint: 'inputs change only with the clock; read the line itself, or transfer it to a flip-flop',
    });
  }
  return failUndeclared(name, scope);
}
