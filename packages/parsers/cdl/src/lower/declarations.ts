import { bitLength, type Range, rangeLength, type Shape, shapeWidth } from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { type DiagnosticList, fail, limits } from '@decksmith/source';
import { checkWidth } from '../errors.ts';
import { keyOf, type Token } from '../lexer.ts';
import type { DeviceType } from '../outline.ts';
import type { Body, Declared } from '../parse.ts';
import { bareName, childrenOf, type Node, type Reference } from '../syntax.ts';
import { type Device, deviceNamed, type Devices, type Network, nounOf, type Positional } from './devices.ts';
import { Namespace } from './names.ts';
import { highEnd, lowEnd, membersOf, readInteger, readRange } from './numbers.ts';

const FORMS: Readonly<Record<DeviceType, string>> = {
  register: 'REGISTER,A(1-8),B; one with rows is an ARRAY REGISTER',
  array: 'ARRAY REGISTER,A(0-3,1-8), with the rows and then the bits',
  flag: 'IOFLAG,F',
  bus: 'BUS,DATA(7-0)',
  subregister: 'SUBREGISTER,R(OP)=R(0-2)',
  partition: 'PARTITION,DATA(OP)=DATA(0-2)',
  memory: 'MEMORY,M(R)=M(0-63,1-8), with the address register, the addresses and the bits',
  decoder: 'DECODER,K(0-3)=R',
  selector: 'DATA SELECTOR,D(S)=D(T0-T3) or D(S)=D(A,B,C,E)',
  terminal: 'TERMINAL,T=A*B or T(1-4)=R',
  switch: 'SWITCH,START(OFF,ON)',
  light: 'LIGHT,DONE(OFF,ON)',
  clock: 'CLOCK,P, or P(2) for the three clocks P(0), P(1) and P(2)',
  block: 'BLOCK,NAME(A=B,C=0)',
};

/** Declarations may come in any order, so subregisters and the inputs of selectors wait for all the rest. */
export function declareDevices(
  { items, lost }: Body,
  diagnostics: DiagnosticList,
  given: readonly Device[] = [],
): Devices {
  const all: Devices = { devices: new Namespace(diagnostics, lost), parts: new Namespace(diagnostics, lost) };
  for (const device of given) all.devices.declare(device);
  const isPart = ({ type }: Declared): boolean => type === 'subregister' || type === 'partition';
  for (const item of items.filter((item) => !isPart(item))) {
    const device = diagnostics.attempt(() => deviceOf(item, diagnostics));
    if (!device) all.devices.lose(item.head.name);
    else if (!diagnostics.attempt(() => extendsTerminal(all.devices.peek(device.name), device)))
      all.devices.declare(device);
  }
  for (const item of items.filter(isPart)) {
    const name = bareName(item.head.subscripts[0]);
    if (!diagnostics.attempt(() => declarePart(item, all)) && name) all.parts.lose(name);
  }
  for (const device of all.devices.all) if (device.kind === 'network') declareSelectorInputs(device, all);
  return all;
}

function failForm({ type, head }: Pick<Declared, 'type' | 'head'>): never {
  fail('bad-declaration', head.span, `${quote(head)} is not declared in a form that CDL has`, {
    hint: `write ${FORMS[type]}`,
  });
}

/** The bits of a register, a bus or an operator's argument. */
export function shapeOf(head: Reference, type: DeviceType, diagnostics: DiagnosticList): Shape {
  const count = head.subscripts.length;
  if (type === 'array' ? count !== 2 : count > (type === 'flag' ? 0 : 1)) failForm({ type, head });
  if (type !== 'terminal' && head.subscripts.some(({ kind }) => kind === 'number')) {
    fail('bad-declaration', head.span, `${quote(head)} gives no range of bits`, {
      hint: `number the leftmost and the rightmost, as in ${FORMS[type]}`,
    });
  }
  const shape = head.subscripts.map((node) => readRange(node, diagnostics)) as unknown as Shape;
  checkWidth(shapeWidth(shape), head);
  return shape;
}

function deviceOf(item: Declared, diagnostics: DiagnosticList): Device {
  const { type, head, value } = item;
  const { name, subscripts } = head;
  if (type === 'block') return { kind: 'block', name, shape: [], body: item.body! };
  if (type === 'memory') return memoryOf(item, diagnostics);
  if (type === 'decoder' || type === 'selector' || (type === 'terminal' && value)) return networkOf(item, diagnostics);
  if (value) failForm(item);
  if (type === 'switch' || type === 'light') return positionalOf(type, item, diagnostics);
  if (type === 'clock') {
    if (subscripts.length > 1) failForm(item);
    const last = subscripts[0] && readRange(subscripts[0], diagnostics);
    const shape: Shape = last ? [subscripts[0]!.kind === 'number' ? { ...last, left: 0 } : last] : [];
    checkWidth(shapeWidth(shape), head);
    return { kind: 'clock', name, shape };
  }
  const shape = shapeOf(head, type, diagnostics);
  return type === 'bus' || type === 'terminal'
    ? { kind: 'bus', name, shape }
    : { kind: 'register', name, shape, isFlag: type === 'flag' };
}

/** The subscripts after the `=` of `M(R)=M(0-7,1-8)`, where the name comes again. */
function repeated(item: Declared): Reference {
  const { head, value } = item;
  const isRight = value?.kind === 'reference' && keyOf(value.name) === keyOf(head.name) && value.subscripts.length;
  return isRight && head.subscripts.length === 1 ? value : failForm(item);
}

