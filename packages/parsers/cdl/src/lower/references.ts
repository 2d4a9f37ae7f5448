/** What a name selects with what stands in its parentheses. */
import {
  bitLength,
  concat,
  constant,
  equal,
  type Expr,
  gate,
  gated,
  isZero,
  memoryWord,
  mux,
  allOf,
  type Range,
  runsOf,
  selectOffsets,
  type Shape,
  shapeWidth,
  slice,
  subtract,
  totalWidth,
  TRUE,
  zeroExtend,
} from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { fail } from '@decksmith/source';
import { checkWidth } from '../errors.ts';
import { keyOf } from '../lexer.ts';
import { bareName, type Node, type Reference } from '../syntax.ts';
import type { Scope } from './circuit.ts';
import { type Device, deviceNamed, isPositional, type Memory, type Part, positionOf } from './devices.ts';
import { lowerValue } from './expressions.ts';
import { covers, highEnd, isRange, lowEnd, membersOf, rangeText, readInteger, readRange } from './numbers.ts';

export interface Run {
  readonly low: number;
  readonly width: number;
}

/** Bits of a device, leftmost first. A row that an expression chooses gives several choices, of which one at most holds. */
export interface Selection {
  readonly device: Device;
  readonly width: number;
  readonly choices: readonly { readonly when: Expr; readonly runs: readonly Run[] }[];
}

/** The device that a reference is to, and the subregister if it names one. */
export function resolve(
  { name, subscripts }: Reference,
  { circuit, locals }: Scope,
): { device: Device; part?: Part; isLocal: boolean } {
  const isLocal = Boolean(locals?.devices.peek(name) ?? locals?.parts.peek(name));
  const all = isLocal ? locals! : circuit.all;
  const alone = all.devices.peek(name) ? undefined : all.parts.find(name);
  if (alone) return { device: alone.of, part: alone, isLocal };
  const device = deviceNamed(all, name);
  const inner = subscripts.length === 1 ? bareName(subscripts[0]) : undefined;
  if (!inner || device.kind === 'memory' || isPositional(device) || isSelect(device, inner)) return { device, isLocal };
  if (device.shape.length === 2 && all.parts.peek(inner)?.of !== device) return { device, isLocal };
  const hint = `a subscript is a number, a range or a subregister, which is declared as SUBREGISTER,${name.text}(${inner.text})=${name.text}(1-2)`;
  const part = all.parts.get(inner, `${name.text} has no part named ${inner.text}`, hint);
  if (part.of !== device)
    fail('bad-reference', inner.span, `${inner.text} is part of ${part.of.name.text}, not of ${name.text}`, { hint });
  return { device, part, isLocal };
}

/** A data selector may be written as it was declared, with its select lines. */
function isSelect(device: Device, name: { readonly text: string }): boolean {
  const definition = device.kind === 'network' ? device.definitions[0]! : undefined;
  const select = definition?.kind === 'selector' ? bareName(definition.value) : undefined;
  return select !== undefined && keyOf(select) === keyOf(name);
}

export function readReference(reference: Reference, scope: Scope): Expr {
  const { name, subscripts, span } = reference;
  const { device, part, isLocal } = resolve(reference, scope);
  if (device.kind === 'memory') return readMemory(device, reference, scope);
  if (device.kind === 'block')
    fail('bad-reference', span, `${name.text} is a block`, { hint: `call it with DO/${name.text}` });
  if (device.kind === 'clock') {
    fail('misplaced', span, `${name.text} is a clock, which only a label may test`, {
      hint: `write /CONDITION*${quote(reference)}/; a clock can be joined with * and +, but not complemented`,
    });
  }
  const whole = (isLocal ? scope.locals! : scope.view).valueOf(device, span);
  if (isPositional(device)) {
    const position = subscripts.length === 1 ? bareName(subscripts[0]) : undefined;
    if (position) return equal(whole, constant(BigInt(positionOf(device, position)), whole.width));
    fail('bad-reference', span, `${name.text} is a ${device.kind}, which is tested for a position`, {
      hint: `write ${name.text}(${device.positions.all.at(-1)!.name.text})`,
    });
  }
  const { choices } = select(device, part, reference, scope);
  return gate(
    'or',
    choices.map(({ when, runs }) => gated(when, bitsAt(whole, runs))),
  );
}

export const bitsAt = (value: Expr, runs: readonly Run[]): Expr =>
  concat(runs.map(({ low, width }) => slice(value, low, width)));

