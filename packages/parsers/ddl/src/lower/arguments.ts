/**
 * What a module call passes, as values under their formal names. A parameter is only text, and may be something that
 * has no value alone, such as a name that only a subscript completes. Such a one is left out.
 */
import { type Argument, plainShape, rangeLength, type Shape, wholeOf } from '@decksmith/ir';
import { DiagnosticError, textOf } from '@decksmith/source';
import { assignDollars, type Parameter } from '../dollars.ts';
import { type Token, upper } from '../lexer.ts';
import { itemOf, parse } from '../parse.ts';
import { grouped } from '../precedence.ts';
import type { Expression } from '../syntax.ts';
import { lowerOperand } from './expressions.ts';
import { rangeOf } from './numbers.ts';
import type { Site } from './site.ts';
import { settle } from './widths.ts';

/** The call's condition is passed too, under its own name or as WHEN. */
export function argumentsOf(
  parameters: readonly Parameter[],
  condition: Expression | undefined,
  site: Site,
  operators: ReadonlySet<string>,
): Argument[] {
  const passed = parameters.flatMap(({ name, value }) =>
    ifValid(() => {
      const tokens: Token[] = [{ ...name, type: 'lparen' }, ...value, { ...name, type: 'rparen' }];
      const { outputs, inputs } = parse('inputOutput', itemOf(assignDollars(tokens, operators), name));
      return outputs.length === 1 && !inputs.length ? [argumentOf(upper(name), outputs[0]!, site)] : [];
    }),
  );
  if (!condition) return passed;
  const node = grouped(condition);
  const name = node.kind === 'reference' && !node.lists.length ? upper(node.name) : 'WHEN';
  return [...passed, ...ifValid(() => [argumentOf(name, node, site)])];
}

/**
 * The pins that one side of an `<IO>` lists. Its subscripts only declare, so each pin is a whole parameter or name.
 * @param others Pins that are not to be listed again.
 */
export function pinsOf(
  listed: readonly Expression[],
  others: readonly Argument[],
  parameters: readonly Argument[],
  site: Site,
): Argument[] {
  const pins = listed.flatMap((pin) => {
    // A parameter's value keeps the place of the `$NAME` that it stands for.
    const formal = /^\$\s*(\w+)/.exec(textOf(pin.span))?.[1]?.toUpperCase();
    const passed = parameters.find(({ name }) => name === formal);
    const node = grouped(pin);
    if (passed || node.kind !== 'reference') return passed ?? [];
    return ifValid(() => [argumentOf(formal ?? upper(node.name), { ...node, lists: [] }, site)]);
  });
  const names = new Set(others.map(({ name }) => name));
  return pins.filter(({ name, value }) => {
    const isMemory = value.op === 'ref' && site.context.facilities[value.facility]!.kind === 'memory';
    return !isMemory && !names.has(name) && names.add(name);
  });
}

function argumentOf(name: string, expression: Expression, site: Site): Argument {
  const node = grouped(expression);
  const meaning = node.kind === 'reference' && !node.lists.length ? site.names.find(node.name) : undefined;
  if (meaning?.kind === 'memory')
    return {
      name,
      shape: site.context.facilities[meaning.memory]!.shape,
      value: wholeOf(site.context, meaning.memory),
    };
  const value = settle(lowerOperand(node, site).value);
  if (meaning && 'shape' in meaning) return { name, shape: meaning.shape, value };
  const last = node.kind === 'reference' ? node.lists.at(-1)?.at(-1) : undefined;
  const range = last?.right && rangeOf(last, site);
  const shape: Shape = range && rangeLength(range) === value.width ? [range] : plainShape(value.width);
  return { name, shape, value };
}

function ifValid(lower: () => Argument[]): Argument[] {
  try {
    return lower();
  } catch (error) {
    if (error instanceof DiagnosticError) return [];
    throw error;
  }
}
