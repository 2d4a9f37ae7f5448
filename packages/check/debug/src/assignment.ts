import {
  bitLength,
  codeOfSymbol,
  constant,
  type Design,
  entryOf,
  type Expr,
  type Setting,
  storageOf,
  symbolsOf,
} from '@decksmith/ir';
import type { Simulator } from '@decksmith/sim';
import { fail, listOf, plural, type Span, textOf } from '@decksmith/source';
import { divided, itemsOf, required, trimmed } from './text.ts';
import type { Item, Values } from './values.ts';

/** What `A = 1, M[8:10] = 4 5 6` asks for. All values and addresses are computed before anything changes. */
export function readAssignments(
  span: Span,
  values: Values,
  simulator: Simulator,
): { item: Item; settings: Setting[] }[] {
  return divided(span, ',').map((part) => {
    const [left, right] = divided(part, '=') as [Span, Span?];
    if (!right) fail('syntax', part, 'expected a name, = and a value', { hint: 'as in: set A = 5, M[8:10] = 1 2 3' });
    const item = values.item(required(left, 'a name', 'set A = 5'), simulator);
    const given = itemsOf(required(trimmed(part, right.start - part.start), 'a value', 'set A = 5'));
    const targets = values.partsOf(item);
    if (given.length > 1 && given.length !== targets.length)
      fail(
        'argument-count',
        part,
        `${item.label} takes ${plural(targets.length, 'value')}, but this gives ${given.length}`,
      );
    const symbols = symbolsOf(values.design, targets[0]!);
    const numbers = given.map((source) => {
      const number = codeOfSymbol(textOf(source), symbols) ?? simulator.get(values.value(source));
      const { width } = targets[0]!;
      if (symbols && number >= symbols.length)
        fail('out-of-range', source, `${textOf(source)} is not a value for ${item.label}`, {
          hint: `write ${listOf(symbols, 'or')}`,
        });
      if (bitLength(number) <= width) return number;
      fail('out-of-range', source, `${textOf(source)} does not fit ${item.label}, which has ${plural(width, 'bit')}`, {
        hint: `numbers are in radix ${values.radix}; low(x, n) cuts a value to n bits`,
      });
    });
    const settings = targets.map((target, at) =>
      settingOf(target, numbers[at] ?? numbers[0]!, left, values.design, simulator),
    );
    return { item, settings };
  });
}

function settingOf(target: Expr, value: bigint, span: Span, design: Design, simulator: Simulator): Setting {
  const entry = entryOf(design, { target, value });
  if (entry) return entry;
  const stored = storageOf(design, target, (word) => {
    const address = simulator.get(word.address);
    if (address >= simulator.wordsOf(word.memory)) fail('out-of-range', span, `${textOf(span)} is beyond the memory`);
    return { ...word, address: constant(address, word.address.width) };
  });
  if (stored) return { target: stored, value };
  fail('bad-reference', span, `${textOf(span)} cannot be set, since the design computes it`, {
    hint: 'set an input, a register, a delay or a memory word, or set a state to 1',
  });
}
