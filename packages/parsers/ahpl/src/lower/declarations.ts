/**
 * Gives each declared name its place. MEMORY, BUSES, ONESHOTS and CLUNITS are local. INPUTS and OUTPUTS of one name are
 * one line among the modules that declare it, and EXINPUTS and EXBUSES are known to all. Such lines are the top block's.
 */
import { type BlockId, type FacilityRole, groupBy, rangeLength, type Ref } from '@decksmith/ir';
import { quote, toArray } from '@decksmith/parser-kit';
import { fail, limits, plural } from '@decksmith/source';
import { checkWidth, failTwice } from '../errors.ts';
import type { Declaration, Module, Node } from '../syntax.ts';
import { declareUnit } from './calls.ts';
import { bitsOf, dimensionsOf, shapeOf, vectorShape } from './integers.ts';
import { declareOneShot } from './one-shots.ts';
import { type Dimensions, keptOf, type Scope, type Signal } from './scope.ts';

/** A line that modules share. */
export interface Line {
  readonly value: Ref;
  readonly dimensions: Dimensions;
  readonly declarations: readonly Declaration[];
}

export const isExternal = ({ type }: Declaration): boolean => type === 'EXINPUTS' || type === 'EXBUSES';
const isShared = (one: Declaration): boolean => isExternal(one) || one.type === 'INPUTS' || one.type === 'OUTPUTS';

export function checkPlain({ name, arguments: values, definition, parameters, span }: Declaration): void {
  if (!(values ?? definition ?? parameters)) return;
  fail('bad-declaration', span, `${name.text} is no unit, and has only rows and columns`, {
    hint: `write ${name.text}[8] for eight bits, or ${name.text}<4>[8] for four rows of them`,
  });
}

/** The names that a module declares both as MEMORY and as OUTPUTS. */
function registeredOutputs({ declarations }: Module): Set<string> {
  const named = (wanted: string): string[] =>
    declarations.flatMap(({ type, name }) => (type === wanted ? name.text : []));
  const registers = new Set(named('MEMORY'));
  return new Set(named('OUTPUTS').filter((name) => registers.has(name)));
}

function addFacility(role: FacilityRole, declaration: Declaration, block: BlockId, scope: Scope): Ref {
  const dimensions = dimensionsOf(declaration, scope);
  checkWidth(bitsOf(dimensions), declaration);
  const { name, span } = declaration;
  return scope.lowering.builder.addFacility({ ...role, localName: name.text, block, shape: shapeOf(dimensions), span });
}

/** Makes the shared lines, in the order of their first declarations, and puts the external ones in `globals`. */
export function declareLines(modules: readonly Module[], clock: string | undefined, globals: Scope): Map<string, Line> {
  const registered = new Set(modules.flatMap((module) => [...registeredOutputs(module)]));
  const shared = modules.flatMap(({ declarations }) => declarations.filter(isShared));
  const lines = new Map<string, Line>();
  for (const [name, declarations] of groupBy(shared, (one) => one.name.text)) {
    globals.lowering.diagnostics.attempt(() => {
      const first = declarations[0]!;
      const dimensions = dimensionsOf(first, globals);
      const isClock = name === clock && bitsOf(dimensions) === 1;
      const role: FacilityRole = registered.has(name)
        ? { kind: 'register', initial: 0n }
        : isClock
          ? { kind: 'clock', period: 1 }
          : { kind: 'terminal' };
      const line = { value: addFacility(role, first, 0, globals), dimensions, declarations };
      lines.set(name, line);
      const external = declarations.find(isExternal);
      if (external) globals.declare(external.name, viewOf(line, external, globals));
    });
  }
  return lines;
}