export function select(device: Device, part: Part | undefined, reference: Reference, scope: Scope): Selection {
  const { circuit } = scope;
  const { shape } = device;
  const only = (runs: readonly Run[]): Selection => ({
    device,
    width: totalWidth(runs),
    choices: [{ when: TRUE, runs }],
  });
  if (part) {
    const whole = runsAt(device, shape, part.bits.subscripts, scope);
    if (keyOf(reference.name) === keyOf(device.name) || !reference.subscripts.length) return only(whole);
    const bits = runsAt(device, shape, reference.subscripts, scope);
    if (bits.every(({ low, width }) => whole.some((run) => low >= run.low && low + width <= run.low + run.width)))
      return only(bits);
    fail('out-of-range', reference.span, `${part.name.text} has no such bits`, {
      hint: `it is ${quote(part.bits)}, and keeps those numbers`,
    });
  }
  const [row, ...rest] = reference.subscripts;
  const inner = bareName(row);
  if (inner && !rest.length && isSelect(device, inner)) return only(runsAt(device, shape, [], scope));
  if (shape.length < 2 || !row || isRange(row)) return only(runsAt(device, shape, reference.subscripts, scope));

  const index = circuit.share(lowerValue(row, scope), `${device.name.text}_row`, row.span);
  const rows = membersOf(shape[0]!).filter((number) => bitLength(number) <= index.width);
  if (!rows.length)
    fail('out-of-range', row.span, `${quote(row)} has too few bits to choose any row`, { hint: declaredAs(device) });
  circuit.meter.spend(rows.length, row.span);
  const choices = rows.map((number) => ({
    when: equal(index, constant(BigInt(number), index.width)),
    runs: runsAt(device, shape, [{ kind: 'number', text: `${number}`, span: row.span }, ...rest], scope),
  }));
  return { device, width: totalWidth(choices[0]!.runs), choices };
}

function declaredAs({ name, shape }: Device): string {
  return shape.length
    ? `its bits are numbered ${shape.map(rangeText).join(',')}`
    : `${name.text} is a single bit, with no number`;
}

/** Subscripts list bits and ranges of bits. In an array, the first is for the rows. */
export function runsAt(device: Device, shape: Shape, subscripts: readonly Node[], { circuit }: Scope): Run[] {
  if (!subscripts.length) return [{ low: 0, width: shapeWidth(shape) }];
  const ranges = subscripts.map((node, at): Range => {
    const range = readRange(node, circuit.diagnostics);
    const declared = shape.length === 2 && at > 0 ? shape[1] : shape[0];
    if (declared && covers(declared, range)) return range;
    return fail('out-of-range', node.span, `${device.name.text} has no subscript ${quote(node)}`, {
      hint: declaredAs(device),
    });
  });
  const [rows, ...bits] = ranges;
  const lists =
    shape.length < 2
      ? ranges.map((range) => [range])
      : bits.length
        ? membersOf(rows!).flatMap((row) => bits.map((range) => [{ left: row, right: row }, range]))
        : [[rows!]];
  let width = 0;
  const offsets = lists.flatMap((list) => {
    const some = selectOffsets(shape, list)!;
    checkWidth((width += some.length), subscripts[0]!);
    return some;
  });
  const runs = runsOf(offsets);
  circuit.meter.spend(runs.length + (width >> 6), subscripts[0]!.span);
  return runs;
}

/** Counted from the memory's first word. With no subscript, it is in the address register. */
export function addressOf(memory: Memory, { subscripts, span }: Reference, scope: Scope): Expr {
  const { name, addresses, addressRegister } = memory;
  const node = subscripts[0] ?? addressRegister;
  const hint = `name one word, from ${name.text}(${addresses.left}) to ${name.text}(${addresses.right}), by a number or a register`;
  if (!node || (node.kind === 'concat' && isRange(node)))
    fail('bad-reference', span, `${name.text} is a memory`, { hint });
  const first = lowEnd(addresses);
  if (node.kind !== 'number') {
    const value = lowerValue(node, subscripts[0] ? scope : { circuit: scope.circuit, view: scope.view });
    // With a bit to spare, an address below the first wraps to one beyond the last.
    const width = Math.max(value.width, bitLength(highEnd(addresses))) + 1;
    return first ? subtract(zeroExtend(value, width), constant(BigInt(first), width)) : value;
  }
  const address = readInteger(node, scope.circuit.diagnostics);
  if (!covers(addresses, { left: address, right: address }))
    fail('out-of-range', node.span, `${name.text} has no word ${address}`, { hint });
  return constant(BigInt(address - first), bitLength(address - first));
}

export function sameAddress(a: Expr, b: Expr): Expr {
  if (a.op === 'const' && b.op === 'const') return constant(a.value === b.value ? 1n : 0n, 1);
  const width = Math.max(a.width, b.width);
  return equal(zeroExtend(a, width), zeroExtend(b, width));
}

function readMemory(memory: Memory, reference: Reference, scope: Scope): Expr {
  const { circuit, view } = scope;
  const { name, subscripts, span } = reference;
  const bits = runsAt(memory, memory.shape, subscripts.slice(1), scope);
  const given = addressOf(memory, reference, scope);
  const writes = view.writes.get(memory) ?? [];
  const address = writes.length || bits.length > 1 ? circuit.share(given, `${name.text}_at`, span) : given;
  const stored = memoryWord(circuit.idOf(memory), shapeWidth(memory.shape), address);
  const bypassed = (): Expr => {
    circuit.meter.spend(writes.length, span);
    return writes.reduce((older, write) => {
      const meets = sameAddress(write.address, address);
      if (isZero(meets)) return older;
      return circuit.share(mux(allOf([write.condition, meets]), write.source, older), `${name.text}_word`, span);
    }, stored);
  };
  if (address.op !== 'ref') return bitsAt(bypassed(), bits);
  const key = [circuit.idOf(memory), writes.length, address.facility, address.low, address.width].join();
  return bitsAt(circuit.once(key, bypassed), bits);
}
