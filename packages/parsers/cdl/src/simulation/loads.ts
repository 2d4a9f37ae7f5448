import {
  asRefs,
  bitLength,
  memoryWord,
  ones,
  placeParts,
  type Range,
  rangeLength,
  type Setting,
  shapeWidth,
} from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { fail, plural } from '@decksmith/source';
import type { Scope } from '../lower/circuit.ts';
import { type Memory, nounOf } from '../lower/devices.ts';
import { covers, highEnd, isRange, lowEnd, rangeText, readNumber, readRange } from '../lower/numbers.ts';
import { bitsAt, resolve, select } from '../lower/references.ts';
import type { Panel } from '../lower/switches.ts';
import type { Datum, Numeral, Reference } from '../syntax.ts';

/** One data card of *LOAD. Each target is bits of one facility, or a memory word. */
export function readLoad(data: readonly Datum[], scope: Scope, panel: Panel): Setting[] {
  const lists: { target: Reference; isOpen: boolean; values: Numeral[] }[] = [];
  for (const { target, isOpen = false, value } of data) {
    if (target) lists.push({ target, isOpen, values: [] });
    if (!lists.length) {
      fail('syntax', value.span, 'a data card starts with the name of a register or a memory', {
        hint: 'a list is not continued; start another, as in M(10-)=1,2,3',
      });
    }
    lists.at(-1)!.values.push(value);
  }
  return lists.flatMap(({ target, isOpen, values }) => {
    const { device, part } = resolve(target, scope);
    if (device.kind === 'memory') return loadWords(device, target, isOpen, values, scope);
    const isInput = device.kind === 'bus' && !panel.isStored(device);
    if ((device.kind !== 'register' && !isInput) || isOpen) {
      fail(
        'bad-target',
        target.span,
        `${quote(target)} cannot be loaded, since ${device.name.text} is a ${nounOf(device)}`,
        {
          hint: 'load a register as A=5 or memory words as M(0-)=1,2; operate a switch with *SWITCH',
        },
      );
    }
    const { choices, width } = select(device, part, target, scope);
    if (choices[0]!.when.op !== 'const')
      fail('not-constant', target.span, `${quote(target)} names no one row`, { hint: 'give its number' });
    checkCount(target, 1, values);
    const value = valueFor(values[0]!, width, target, scope);
    return placeParts(asRefs(bitsAt(panel.storageOf(device), choices[0]!.runs))!).map(({ part: bits, offset }) => ({
      target: bits,
      value: (value >> BigInt(offset)) & ones(bits.width),
    }));
  });
}

/** The addresses of `M(3)` or `M(0-7)` on a card. */
export function addressesOn({ name, addresses }: Memory, { subscripts, span }: Reference, { circuit }: Scope): Range {
  const hint = `its addresses are ${rangeText(addresses)}; write one or a range, as in ${name.text}(${addresses.left})`;
  if (subscripts.length !== 1 || !isRange(subscripts[0]!))
    fail('not-constant', span, `${name.text} needs a constant address here`, { hint });
  const range = readRange(subscripts[0]!, circuit.diagnostics);
  if (!covers(addresses, range))
    fail('out-of-range', subscripts[0]!.span, `${name.text} has no address ${rangeText(range)}`, { hint });
  return range;
}

function loadWords(
  memory: Memory,
  target: Reference,
  isOpen: boolean,
  values: readonly Numeral[],
  scope: Scope,
): Setting[] {
  const range = addressesOn(memory, target, scope);
  const room = highEnd(memory.addresses) - range.left + 1;
  checkCount(target, isOpen ? Math.min(room, values.length) : rangeLength(range), values);
  const width = shapeWidth(memory.shape);
  return values.map((value, at) => ({
    target: memoryWord(
      scope.circuit.idOf(memory),
      width,
      range.left - lowEnd(memory.addresses) + (range.left > range.right ? -at : at),
    ),
    value: valueFor(value, width, target, scope),
  }));
}

function checkCount(target: Reference, count: number, values: readonly Numeral[]): void {
  if (values.length === count) return;
  fail(
    'argument-count',
    (values[count] ?? target).span,
    `${quote(target)} takes ${plural(count, 'value')}, but has ${values.length}`,
    {
      hint: 'give one for each register or word; M(10-) takes as many as the memory has room for',
    },
  );
}

function valueFor(numeral: Numeral, width: number, target: Reference, { circuit }: Scope): bigint {
  const { value } = readNumber(numeral, circuit.diagnostics);
  if (bitLength(value) <= width) return value;
  return fail(
    'out-of-range',
    numeral.span,
    `${quote(numeral)} does not fit ${quote(target)}, which has ${plural(width, 'bit')}`,
    {
      hint: 'a constant is decimal unless it starts with ; (binary) or : (hexadecimal)',
    },
  );
}