function memoryOf(item: Declared, diagnostics: DiagnosticList): Device {
  const { head, value } = item;
  const { subscripts } = value ? repeated(item) : head;
  const [words, bits, extra] = subscripts.map((node) => readRange(node, diagnostics));
  if (!words || extra || subscripts.some(({ kind }) => kind === 'number')) failForm(item);
  if (highEnd(words) >= limits.memoryWords)
    fail('limit', subscripts[0]!.span, `a memory has at most ${limits.memoryWords} words`, { hint: 'declare fewer' });
  const shape: Shape = [bits ?? { left: 1, right: 1 }];
  checkWidth(shapeWidth(shape), head);
  const addressRegister = value && head.subscripts[0];
  if (addressRegister && addressRegister.kind !== 'reference') failForm(item);
  return { kind: 'memory', name: head.name, shape, addresses: words, addressRegister };
}

function positionalOf(kind: Positional['kind'], item: Declared, diagnostics: DiagnosticList): Device {
  const { name, subscripts } = item.head;
  if (!subscripts.length) failForm(item);
  const positions: Positional['positions'] = new Namespace(diagnostics);
  subscripts.forEach((node, index) => positions.declare({ name: bareName(node) ?? failForm(item), index }));
  const width = bitLength(subscripts.length - 1);
  return { kind, name, positions, shape: width > 1 ? [{ left: width - 1, right: 0 }] : [] };
}

function networkOf(item: Declared, diagnostics: DiagnosticList): Network {
  const { type, head, value = failForm(item) } = item;
  const { name, subscripts } = head;
  if (type === 'selector') {
    const inputs = repeated(item).subscripts.flatMap(selectorInputs);
    const definition = { kind: 'selector', value: subscripts[0]!, inputs, head } as const;
    return { kind: 'network', name, shape: [], isSized: false, definitions: [definition] };
  }
  if (type === 'terminal') {
    const shape = shapeOf(head, type, diagnostics);
    const definition = { kind: 'value', bits: shape[0], value, head } as const;
    return { kind: 'network', name, shape, isSized: shape.length > 0, definitions: [definition] };
  }
  if (subscripts.length !== 1 && subscripts.length !== 2) failForm(item);
  const [left, right] = subscripts.length === 2 ? subscripts.map((node) => readInteger(node, diagnostics)) : [];
  const outputs = right === undefined ? readRange(subscripts[0]!, diagnostics) : { left: left!, right };
  checkWidth(rangeLength(outputs), head);
  return { kind: 'network', name, shape: [outputs], isSized: true, definitions: [{ kind: 'decoder', value, head }] };
}

/** `T0-T3` stands for T0, T1, T2 and T3. */
function selectorInputs(node: Node): Node[] {
  const ends = node.kind === 'concat' ? childrenOf(node).map(bareName) : [];
  const [first, last] = ends.map((end) => end && /^(\w*?\D)(\d{1,3})$/.exec(end.text.slice(0, 80)));
  if (ends.length !== 2 || !first || !last || first[1] !== last[1]) return [node];
  return membersOf({ left: Number(first[2]), right: Number(last[2]) }).map((number): Node => {
    const name: Token = { type: 'name', text: `${first[1]!}${number}`, span: node.span };
    return { kind: 'reference', name, subscripts: [], span: node.span };
  });
}

/** Those of a range such as `T0-T3` need no declaration of their own. They all have the range's place. */
function declareSelectorInputs({ definitions: [definition] }: Network, { devices, parts }: Devices): void {
  if (definition?.kind !== 'selector') return;
  definition.inputs.forEach((input, at, inputs) => {
    const name = bareName(input);
    const isInRange = [inputs[at - 1], inputs[at + 1]].some((other) => other?.span === input.span);
    if (name && isInRange && !devices.peek(name) && !parts.peek(name))
      devices.declare({ kind: 'bus', name, shape: [] });
  });
}

/** `C(1)=..., C(2)=...` is one terminal, given piece by piece. */
function extendsTerminal(known: Device | undefined, piece: Device): boolean {
  const bitsOf = (device: Device | undefined): Range | undefined =>
    device?.kind === 'network' && device.definitions[0]!.kind === 'value' ? device.shape[0] : undefined;
  const [whole, added] = [bitsOf(known), bitsOf(piece)];
  if (known?.kind !== 'network' || piece.kind !== 'network' || !whole || !added) return false;
  const overlaps = known.definitions.some(
    (other) => other.kind === 'value' && lowEnd(other.bits!) <= highEnd(added) && lowEnd(added) <= highEnd(other.bits!),
  );
  if (overlaps || known.name.text !== piece.name.text) return false;
  const [low, high] = [Math.min(lowEnd(whole), lowEnd(added)), Math.max(highEnd(whole), highEnd(added))];
  const descends = whole.left === whole.right ? whole.left > highEnd(added) : whole.left > whole.right;
  checkWidth(high - low + 1, piece.name);
  known.shape = [descends ? { left: high, right: low } : { left: low, right: high }];
  known.definitions.push(piece.definitions[0]!);
  return true;
}

function declarePart(item: Declared, all: Devices): true {
  const bits = repeated(item);
  const name = bareName(item.head.subscripts[0]) ?? failForm(item);
  const of = deviceNamed(all, item.head.name);
  if (of.kind !== 'register' && of.kind !== 'bus' && of.kind !== 'network') {
    fail('bad-reference', item.head.name.span, `${of.name.text} is a ${nounOf(of)}, which has no parts`, {
      hint: 'a subregister is part of a register, and a partition is part of a bus',
    });
  }
  all.parts.declare({ name, of, bits });
  return true;
}
