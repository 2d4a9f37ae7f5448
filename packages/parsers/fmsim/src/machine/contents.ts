/** What the deck puts into storage before a run. */
import { fail, plural } from '@decksmith/source';
import { within } from '../errors.ts';
import type { Token } from '../lexer.ts';
import type { StatementOf } from '../syntax.ts';
import { bitsOf } from './devices.ts';
import { type Dictionary, nounOf } from './dictionary.ts';
import { type Device, isMemory, isRegister } from './model.ts';

export function requireCount(count: Token | null | undefined, names: readonly Token[]): void {
  if (!count || count.value === names.length) return;
  fail(
    'argument-count',
    count.span,
    `the count is ${Number.isSafeInteger(count.value) ? count.value : count.text}, but the list has ${plural(names.length, 'label')}`,
    {
      hint: 'the list goes on up to the next statement',
    },
  );
}

/** The first of `count` words at an address, which counts bytes. */
function wordAt(device: Device, address: Token, count: number): number {
  const size = isMemory(device) ? device.width / 8 : 1;
  const hint = `${device.name} has ${plural(device.size, 'word')}${size > 1 ? ` of ${size} bytes, and an address counts bytes` : ''}`;
  if (count > device.size) fail('out-of-range', address.span, `${count} words do not fit`, { hint });
  within(address, 0, (device.size - count) * size, 'the address', hint);
  if (address.value % size) fail('out-of-range', address.span, `${address.text} is not the start of a word`, { hint });
  return address.value / size;
}

/** Returns the addresses of the labels. */
export function loadVectors(statement: StatementOf<'vectors'>, dictionary: Dictionary): number[] {
  const { count, address, labels } = statement;
  requireCount(count, labels);
  const device = dictionary.find(statement.device, 'device');
  if (!isMemory(device) && !isRegister(device))
    fail('bad-target', statement.device.span, `${device.name} is ${nounOf(device)}`, {
      hint: 'a vector goes into a memory or a register',
    });
  const first = wordAt(device, address, labels.length);
  return labels.map((label, at) => {
    const vector = dictionary.addressOf(label);
    if (vector >= 2 ** bitsOf(device))
      fail('out-of-range', label.span, `${label.text} is at ${vector}, which does not fit ${device.name}`, {
        hint: 'declare a wider memory',
      });
    device.contents.set(first + at, BigInt(vector));
    return vector;
  });
}

/** A cell has 16 bits, and a double word has its low cell first. */
export function loadValue(
  { word, low, high, address, device: name }: StatementOf<'value'>,
  dictionary: Dictionary,
): void {
  const device = dictionary.find(name, 'device');
  const bits = bitsOf(device);
  const command = isMemory(device) ? `LOAD.MEM.${bits}` : isRegister(device) ? 'WT' : undefined;
  if (word.text !== command) {
    fail('bad-target', name.span, `${word.text} does not apply to ${device.name}, which is ${nounOf(device)}`, {
      hint: command ? `write ${command}` : 'only registers and memories keep a value',
    });
  }
  const cell = (token: Token, width: number): bigint =>
    BigInt.asUintN(width, BigInt(within(token, -(2 ** (width - 1)), 2 ** width - 1, 'the value')));
  const value = high ? (cell(high, 16) << 16n) | cell(low, 16) : cell(low, bits);
  if (value >> BigInt(bits))
    fail('out-of-range', low.span, `${value} does not fit a word of ${device.name}`, { hint: 'give one cell' });
  device.contents.set(address ? wordAt(device, address, 1) : 0, value);
}