/** A line as one declaration sees it, which may number its bits in its own way. */
function viewOf({ value, dimensions, declarations }: Line, declaration: Declaration, scope: Scope): Signal {
  const own = dimensionsOf(declaration, scope);
  const first = declarations[0]!;
  if (bitsOf(own) !== value.width || rangeLength(own.rows) !== rangeLength(dimensions.rows)) {
    fail('width-mismatch', declaration.span, `${quote(declaration)} is the same line as ${quote(first)}`, {
      related: [{ span: first.span, message: `here it has ${plural(value.width, 'bit')}` }],
      hint: 'give both one size, or rename one',
    });
  }
  const { kind } = scope.lowering.builder.facilities[value.facility]!;
  const isInput = declaration.type === 'INPUTS' || declaration.type === 'EXINPUTS' || kind === 'clock';
  return { kind: isInput ? 'input' : kind === 'register' ? kind : 'bus', value, ...own };
}

export function declareModule(module: Module, lines: ReadonlyMap<string, Line>, scope: Scope): void {
  const { builder, diagnostics } = scope.lowering;
  const registered = registeredOutputs(module);
  const cut = cutRows(module);
  const halves = new Map<string, Declaration>();
  const declare = (declaration: Declaration): void => {
    const { type, name, span } = declaration;
    if (type === 'CLUNITS') return declareUnit(declaration, scope);
    if (type === 'ONESHOTS') return declareOneShot(declaration, scope);
    checkPlain(declaration);
    const isHalf = registered.has(name.text) && (type === 'MEMORY' || type === 'OUTPUTS');
    if (!isShared(declaration) && !isHalf) return declareLocal(declaration, cut.has(keptOf(name)), scope);
    const line = lines.get(name.text);
    if (!line) return;
    const view = viewOf(line, declaration, scope);
    const twin = halves.get(`${type} ${name.text}`);
    if (twin) failTwice(name, twin);
    halves.set(`${type} ${name.text}`, declaration);
    if (isHalf && type === 'OUTPUTS') return;
    scope.declare(name, view);
    if (scope.block > 0)
      builder.addAlias({ localName: name.text, block: scope.block, shape: shapeOf(view), span }, line.value);
  };
  for (const declaration of module.declarations) diagnostics.attempt(() => declare(declaration));
}

/** A matrix is a memory if it can be one: its rows are numbered from 0, and each transfer fills a whole row. */
function declareLocal(declaration: Declaration, hasCutRows: boolean, scope: Scope): void {
  const { type, name, span } = declaration;
  const { block, lowering } = scope;
  const dimensions = dimensionsOf(declaration, scope);
  const words = rangeLength(dimensions.rows);
  if (type === 'BUSES') {
    const value = addFacility({ kind: 'terminal' }, declaration, block, scope);
    scope.declare(name, { kind: 'bus', value, ...dimensions });
  } else if (words === 1 || dimensions.rows.left !== 0 || hasCutRows) {
    if (words > 1 && bitsOf(dimensions) > limits.width) {
      fail('limit', span, `${name.text} has more than ${limits.width} bits, and cannot be a memory`, {
        hint: 'number its rows from 0 up, and transfer only to whole rows',
      });
    }
    const value = addFacility({ kind: 'register', initial: 0n }, declaration, block, scope);
    scope.declare(name, { kind: 'register', value, ...dimensions });
  } else {
    checkWidth(rangeLength(dimensions.columns), declaration);
    if (words > limits.memoryWords) fail('limit', span, `${name.text} has more than ${limits.memoryWords} rows`);
    const draft = { localName: name.text, block, shape: vectorShape(dimensions.columns), span };
    const { facility } = lowering.builder.addFacility({ kind: 'memory', words, contents: new Map(), ...draft });
    scope.declare(name, { kind: 'memory', id: facility, ...dimensions });
  }
}

/** The names that some transfer gives columns of, by the characters that count. */
function cutRows({ steps, always }: Module): Set<string> {
  const names = new Set<string>();
  const operations = [...steps.flatMap((step) => step.operations), ...always];
  const pending: Node[] = operations.flatMap((operation) => (operation.kind === 'transfer' ? operation.target : []));
  for (const node of pending) {
    if (node.kind === 'reference' && node.columns) names.add(keptOf(node.name));
    else if (node.kind === 'group') pending.push(node.inner);
    else if (node.kind === 'selection') pending.push(node.rows);
    else if (node.kind === 'series') for (const item of toArray(node.items)) pending.push(item);
  }
  return names;
}
